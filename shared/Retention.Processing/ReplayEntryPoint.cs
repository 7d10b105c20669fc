using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Processing.Sequences;
using Retention.Processing.Studies;
using Retention.Science.Analysis;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Sequences;
using Retention.Science.Studies;
using Retention.Store.Content;

namespace Retention.Processing;

/// <summary>Computes one stage of a stored result again, for a verifier of this release or of any later one.</summary>
/// <remarks>
/// A later release loads this class by name, beside its own. So its name, its public members and the names of the
/// stages never change, and only the framework's types cross it.
/// </remarks>
/// <param name="readContent">Gives the checked bytes for a hash.</param>
/// <param name="readMethod">Gives, as stored JSON, the method of a run's revision that a study uses.</param>
public sealed class ReplayEntryPoint(
    Func<string, CancellationToken, Task<byte[]>> readContent,
    Func<string, int, byte[]> readMethod
) : IDisposable
{
    public const string IntegrationStage = "integration";
    public const string IndexingStage = "indexing";
    public const string SequenceStage = "sequence";
    public const string StudyStage = "study";

    private readonly HandedContent contents = new(readContent);
    private StreamState? state;
    private DomainEvent? last;

    /// <summary>Takes a stream's next entry, as its stored bytes. A first entry starts another stream.</summary>
    public void Add(byte[] envelope)
    {
        var entry = Entry.Open(envelope);
        state = StreamKind.Fold(entry.Version == 1 ? null : state, entry, Sha.Of(envelope));
        last = entry.Event;
    }

    /// <summary>
    /// Computes a stage of the result that the last entry finished, from that stage's recorded inputs. Gives JSON with
    /// the objects <c>recorded</c> and <c>computed</c>, which must agree.
    /// </summary>
    public Task<byte[]> ComputeAsync(string stage, CancellationToken cancellationToken) =>
        (stage, state, last) switch
        {
            (IntegrationStage, Run run, RunIndexed) => IntegrateAsync(run, cancellationToken),
            (IndexingStage, Run run, RunIndexed) => IndexAsync(run, cancellationToken),
            (SequenceStage, Sequence sequence, SequenceEvaluated done) => CombineAsync(
                sequence,
                done,
                cancellationToken
            ),
            (StudyStage, Study study, StudyFitted done) => FitAsync(study, done, cancellationToken),
            _ => throw new InvalidOperationException($"The last entry finishes no result with the stage '{stage}'."),
        };

    public void Dispose() => contents.Dispose();

    // What was recorded is read as its type and written again, so that a field which was added since is no difference.
    private static byte[] Pair(object recorded, object computed) => StoredJson.Write(new { recorded, computed });

    private async Task<byte[]> IntegrateAsync(Run run, CancellationToken cancellationToken)
    {
        var revision = run.Latest!;
        var recorded = await contents.ReadAsync<Measurement>(revision.Integration.Measurement, cancellationToken);
        var computed = await new RunPipeline(contents).Integration.MeasureAsync(
            run,
            revision.Order.Recipe,
            cancellationToken
        );
        return Pair(new { Measurement = recorded }, new { Measurement = computed });
    }

    private async Task<byte[]> IndexAsync(Run run, CancellationToken cancellationToken)
    {
        var revision = run.Latest!;
        var outcome = revision.Outcome;
        var measurement = await contents.ReadAsync<Measurement>(revision.Integration.Measurement, cancellationToken);
        var computed = await new RunPipeline(contents).Indexing.EvaluateAsync(
            run,
            revision.Order.Recipe,
            measurement,
            outcome.Calibration,
            outcome.Evidence,
            cancellationToken
        );
        var result = await contents.ReadAsync<RunResult>(outcome.Result, cancellationToken);
        var ladder = outcome.OwnLadder is null
            ? null
            : await contents.ReadAsync<Ladder>(outcome.OwnLadder, cancellationToken);
        return Pair(new { result, ladder }, new { computed.Result, Ladder = computed.OwnLadder });
    }

    private async Task<byte[]> CombineAsync(
        Sequence sequence,
        SequenceEvaluated done,
        CancellationToken cancellationToken
    )
    {
        var attempts = new List<Attempt<RunResult>>();
        foreach (var input in done.Inputs)
        {
            var result = input.Revision is null
                ? null
                : await contents.ReadAsync<RunResult>(input.Result!, cancellationToken);
            attempts.Add(new(result, input.Error));
        }
        var recorded = await contents.ReadAsync<SequenceResultView>(done.Result, cancellationToken);
        var computed = new SequenceResultView(done.Revision, done.Inputs, SequenceStep.Evaluate(sequence, attempts));
        return Pair(new { Sequence = recorded }, new { Sequence = computed });
    }

    private async Task<byte[]> FitAsync(Study study, StudyFitted done, CancellationToken cancellationToken)
    {
        var kind = StudyKind.Named(study.Definition.Kind);
        var recorded = await contents.ReadAsync<FitRecord>(done.Result, cancellationToken);
        var runs = recorded.Runs.ToAsyncEnumerable().Select<StudyRun, (StudyRun, Method, RunResult)>(ReadRunAsync);
        var gathered = await StudyInputs.GatherAsync(contents, study, kind, runs, cancellationToken);
        return Pair(new { Fit = recorded }, new { Fit = StudyStep.Fit(study, kind, gathered) });
    }

    private async ValueTask<(StudyRun, Method, RunResult)> ReadRunAsync(
        StudyRun run,
        CancellationToken cancellationToken
    ) =>
        (
            run,
            StoredJson.Read<Method>(readMethod(run.Id, run.Revision)),
            await contents.ReadAsync<RunResult>(run.Result, cancellationToken)
        );

    private sealed class HandedContent(Func<string, CancellationToken, Task<byte[]>> read) : ContentSource
    {
        public override Task<byte[]> BytesAsync(string hash, CancellationToken cancellationToken = default) =>
            read(hash, cancellationToken);
    }
}
