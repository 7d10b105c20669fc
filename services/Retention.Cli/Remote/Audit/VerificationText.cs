using Retention.Cli.Terminal;
using Retention.Contracts.Audit;
using static Retention.Cli.Terminal.Figures;

namespace Retention.Cli.Remote.Audit;

/// <summary>The outcome of a verification, for a person.</summary>
internal static class VerificationText
{
    public static void PrintCheckpoint(CheckpointView checkpoint) =>
        Print.Line(
            $"Checkpoint {checkpoint.Number} of {Moment.Format(checkpoint.At)} UTC\n  hash  {checkpoint.Hash}\n"
                + $"  key   {checkpoint.Key}"
        );

    /// <param name="trustsOwnKey">Whether an archive was checked only against the key that came with it.</param>
    public static void PrintSummary(Contracts.Audit.Verification outcome, bool trustsOwnKey)
    {
        var losses = outcome.Losses.Count > 0 ? " apart from what was lost and accepted" : "";
        Print.Line(
            outcome.Intact
                ? $"Intact{losses}{(outcome.NotReplayed > 0 ? ", but not all proven" : "")}: {outcome.Scope}."
                : $"NOT INTACT: {Count(outcome.FindingCount, "finding")} in {outcome.Scope}."
        );
        if (outcome.Losses.Count > 0)
            Print.Line(
                $"The database has lost entries {(outcome.Losses.Count == 1 ? "once" : $"{outcome.Losses.Count} times")}, "
                    + $"from {Count(outcome.Losses.Sum(loss => loss.StreamCount), "stream")} of these records."
            );
        if (outcome.Events == 0)
            return;
        Print.Line(
            $"Checked {Count(outcome.Events, "event")} in {Count(outcome.Streams, "stream")}, "
                + $"{Count(outcome.Contents, "stored file")} and {Count(outcome.Signatures, "signature")}."
        );
        if (outcome.Replayed is { } replayed)
            Print.Line($"Computed {Count(replayed, "result")} again from the raw files.");
        if (outcome.NotReplayed is > 0 and var left)
        {
            var needed = string.Join(" and ", outcome.NeededReleases);
            Print.Line(
                $"Did not compute {Count(left, "result")} "
                    + $"again.{(needed == "" ? "" : $" That needs release {needed}: give its folder with --release.")}"
            );
        }
        if (outcome.Checkpoint is { } checkpoint)
            PrintCheckpoint(checkpoint);
        if (outcome.EventsSinceCheckpoint > 0)
            Print.Line($"No checkpoint holds {Count(outcome.EventsSinceCheckpoint, "event")} yet.");
        if (trustsOwnKey && outcome.Intact)
            Print.Line("That key came with the archive. To know whose it is, give the one that you hold with --key.");
    }

    /// <summary>Prints the remarks and what is broken, and gives the exit code.</summary>
    public static int Conclude(Contracts.Audit.Verification outcome, string? file)
    {
        List(outcome.Remarks, outcome.RemarkCount, file, Print.Warning);
        List(outcome.Findings, outcome.FindingCount, file, Print.Error);
        return outcome.Intact ? Exit.Success : Exit.Refused;
    }

    private static void List(IReadOnlyList<Finding> first, long count, string? file, Action<string> print)
    {
        foreach (var finding in first)
            print($"{(file is null ? "" : $"{file}: ")}{finding}".ReplaceLineEndings(" "));
        if (count > first.Count)
            print($"and {count - first.Count:N0} more.");
    }
}
