using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Science.Specifications;

namespace Retention.Gateway.Pages.Sequences;

/// <summary>How two revisions of a sequence differ.</summary>
internal static class SequenceDifferences
{
    /// <summary>
    /// The changes of name, method and table. Rows are matched by their runs, so one that goes moves no other.
    /// </summary>
    public static IReadOnlyList<Difference> OfPlans(SequenceDeclaration before, SequenceDeclaration after)
    {
        var earlier = before.Plan.Injections.ToDictionary(injection => injection.RunId, injection => injection.Row);
        var later = after.Plan.Injections.ToDictionary(injection => injection.RunId, injection => injection.Row);
        var changes = Difference.Abridged(Settings(before), Settings(after)).ToList();
        foreach (var (id, row) in earlier)
        {
            if (later.TryGetValue(id, out var now))
                changes.AddRange(
                    Difference
                        .Between(row, now)
                        .Select(cell =>
                            cell with
                            {
                                Before = cell.Before ?? "(none)",
                                After = $"{cell.After ?? "(none)"} in {row.File}",
                            }
                        )
                );
            else
                changes.Add(new("injection", row.File, null));
        }
        changes.AddRange(
            later
                .Where(row => !earlier.ContainsKey(row.Key))
                .Select(row => new Difference("injection", null, row.Value.File))
        );
        var earlierOrder = before.Plan.Injections.Where(one => later.ContainsKey(one.RunId)).ToList();
        var laterOrder = after.Plan.Injections.Where(one => earlier.ContainsKey(one.RunId)).ToList();
        if (!earlierOrder.Select(one => one.RunId).SequenceEqual(laterOrder.Select(one => one.RunId)))
            changes.Add(new("order", FilesOf(earlierOrder), FilesOf(laterOrder)));
        return changes;
    }

    /// <summary>The amounts, with their flags, and the verdicts that are printed differently.</summary>
    public static IReadOnlyList<Figures> OfResults(SequenceResultView before, SequenceResultView after)
    {
        var earlier = PrintedIn(before);
        var later = PrintedIn(after);
        var changes =
            from key in later.Keys.Union(earlier.Keys)
            let was = earlier.GetValueOrDefault(key)
            let now = later.GetValueOrDefault(key)
            where was?.Text != now?.Text
            select new Figures((now ?? was)!.Sample, key.Figure, was?.Text, now?.Text);
        return [.. changes];
    }

    private static object Settings(SequenceDeclaration declaration) =>
        new
        {
            declaration.Name,
            declaration.Plan.Method,
            declaration.Plan.BasedOn,
        };

    private static string FilesOf(IEnumerable<PlannedInjection> injections) =>
        string.Join(", ", injections.Select(one => one.Row.File));

    private static Dictionary<(string RunId, string Figure), Printed> PrintedIn(SequenceResultView view)
    {
        var verdict = SequenceRules.FailuresOf(view.Result) switch
        {
            null => "not judged",
            [] => "passed",
            var failures => $"failed: {string.Join(' ', failures)}",
        };
        var printed = new Dictionary<(string, string), Printed> { [("", "System suitability")] = new("All", verdict) };
        foreach (var (input, injection) in view.Inputs.Zip(view.Result.Injections))
        {
            foreach (var amount in injection.Result?.Amounts ?? [])
            {
                var value = amount.Printed
                    ?? DisplayFormat.Uncertain(amount.Amount, amount.AmountUncertainty)
                    ?? "no amount";
                var text = string.Join(
                    ", ",
                    amount.Flags.Select(DisplayLabels.Flag).Prepend($"{value} {amount.Unit}".TrimEnd())
                );
                printed[(input.RunId, amount.Name)] = new(injection.Row.Sample ?? injection.Row.File, text);
            }
        }
        foreach (var sample in view.Result.Samples ?? [])
        {
            var runId = view.Inputs[sample.Injections[0] - 1].RunId;
            printed[(runId, "Specification")] = new(sample.Sample, sample.Describe());
            foreach (var check in sample.Checks)
                printed[(runId, $"Test of {check.Test}")] = new(
                    sample.Sample,
                    $"{check.Printed ?? "none"} ({check.DescribeRange()}): {Conformity.Label(check.Verdict)}"
                );
        }
        return printed;
    }

    /// <summary>One figure before and after; null where a revision does not have it.</summary>
    public sealed record Figures(string Sample, string Figure, string? Before, string? After);

    private sealed record Printed(string Sample, string Text);
}
