using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Processing.Runs;
using Retention.Store.Content;

namespace Retention.Processing;

/// <summary>The order of a run's steps, from the stored file to the finished result.</summary>
/// <remarks>
/// The Gateway's <c>RunSubmission</c> stores the file with the event <see cref="FileReceived"/>. From then on every
/// commit to the run also sends <see cref="NextMessage"/>, whose consumer does one step and appends one event.
/// People change and sign the finished run by <see cref="RunRules"/> and <see cref="SigningRules"/>.
/// </remarks>
public sealed class RunPipeline(ContentSource contents)
{
    public AcquisitionStep Acquisition { get; } = new(contents);

    public IntegrationStep Integration { get; } = new(contents);

    public IndexingStep Indexing { get; } = new(contents);

    /// <summary>The message that wakes the service for the run's next step.</summary>
    public static RunMessage NextMessage(Run run) =>
        run.Status switch
        {
            // 1. Acquisition reads the file (AcquisitionStep) and appends RunAcquired.
            RunStatus.Received => new AcquireRun(run.Id),

            // 2. PeakProcessing finds the peaks (IntegrationStep) and appends PeaksIntegrated.
            RunStatus.Acquired => new IntegrateRun(run.Id),

            // 3. IndexCalculation chooses the ladder (LadderRules), indexes and names the peaks (IndexingStep),
            //    and appends RunIndexed, which finishes a revision.
            RunStatus.Integrated => new IndexRun(run.Id),

            // 4. For a ladder only: Instruments records it, tells the samples that it governs (LadderRules),
            //    and appends CalibrationApplied.
            RunStatus.Calibrating => new ApplyCalibration(run.Id),

            // 5. Nothing is pending. IndexCalculation updates the run's sequence (SequenceStep), and Thermodynamics
            //    the studies that select it (StudyStep).
            _ => new RunSettled(run.Id),
        };

    /// <summary>Steps 1 to 3 at once with nothing stored, as for a preview.</summary>
    /// <param name="ladder">The other run's ladder that governs this one; null if none does.</param>
    public async Task<Evaluation> ComputeAsync(
        Run run,
        Recipe recipe,
        LadderVersion? ladder,
        CancellationToken cancellationToken
    )
    {
        var measurement = await Integration.MeasureAsync(run, recipe, cancellationToken);
        return await Indexing.EvaluateAsync(
            run,
            recipe,
            measurement,
            ladder,
            run.Latest?.Outcome.Evidence,
            cancellationToken
        );
    }

    /// <summary>The messages that go into the outbox with a commit that leaves a run in this state.</summary>
    internal static IEnumerable<Message> MessagesFor(Run run)
    {
        // A bulk import does all the steps itself.
        if (run.AwaitsImport)
            return [];
        var samplesMayWaitForIt = run.IsLadder && !run.IsPending;
        return samplesMayWaitForIt ? [NextMessage(run), new LadderSettled(run.InstrumentId!)] : [NextMessage(run)];
    }
}
