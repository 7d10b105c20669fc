using Retention.Processing;
using Retention.Science.Analysis;
using Retention.Science.Peaks;
using Retention.Science.Sequences;
using Retention.Science.Studies;

namespace Retention.Verification.Replay;

/// <summary>A step that records the version of its own algorithm, and so is replayed by a release of its own.</summary>
/// <param name="Name">What <see cref="ReplayEntryPoint"/> calls it.</param>
/// <param name="Algorithm">The class whose constant <c>Version</c> the step records.</param>
/// <param name="Source">What the step's outcome must follow from, in words.</param>
internal sealed record ReplayStage(string Name, Type Algorithm, string Source)
{
    public static ReplayStage Integration { get; } =
        new(ReplayEntryPoint.IntegrationStage, typeof(PeakIntegrator), "the raw file");

    public static ReplayStage Indexing { get; } =
        new(ReplayEntryPoint.IndexingStage, typeof(RunEvaluator), "its peaks");

    public static ReplayStage Sequence { get; } =
        new(ReplayEntryPoint.SequenceStage, typeof(SequenceEvaluator), "its runs");

    public static ReplayStage Study { get; } = new(ReplayEntryPoint.StudyStage, typeof(StudyKind), "its points");

    public static IReadOnlyList<ReplayStage> All { get; } = [Integration, Indexing, Sequence, Study];
}
