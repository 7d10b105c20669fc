using Retention.Contracts.Streams;

namespace Retention.Contracts.Runs;

/// <summary>What each event does to a run.</summary>
internal static class RunFold
{
    public static Run Evolve(Run? state, Entry entry) =>
        (state, entry.Event) switch
        {
            (null, FileReceived received) => new Run
            {
                Site = received.Site,
                InstrumentId = Names.IdOf(received.Instrument),
                Instrument = received.Instrument,
                File = received.File,
                Companions = received.Companions,
                Channel = received.Channel,
                SubmittedBy = entry.Actor,
                Labels = received.Labels,
                ListsLadder = received.ListsLadder,
                Order = new RevisionOrder(
                    RevisionCause.Submission,
                    received.Recipe,
                    entry.Actor,
                    entry.Reason,
                    entry.At,
                    received.Batch
                ),
            },
            (null, _) => throw new InvalidOperationException($"{entry.Stream} starts with {entry.Type}."),
            ({ } run, RunAcquired acquired) => run with
            {
                Acquisition = acquired,
                Labels = run.Labels.Or(acquired.Labels),
                Faults = 0,
            },
            ({ } run, PeaksIntegrated integrated) => run with { Integration = integrated, Faults = 0 },
            ({ } run, RunIndexed indexed) => Finish(run, new Revision(run.Order!, run.Integration!, indexed, entry.At)),
            ({ } run, CalibrationApplied applied) => run with { Applied = applied.Calibration, Faults = 0 },
            ({ } run, LadderChanged changed) => run.Order is null ? Flag(run, changed) : run,
            ({ } run, RunFailed failed) => run with { Problem = failed.Cause },
            ({ } run, StepFaulted { Parked: true } faulted) => run with { IsParked = true, Problem = faulted.Cause },
            ({ } run, StepFaulted) => run with { Faults = run.Faults + 1 },
            ({ } run, RunRetried) => Resume(run),
            ({ } run, RevisionRequested request) => Edit(Resume(run), entry) with
            {
                Order = new RevisionOrder(
                    request.Cause,
                    request.Recipe,
                    entry.Actor,
                    entry.Reason,
                    entry.At,
                    request.Batch
                )
                {
                    Detail = request.Detail,
                },
                Integration = request.Kept,
            },
            ({ } run, LabelsCorrected corrected) => Edit(run, entry) with
            {
                Labels = corrected.Labels,
                LabelCorrections = [.. run.LabelCorrections, new(run.Labels, corrected.Labels, Attribution.Of(entry))],
            },
            ({ } run, RunVoided) => Edit(Resume(run), entry) with { IsVoid = true, VoidedBy = Attribution.Of(entry) },
            ({ } run, RevisionSigned signed) => Sign(run, signed, entry) with { EditedVersion = entry.Version },
            ({ } run, CurrentRevisionChosen chosen) => run with
            {
                CurrentNumber = chosen.Revision,
                EditedVersion = entry.Version,
                AwaitsChoice = false,
            },
            ({ } run, SuitabilityJudged judged) => run with { Suitability = judged },
            _ => throw new InvalidOperationException($"{entry.Type} does not belong in {entry.Stream}."),
        };

    private static Run Flag(Run run, LadderChanged changed) =>
        run with
        {
            UnappliedLadder = changed.IsAsIn(run.Latest?.Outcome) ? null : changed,
        };

    private static Run Resume(Run run) => run with { Problem = null, IsParked = false, Faults = 0 };

    private static Run Edit(Run run, Entry entry) =>
        run with
        {
            Editors = [.. run.Editors.Union([entry.Actor])],
            EditedVersion = entry.Version,
        };

    private static Run Finish(Run run, Revision revision)
    {
        var heldBack = SigningRules.HoldsBackLaterRevisions(run);
        return run with
        {
            Revisions = [.. run.Revisions, revision],
            CurrentNumber = heldBack ? run.CurrentNumber : revision.Number,
            AwaitsChoice = heldBack,
            Order = null,
            Integration = null,
            UnappliedLadder = null,
            Faults = 0,
        };
    }

    private static Run Sign(Run run, RevisionSigned signed, Entry entry)
    {
        var signature = new Signature(signed.Meaning, signed.Name, entry.Actor, entry.At, signed.PasswordReset);
        var context = run.ContextOf(null);
        run = run with
        {
            Revisions =
            [
                .. run.Revisions.Select(r =>
                    r.Number == signed.Revision
                        ? r with
                        {
                            Signatures = [.. r.Signatures, signature],
                            SignedContext = context,
                        }
                        : r
                ),
            ],
        };
        // To approve a revision is also to choose it.
        return signed.Meaning == SignatureMeaning.Approved
            ? run with
            {
                CurrentNumber = signed.Revision,
                AwaitsChoice = false,
            }
            : run;
    }
}
