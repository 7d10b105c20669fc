using System.Text.Json;
using Retention.Contracts.Audit;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Science.Analysis;
using Retention.Science.Peaks;
using Retention.Store.Content;
using Retention.Store.Results;

namespace Retention.Store.Audit;

/// <summary>Computes a run's revisions again from its raw bytes, with the recipe, libraries and ladder that each recorded.</summary>
internal sealed class Replay(ContentSource contents, Findings findings)
{
    // Processors differ in the last digits of sums and exponentials, and an iterated fit magnifies that.
    private const double RelativeTolerance = 1e-6;
    private const double AbsoluteTolerance = 1e-9;
    private const int MostDifferencesShown = 5;

    private readonly Calculator calculator = new(contents);

    public long Count { get; private set; }

    /// <summary>Where two values differ by more than the tolerance, in words.</summary>
    public static IEnumerable<string> Differences(string path, JsonElement recorded, JsonElement computed) => (recorded.ValueKind, computed.ValueKind) switch
    {
        (JsonValueKind.Object, JsonValueKind.Object) => recorded.EnumerateObject().Concat(computed.EnumerateObject()).Select(field => field.Name).Distinct()
            .SelectMany(name => Differences($"{path}.{name}", Field(recorded, name), Field(computed, name))),
        (JsonValueKind.Array, JsonValueKind.Array) when recorded.GetArrayLength() == computed.GetArrayLength() =>
            recorded.EnumerateArray().Zip(computed.EnumerateArray()).SelectMany((pair, i) => Differences($"{path}[{i}]", pair.First, pair.Second)),
        (JsonValueKind.Number, JsonValueKind.Number) when IsClose(recorded.GetDouble(), computed.GetDouble()) => [],
        _ when recorded.ValueKind == computed.ValueKind && Spell(recorded) == Spell(computed) => [],
        _ => [$"{path} is recorded as {Spell(recorded)} and comes out as {Spell(computed)}"],
    };

    public async Task CheckAsync(Run run, CancellationToken cancellation)
    {
        (Recipe Recipe, Measurement Measurement)? last = null;
        foreach (var revision in run.Revisions)
        {
            Count++;
            var recipe = revision.Order.Recipe;
            List<string> differences;
            try
            {
                if (last?.Recipe.MeasuresLike(recipe) != true)
                    last = (recipe, await calculator.MeasureAsync(run, recipe, cancellation));
                differences = await CompareAsync(run, revision, last.Value.Measurement, cancellation);
            }
            catch (Exception fault) when (fault is not (OperationCanceledException or Npgsql.NpgsqlException))
            {
                differences = [$"it cannot be computed ({fault.Message})"];
            }
            Report($"{StreamKind.StreamOf<Run>(run.Id)}, revision {revision.Number}", revision, differences);
        }
    }

    private static bool IsClose(double one, double other) => Math.Abs(one - other) <= AbsoluteTolerance + RelativeTolerance * Math.Max(Math.Abs(one), Math.Abs(other));

    private static JsonElement Field(JsonElement owner, string name) => owner.TryGetProperty(name, out var value) ? value : default;

    private static string Spell(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Undefined or JsonValueKind.Null => "nothing",
        JsonValueKind.Array => $"a list of {value.GetArrayLength()}",
        JsonValueKind.String => $"'{value.GetString()}'",
        _ => value.GetRawText(),
    };

    private async Task<List<string>> CompareAsync(Run run, Revision revision, Measurement measurement, CancellationToken cancellation)
    {
        var evaluation = await calculator.EvaluateAsync(run, revision.Order.Recipe, measurement, revision.Outcome.Calibration, cancellation);
        return
        [
            .. await CompareAsync("result", revision.Outcome.Result, evaluation.Result, cancellation),
            .. await CompareAsync("ladder", revision.Outcome.OwnLadder, evaluation.OwnLadder, cancellation),
            .. await CompareAsync("measurement", revision.Integration.Measurement, measurement, cancellation),
        ];
    }

    // The record is read as its type and written again, so that a field which a later release added is no difference by itself.
    private async Task<IEnumerable<string>> CompareAsync<T>(string name, string? hash, T? computed, CancellationToken cancellation)
        where T : class => Differences(
            name,
            JsonSerializer.SerializeToElement(hash is null ? null : await contents.ReadAsync<T>(hash, cancellation), StoredJson.Options),
            JsonSerializer.SerializeToElement(computed, StoredJson.Options));

    private void Report(string place, Revision revision, List<string> differences)
    {
        var listed = string.Join("; ", differences.Take(MostDifferencesShown))
            + (differences.Count > MostDifferencesShown ? $"; and {differences.Count - MostDifferencesShown} more" : "");
        if (revision.Integration.Algorithm != PeakIntegrator.Version || revision.Outcome.Algorithm != RunEvaluator.Version)
        {
            findings.Remark(AuditCheck.Replay, place,
                $"It comes from another algorithm (integrator {revision.Integration.Algorithm}, evaluator {revision.Outcome.Algorithm}) than this release's "
                + $"({PeakIntegrator.Version} and {RunEvaluator.Version}), {(differences.Count == 0 ? "which gives the same" : $"by which it differs: {listed}")}.");
        }
        else if (differences.Count > 0)
        {
            findings.Broken(AuditCheck.Replay, place, $"It does not follow from the raw file: {listed}.");
        }
    }
}
