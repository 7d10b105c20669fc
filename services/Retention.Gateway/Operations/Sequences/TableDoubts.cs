using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Science.Sequences;

namespace Retention.Gateway.Operations.Sequences;

/// <summary>
/// Signs that a table's rows have slipped against its runs, or that a unit was forgotten. They are told before saving,
/// and only of rows that are new or changed.
/// </summary>
internal static class TableDoubts
{
    public static IEnumerable<string> Of(ResolvedDraft draft)
    {
        var earlier = (draft.Existing?.Plan.Injections ?? []).ToDictionary(one => one.RunId, one => one.Row);
        string?[] doubts = [NameOfAnotherRun(draft, earlier), OutOfOrder(draft), AssumedUnits(draft.Plan, earlier)];
        return doubts.OfType<string>();
    }

    private static string? NameOfAnotherRun(ResolvedDraft draft, Dictionary<string, SequenceRow> earlier)
    {
        var labelled = draft
            .Runs.Values.Where(run => run.Labels.Sample is not null)
            .ToLookup(run => run.Labels.Sample!, StringComparer.OrdinalIgnoreCase);
        foreach (var (i, (row, runId)) in draft.Plan.Injections.Index())
        {
            if (
                row.Sample is { } name
                && name != earlier.GetValueOrDefault(runId)?.Sample
                && LabelsOf(draft, runId)?.Sample is { } own
                && !own.Equals(name, StringComparison.OrdinalIgnoreCase)
                && labelled[name].FirstOrDefault() is { } other
            )
                return $"Row {i + 1} calls {row.File} {name}, but that is the label of {other.File.Name}, and this run "
                    + $"is labelled {own}. Check that the rows have not slipped.";
        }
        return null;
    }

    private static string? OutOfOrder(ResolvedDraft draft)
    {
        var injections = draft.Plan.Injections;
        if (
            draft.Existing?.Plan.Injections.Select(one => one.RunId).SequenceEqual(injections.Select(one => one.RunId))
            == true
        )
            return null;
        var timed = injections
            .Select((one, i) => (Number: i + 1, one.Row, At: LabelsOf(draft, one.RunId)?.AcquiredAt))
            .Where(one => one.At is not null && one.Row.Role != InjectionRole.Ladder)
            .ToList();
        return timed
            .Zip(timed.Skip(1))
            .Where(pair => pair.Second.At < pair.First.At)
            .Select(pair =>
                $"Row {pair.Second.Number} ({pair.Second.Row.File}) was acquired before row {pair.First.Number} "
                + $"({pair.First.Row.File}). The order of the rows decides which checks and standards serve a sample."
            )
            .FirstOrDefault();
    }

    private static string? AssumedUnits(SequencePlan plan, Dictionary<string, SequenceRow> earlier)
    {
        static bool LacksUnit(SequenceRow? row) =>
            row is { Weight: not null, WeightUnit: null } or { Volume: not null, VolumeUnit: null };
        var first = plan.Injections.FirstOrDefault(one =>
            LacksUnit(one.Row) && !LacksUnit(earlier.GetValueOrDefault(one.RunId))
        );
        if (first?.Row is not { } row)
            return null;
        var settings = plan.Method.Quantitation;
        return $"Weights or volumes have no unit, so they take the method's: {row.File} is "
            + $"{row.DescribeWeight(settings) ?? "a sample"} in {row.DescribeVolume(settings)}.";
    }

    private static RunLabels? LabelsOf(ResolvedDraft draft, string runId) =>
        draft.Runs.GetValueOrDefault(runId)?.Labels;
}
