using System.Runtime.CompilerServices;
using System.Text.Json;
using Retention.Contracts.Audit;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Processing;
using Retention.Processing.Sequences;
using Retention.Processing.Studies;
using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Sequences;
using Retention.Science.Studies;
using Retention.Store.Content;
using Retention.Verification.Checks;
using static Retention.Verification.Checks.JsonDifference;

namespace Retention.Verification.Replay;

/// <summary>
/// Computes results again: a run's from its raw bytes, with the recipe, libraries and ladder that it recorded, and a
/// sequence's or a study's from those of its runs. Runs sort first, so all are known by then.
/// </summary>
internal sealed class ResultReplayer(ContentSource contents, Findings findings)
{
    // Processors differ in the last digits of sums and exponentials, and an iterated fit magnifies that.
    private const double RelativeTolerance = 1e-6;
    private const double AbsoluteTolerance = 1e-9;
    private const int MaxDifferencesShown = 5;

    private readonly RunPipeline pipeline = new(contents);
    private readonly Dictionary<string, Method> distinctMethods = [];
    private readonly Dictionary<(string Run, int Revision), (string Result, Method Method)> revisions = [];
    private (string Run, Recipe Recipe, Measurement Measurement)? last;

    public long Count { get; private set; }

    /// <param name="state">The stream just after the entry.</param>
    public Task CheckAsync(StreamState state, Entry entry, CancellationToken cancellationToken) =>
        (state, entry.Event) switch
        {
            (Run { Latest: { } revision } run, RunIndexed) => ReportAsync(
                $"{entry.Stream}, revision {revision.Number}",
                "the raw file",
                CompareAsync(run, revision, cancellationToken),
                $"integrator {revision.Integration.Algorithm}, evaluator {revision.Outcome.Algorithm}",
                $"integrator {PeakIntegrator.Version}, evaluator {RunEvaluator.Version}"
            ),
            (Sequence sequence, SequenceEvaluated done) => ReportAsync(
                $"{entry.Stream}, revision {done.Revision}",
                "its runs",
                CompareAsync(sequence, done, cancellationToken),
                $"version {done.Algorithm}",
                $"version {SequenceEvaluator.Version}"
            ),
            (Study study, StudyFitted done) => ReportAsync(
                $"{entry.Stream}, fit {done.Fit}",
                "its points",
                CompareAsync(study, done, cancellationToken),
                $"version {done.Algorithm}",
                $"version {StudyKind.Version}"
            ),
            _ => Task.CompletedTask,
        };

    private static bool IsWithinTolerance(JsonDifference difference) =>
        difference is { Left.ValueKind: JsonValueKind.Number, Right.ValueKind: JsonValueKind.Number }
        && (difference.Left.GetDouble(), difference.Right.GetDouble()) is var (one, other)
        && Math.Abs(one - other) <= AbsoluteTolerance + RelativeTolerance * Math.Max(Math.Abs(one), Math.Abs(other));

    private async Task<IEnumerable<JsonDifference>> CompareAsync(
        Run run,
        Revision revision,
        CancellationToken cancellationToken
    )
    {
        var recipe = revision.Order.Recipe;
        var methodHash = Sha.Of(StoredJson.Write(recipe.Method));
        distinctMethods.TryAdd(methodHash, recipe.Method);
        revisions[(run.Id, revision.Number)] = (revision.Outcome.Result, distinctMethods[methodHash]);

        if (last is not { } known || known.Run != run.Id || !known.Recipe.MeasuresLike(recipe))
            last = known = (run.Id, recipe, await pipeline.Integration.MeasureAsync(run, recipe, cancellationToken));
        var evaluation = await pipeline.Indexing.EvaluateAsync(
            run,
            recipe,
            known.Measurement,
            revision.Outcome.Calibration,
            revision.Outcome.Evidence,
            cancellationToken
        );
        return
        [
            .. await CompareAsync("result", revision.Outcome.Result, evaluation.Result, cancellationToken),
            .. await CompareAsync("ladder", revision.Outcome.OwnLadder, evaluation.OwnLadder, cancellationToken),
            .. await CompareAsync(
                "measurement",
                revision.Integration.Measurement,
                known.Measurement,
                cancellationToken
            ),
        ];
    }

    private async Task<IEnumerable<JsonDifference>> CompareAsync(
        Sequence sequence,
        SequenceEvaluated done,
        CancellationToken cancellationToken
    )
    {
        var attempts = new List<Attempt<RunResult>>();
        foreach (var input in done.Inputs)
            attempts.Add(
                new(
                    input.Revision is { } number
                        ? (await ResultOfAsync(input.RunId, number, input.Result, cancellationToken)).Result
                        : null,
                    input.Error
                )
            );
        var result = SequenceStep.Evaluate(sequence, attempts);
        return await CompareAsync(
            "sequence",
            done.Result,
            new SequenceResultView(done.Revision, done.Inputs, result),
            cancellationToken
        );
    }

    private async Task<IEnumerable<JsonDifference>> CompareAsync(
        Study study,
        StudyFitted done,
        CancellationToken cancellationToken
    )
    {
        var kind = StudyKind.Named(study.Definition.Kind);
        var recorded = await contents.ReadAsync<FitRecord>(done.Result, cancellationToken);
        var gathered = await StudyInputs.GatherAsync(
            contents,
            study,
            kind,
            ResultsOfAsync(recorded.Runs, cancellationToken),
            cancellationToken
        );
        return Between("fit", Json(recorded), Json(StudyStep.Fit(study, kind, gathered)));
    }

    // The record is read as its type and written again, so that a field which a later release added is no difference by
    // itself.
    private async Task<IEnumerable<JsonDifference>> CompareAsync<T>(
        string name,
        string? hash,
        T? computed,
        CancellationToken cancellationToken
    )
        where T : class =>
        Between(name, Json(hash is null ? null : await contents.ReadAsync<T>(hash, cancellationToken)), Json(computed));

    private async IAsyncEnumerable<(StudyRun, Method, RunResult)> ResultsOfAsync(
        IEnumerable<StudyRun> runs,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        foreach (var run in runs)
        {
            var (result, method) = await ResultOfAsync(run.Id, run.Revision, run.Result, cancellationToken);
            yield return (run, method, result);
        }
    }

    private async Task<(RunResult Result, Method Method)> ResultOfAsync(
        string run,
        int revision,
        string? cited,
        CancellationToken cancellationToken
    ) =>
        revisions.TryGetValue((run, revision), out var known) && known.Result == cited
            ? (await contents.ReadAsync<RunResult>(known.Result, cancellationToken), known.Method)
            : throw new KeyNotFoundException(
                $"Run {run} has no sound revision {revision} with the result that it cites."
            );

    private async Task ReportAsync(
        string place,
        string source,
        Task<IEnumerable<JsonDifference>> comparing,
        string algorithm,
        string ours
    )
    {
        Count++;
        List<string> differences;
        try
        {
            differences =
            [
                .. (await comparing)
                    .Where(one => !IsWithinTolerance(one))
                    .Select(one => $"{one.Path} is recorded as {Spell(one.Left)} and comes out as {Spell(one.Right)}"),
            ];
        }
        catch (Exception fault) when (fault is not (OperationCanceledException or Npgsql.NpgsqlException))
        {
            differences = [$"it cannot be computed ({fault.Message})"];
        }
        var listed =
            string.Join("; ", differences.Take(MaxDifferencesShown))
            + (differences.Count > MaxDifferencesShown ? $"; and {differences.Count - MaxDifferencesShown} more" : "");
        if (algorithm != ours)
        {
            findings.Remark(
                AuditCheck.Replay,
                place,
                $"It comes from another algorithm ({algorithm}) than this release's ({ours}), "
                    + $"{(differences.Count == 0 ? "which gives the same" : $"by which it differs: {listed}")}."
            );
        }
        else if (differences.Count > 0)
        {
            findings.Broken(AuditCheck.Replay, place, $"It does not follow from {source}: {listed}.");
        }
    }
}
