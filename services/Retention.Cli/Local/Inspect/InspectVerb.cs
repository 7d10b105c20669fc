using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Formats;
using Retention.Formats.Tables;
using Retention.Science;
using Retention.Science.Peaks;
using Retention.Science.Signals;

namespace Retention.Cli.Local.Inspect;

/// <summary>Shows what a file holds, before anything is computed from it.</summary>
internal sealed class InspectVerb : Verb
{
    private readonly Argument<string> path = new("FILE")
    {
        Description = "An instrument's file or .D folder, or a table of peaks.",
    };
    private readonly Choice<TimeUnit> timeUnit = new(
        "--time-unit",
        "The unit of time, for a file that states none. Default: min."
    );

    private readonly Option<string> use = new("--as")
    {
        Description = "What a table is for: run (default), sequence, library, or a kind of study such as vant-hoff.",
        HelpName = "USE",
    };
    private readonly ReadAsOption readAs = new();

    public InspectVerb()
        : base(
            "inspect",
            "Show a file's format, channels, sample and vendor's peaks, and how a table's columns are read.",
            "retention inspect sample.cdf"
        )
    {
        Add(path);
        Add(timeUnit);
        use.AcceptOnlyFromAmong([.. TablePreview.Uses]);
        Add(use);
        Add(readAs);
    }

    protected override Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
    {
        var file = SourceFile.Open(Wildcards.ExpandOne(call.GetRequiredValue(path))) with
        {
            ReadAs = readAs.Read(call),
        };
        if (call.GetValue(use) is { } purpose and not TablePreview.Run)
            return Task.FromResult(ShowTable(file, purpose, WantsJson(call)));
        var recording = Recording.Read(file, call.GetValue(timeUnit));
        var channels = recording.Channels.Select(ChannelSummary.Of).ToList();
        if (WantsJson(call))
        {
            Print.Json(
                new
                {
                    File = file.Name,
                    recording.Format,
                    Channels = channels,
                    recording.PeakTable,
                    recording.TimeUnitAssumed,
                    recording.Reading,
                    Parts = recording.Parts.Select(part => new
                    {
                        part.Sample,
                        part.PeakTable,
                        part.Reading,
                    }),
                    recording.Warnings,
                }
            );
            return Task.FromResult(Exit.Success);
        }

        Print.Line(
            $"{file.Name}: {recording.Format}{(recording.TimeUnitAssumed ? ", with times taken to be minutes" : "")}"
        );
        foreach (var reading in TablePreview.Of(recording).Readings)
            ReadingText.Show(reading);
        foreach (var (position, part) in recording.Parts.Index())
            ShowPeakTable(part.PeakTable!, $"\nChannel {position}: {part.Sample}");
        if (recording is { PeakTable: { } peaks, Parts.Count: 0 })
            ShowPeakTable(peaks, "");
        foreach (var injection in channels.GroupBy(channel => (channel.Sample, channel.Operator, channel.AcquiredText)))
            ShowInjection([.. injection]);
        foreach (var warning in recording.Warnings)
            Print.Warning($"{file.Name}: {warning}");
        return Task.FromResult(Exit.Success);
    }

    private static int ShowTable(SourceFile file, string purpose, bool asJson)
    {
        var preview = TablePreview.Of(file, purpose);
        if (preview.Refusal is { } refusal)
            throw new InputException(refusal);
        var reading = preview.Readings.SingleOrDefault();
        if (asJson)
        {
            Print.Json(
                new
                {
                    File = file.Name,
                    reading?.Format,
                    Reading = reading,
                    preview.Warnings,
                }
            );
            return Exit.Success;
        }
        Print.Line($"{file.Name}: {reading?.Format ?? "a library that is no table"}");
        if (reading is not null)
            ReadingText.Show(reading);
        foreach (var warning in preview.Warnings)
            Print.Warning($"{file.Name}: {warning}");
        return Exit.Success;
    }

    private static void ShowPeakTable(IReadOnlyList<Peak> peaks, string title)
    {
        Print.Line(title);
        Print.Table(
            peaks,
            new("Time (min)", peak => peak.TimeMin, "F3"),
            new("Name", peak => peak.Name),
            new("Carbon", peak => peak.Carbon, "F0"),
            new("Index", peak => peak.AssignedIndex, "F1"),
            new("Area", peak => Figures.Plain(peak.Area), IsNumber: true),
            new("Height", peak => Figures.Plain(peak.Height), IsNumber: true)
        );
    }

    private static void ShowInjection(List<ChannelSummary> channels)
    {
        var first = channels[0];
        (string Label, string? Value)[] facts =
        [
            ("Sample", first.Sample),
            ("Operator", first.Operator),
            ("Acquired", Moment.Describe(first.AcquiredAt, first.TimeBasis, first.AcquiredText)),
        ];
        if (facts.Any(fact => fact.Value is not null))
            Print.Line();
        foreach (var (label, value) in facts.Where(fact => fact.Value is not null))
            Print.Line($"{label, -9} {value}");
        Print.Line();
        Print.Table(
            channels,
            new("Channel", channel => channel.Position, "F0"),
            new("Name", channel => channel.Name),
            new("Unit", channel => channel.Unit),
            new("Points", channel => channel.Points, "F0"),
            new("From (min)", channel => channel.FirstTimeMin, "F3"),
            new("To (min)", channel => channel.LastTimeMin, "F3"),
            new("Lowest", channel => Figures.Plain(channel.SignalMin), IsNumber: true),
            new("Highest", channel => Figures.Plain(channel.SignalMax), IsNumber: true),
            new("Highest at (min)", channel => channel.TimeOfMaxMin, "F3"),
            new("Description", channel => channel.Description == channel.Name ? null : channel.Description)
        );
        foreach (var channel in channels.Where(channel => channel.VendorPeaks.Count > 0))
        {
            Print.Line($"\nThe vendor's peaks in channel {channel.Position}, as stored");
            Print.Table(
                channel.VendorPeaks,
                new("Time (min)", peak => peak.TimeMin, "F3"),
                new(
                    Figures.Headed("Area", channel.VendorPeaks[0].AreaUnit),
                    peak => Figures.Plain(peak.Area),
                    IsNumber: true
                ),
                new("Height", peak => Figures.Plain(peak.Height), IsNumber: true),
                new("Name", peak => peak.Name)
            );
        }
    }
}
