using Retention.Cli.Terminal;
using Retention.Contracts.Batches;
using Retention.Science;
using Retention.Science.Batches;

namespace Retention.Cli.Remote.Batches;

/// <summary>Batches for a person to read.</summary>
internal static class BatchText
{
    // A duration is given in seconds up to 90 s, and in minutes up to 90 min.
    private const double MaxInSmallerUnit = 90;

    // The rest of a run's differences are in the export.
    private const int DifferencesOfRun = 4;

    public static string Progress(BatchView batch) =>
        $"{batch.Handled:N0} of {Runs(batch.Total)}"
        + (batch.RunsPerSecond is { } rate ? $", {(rate < 10 ? $"{rate:0.#}" : $"{rate:N0}")} a second" : "")
        + (batch.SecondsLeft is { } left ? $", {Duration(left)} left" : "");

    public static void List(Listing<BatchView> batches)
    {
        Print.Table(
            batches.Items,
            new("Batch", b => b.Id),
            new("Ordered (UTC)", b => Moment.Format(b.OrderedAt)),
            new("Kind", b => ResultJson.Spell(b.Kind)),
            new("Status", b => ResultJson.Spell(b.Status)),
            new("Runs", b => b.Total, "0"),
            new("Done", b => b.Done, "0"),
            new("Failed", b => b.Failed, "0"),
            new("Changed", b => b.Changed, "0"),
            new("By", b => b.Actor),
            new("Reason", b => b.Reason)
        );
        batches.PrintEnd("No batches.");
    }

    public static void Summary(BatchView batch)
    {
        Print.Line(
            $"Batch {batch.Id}: {ResultJson.Spell(batch.Kind)} {(batch.Kind == BatchKind.Import ? "of" : "with")} "
                + $"{batch.Change}."
        );
        Print.Line($"{batch.Status}: {Progress(batch)}.");
        if (batch.Handled == 0)
            return;
        var isPreview = batch.Kind == BatchKind.Preview;
        var changed = batch switch
        {
            { Kind: BatchKind.Import } => "",
            { Changed: 0 } => " No difference.",
            _ => $" The result {(isPreview ? "would differ" : "differs")} in {Runs(batch.Changed)}.",
        };
        Print.Line(
            $"{batch.Done:N0} done, "
                + $"{batch.Failed:N0} failed{(batch.Skipped > 0 ? $", {batch.Skipped:N0} skipped" : "")}.{changed}"
        );
        if (batch.AwaitingReview > 0)
            Print.Line(
                $"In {Runs(batch.AwaitingReview)} the approved result {(isPreview ? "would stay" : "stays")} current "
                    + "until a reviewer decides."
            );
    }

    public static void NextSteps(BatchView batch)
    {
        if (batch.IsBusy)
            Print.Line($"To follow it: retention batch show {batch.Id} --wait");
        else if (batch.Status == BatchStatus.Paused)
            Print.Line($"To go on: retention batch resume {batch.Id}");
        else if (batch.Kind == BatchKind.Preview)
            Print.Line(
                "No run was changed. To apply this: "
                    + $"retention batch apply {batch.Id}{(batch.Reason is null ? " --reason TEXT" : "")}"
            );
    }

    public static void Problems(string id, Listing<BatchRun> problems)
    {
        foreach (var run in problems.Items)
        {
            if (run.Outcome == RunOutcome.Failed)
                Print.Error($"run {run.Run}: {run.Cause}");
            else
                Print.Warning($"run {run.Run} ({run.File}) was skipped. {run.Cause}");
        }
        if (problems.HasMore)
            Print.Warning($"There are more: retention batch problems {id}");
    }

    public static async Task DifferencesAsync(
        ApiClient api,
        string id,
        DifferenceKind? kind,
        int runs,
        CancellationToken cancellationToken
    )
    {
        var changed = await BatchArgument.DifferencesAsync(api, id, kind, runs, cancellationToken);
        if (changed.Items.Count == 0)
        {
            Print.Line("No difference.");
            return;
        }
        var counts = await api.GetAsync<DifferenceCounts>($"batches/{id}/differences/counts", cancellationToken);
        var kinds = counts.Kinds.Select(count => $"{ResultJson.Spell(count.Kind)} {count.Runs:N0}");
        Print.Line($"Runs by kind of difference: {string.Join(", ", kinds)}.\n");
        Print.Table<(BatchRun Run, ResultDifference One)>(
            [.. changed.Items.SelectMany(run => run.Differences.Take(DifferencesOfRun).Select(one => (run, one)))],
            new("Run", row => row.Run.Run),
            new("File", row => row.Run.File),
            new("Difference", row => ResultJson.Spell(row.One.Kind)),
            new("Time (min)", row => row.One.TimeMin, "0.000"),
            new("Name", row => row.One.Name),
            new("Before", row => row.One.BeforeText ?? Figures.Plain(row.One.Before), IsNumber: true),
            new("After", row => row.One.AfterText ?? Figures.Plain(row.One.After), IsNumber: true)
        );
        var isCut = changed.HasMore || changed.Items.Any(run => run.Differences.Count > DifferencesOfRun);
        Print.Line(
            isCut ? $"\nThese are the largest. For all: retention batch differences {id} --out differences.csv" : ""
        );
    }

    private static string Runs(int count) => Figures.Count(count, "run");

    private static string Duration(double seconds) =>
        seconds switch
        {
            < MaxInSmallerUnit => $"{seconds:0} s",
            < MaxInSmallerUnit * 60 => $"{seconds / 60:0} min",
            _ => $"{seconds / 3600:0.#} h",
        };
}
