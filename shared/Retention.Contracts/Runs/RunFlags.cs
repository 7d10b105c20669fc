using Retention.Contracts.Api;

namespace Retention.Contracts.Runs;

/// <summary>What a reader of a run's revision should know besides its figures.</summary>
public static class RunFlags
{
    public const string TimeFromReceipt = "time-from-receipt";
    public const string TimeInDoubt = "time-in-doubt";
    public const string LaterRevision = "later-revision";
    public const string LadderInDoubt = "ladder-in-doubt";

    private static readonly RunFlag DoubtfulLadder = new(
        LadderInDoubt,
        "Its ladder was chosen by comparing times from before and after the site's time zone was set or changed. If the "
            + "older ones were read in the wrong zone, another ladder governs it. Correct those times, or name its ladder."
    );

    /// <summary>All flags: those of the revision itself, then what has happened since.</summary>
    /// <param name="revision">Null before the first.</param>
    public static IEnumerable<RunFlag> Of(Run run, Revision? revision) =>
        Own(run, revision).Concat(Later(run, revision));

    /// <summary>The flags that belong to the revision. Those of a signed one never change.</summary>
    public static IEnumerable<RunFlag> Own(Run run, Revision? revision)
    {
        var context = run.ContextOf(revision);
        if (context.Labels.AcquiredAt is null && run.Acquisition is not null)
            yield return new(
                TimeFromReceipt,
                "No time of acquisition is known, so the time of receipt stands in when a ladder is chosen."
            );
        if (TimeDoubts.Explain(context.Labels, run.Acquisition?.AcquiredText) is { } doubt)
            yield return new(TimeInDoubt, doubt);
        if (revision?.Outcome.Evidence?.IsOrderInDoubt is true)
            yield return DoubtfulLadder;
        if (revision is not null && IntegratedAgain(run, revision) is { } integratedAgain)
            yield return integratedAgain;
        if (context.SuitabilityFailures is [_, ..] failures)
            yield return new(
                "suitability-failed",
                $"Its sequence failed system suitability: {string.Join("; ", failures)}"
            );
    }

    /// <summary>The flags for what has happened since the revision was finished or signed.</summary>
    public static IEnumerable<RunFlag> Later(Run run, Revision? revision)
    {
        if (run.UnappliedLadder?.IsOrderInDoubt is true && revision?.Outcome.Evidence?.IsOrderInDoubt is not true)
            yield return DoubtfulLadder;
        if (run.UnappliedLadder?.HasLadderOf(run.Latest?.Outcome) == false)
            yield return new(
                "ladder-changed",
                "The ladder changed after the result was signed. Reprocess the run to use the new one."
            );
        if (run.AwaitsChoice)
        {
            if (revision != run.Latest && IntegratedAgain(run, run.Latest!) is { } integratedAgain)
                yield return integratedAgain;
            yield return new(
                LaterRevision,
                "The approved result stays current until a reviewer decides on the later revision."
            );
        }
        if (revision?.SignedContext is not { } signed)
            yield break;
        if (signed.Labels != run.Labels)
            yield return new(
                "labels-corrected",
                $"The labels were corrected after signing. {signed.Labels.DescribeChange(run.Labels)}."
            );
        var present = run.ContextOf(null);
        if (signed.HasVerdictOf(present))
            yield break;
        yield return present.SuitabilityFailures is [_, ..] failures
            ? new(
                "suitability-failed",
                $"After signing, its sequence failed system suitability: {string.Join("; ", failures)}"
            )
            : new("verdict-changed", "After signing, a later revision of its sequence passed system suitability.");
    }

    private static RunFlag? IntegratedAgain(Run run, Revision revision)
    {
        var integrator = revision.Integration.Algorithm;
        var before = run.RevisionNumbered(revision.Number - 1)?.Integration.Algorithm;
        if (before is null || before >= integrator)
            return null;
        return new(
            "integrated-again",
            $"Revision {revision.Number} integrated the whole trace again, with integrator "
                + $"{integrator} in place of {before}, so any area may differ."
        );
    }
}
