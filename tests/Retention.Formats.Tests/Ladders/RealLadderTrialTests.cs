using System.Globalization;
using System.Text.Json;
using Retention.Formats.Methods;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Signals;
using Retention.Science.Tests.Indices.Trials;

namespace Retention.Formats.Tests.Ladders;

/// <summary>The real ladders of both collections, with the members' times that their manifests list.</summary>
public class RealLadderTrialTests(ITestOutputHelper output)
{
    private const double TargetPercent = 95;

    // A subset has about a hundred fair trials, so its share is uncertain by a few percent.
    private const double SubsetPercent = 85;

    private static readonly Lazy<List<KnownLadder>> Ladders = new(() => [.. Read("."), .. Read("../field")]);

    [Fact]
    public void Each_real_ladder_is_numbered_whole_from_its_first_carbon_or_any_anchor()
    {
        Assert.NotEmpty(Ladders.Value);
        foreach (var known in Ladders.Value)
        {
            var statements = known
                .Members.Where((_, i) => i % 5 == 0)
                .Select(member => new Indexing { Anchor = new(member.Carbon, Math.Round(member.Peak.TimeMin, 2)) })
                .Append(
                    new()
                    {
                        FirstCarbon = known.Members[0].Carbon,
                        LastCarbon = FaultTrials.HasForerunner(known) ? known.Members[^1].Carbon : null,
                    }
                );
            foreach (var indexing in statements)
            {
                var ladder = Ladder.Assign(known.Run, known.Method with { Indexing = indexing });

                Assert.True(
                    ladder.Warnings.Count == 0,
                    $"{known.Name}, {indexing.Anchor}: {string.Join(' ', ladder.Warnings)}"
                );
                Assert.Equal(
                    known.Members.Select(member => (member.Carbon, member.Peak.TimeMin)),
                    ladder.Members.Select(member => (member.Carbon, member.TimeMin))
                );
            }
        }
    }

    [Fact]
    public void Faulty_ladders_are_numbered_rightly_or_with_a_warning() => Check(100, SubsetPercent);

    [Fact(Explicit = true)]
    public void The_same_holds_in_1000_trials() => Check(1000, TargetPercent);

    private static IEnumerable<KnownLadder> Read(string folder)
    {
        var path = Checkout.Corpus($"{folder}/manifest.json");
        if (!File.Exists(path))
            yield break;
        using var manifest = JsonDocument.Parse(File.ReadAllBytes(path));
        foreach (var entry in manifest.RootElement.EnumerateArray())
        {
            if (entry.TryGetProperty("ladder", out var ladder) && ladder.ValueKind == JsonValueKind.Object)
                yield return Measure($"{folder}/{entry.GetProperty("path")}", ladder.GetProperty("timesMin"));
        }
    }

    private static KnownLadder Measure(string path, JsonElement times)
    {
        var file = SourceFile.Open(Checkout.Corpus(path));
        var recording = Recording.Read(file, path.Contains("seconds") ? TimeUnit.S : null);
        // A table's own numbers would leave nothing to search for, and it has no sizes for a fault to change.
        if (recording.PeakTable is { } table)
            recording = recording with
            {
                PeakTable = [.. table.Select(row => new Peak { TimeMin = row.TimeMin, Area = 1 })],
            };
        var run = Measurer.Measure(recording, new Method());
        // Nor would mass spectra.
        run = run with { Facts = run.Facts with { MassRange = null } };
        var members = times
            .EnumerateObject()
            .Select(member =>
                (
                    run.Peaks.MinBy(peak => Math.Abs(peak.TimeMin - member.Value.GetDouble()))!,
                    int.Parse(member.Name, CultureInfo.InvariantCulture)
                )
            );
        return new(Path.GetFileName(path), run, [.. members], new Method());
    }

    private void Check(int trials, double minPercent)
    {
        var ladders = Ladders.Value;

        var result = FaultTrials.Run(trials, random => ladders[random.Next(ladders.Count)]);

        output.WriteLine($"{ladders.Count} ladders, {result}");
        Assert.Empty(result.SilentlyWrong);
        Assert.InRange(result.RightPercent, minPercent, 100);
    }
}
