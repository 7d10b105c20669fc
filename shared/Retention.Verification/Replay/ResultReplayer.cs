using System.Text.Json;
using Retention.Contracts.Audit;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Science;
using Retention.Store.Content;
using Retention.Verification.Checks;
using static Retention.Verification.Checks.JsonDifference;

namespace Retention.Verification.Replay;

/// <summary>
/// Computes results again, each stage with the release that made it and from that stage's recorded inputs: peaks from
/// the raw file, a run's result from its peaks, and a sequence's or a study's from those of its runs. Runs sort first,
/// so all are known by then.
/// </summary>
/// <param name="others">The releases at hand besides this one.</param>
internal sealed class ResultReplayer(ContentSource contents, IReadOnlyList<Release> others, Findings findings)
    : IDisposable
{
    // Processors differ in the last digits of sums and exponentials, and an iterated fit magnifies that.
    private const double RelativeTolerance = 1e-6;
    private const double AbsoluteTolerance = 1e-9;
    private const int MaxDifferencesShown = 5;

    private readonly Release[] releases = [Release.Running, .. others];
    private readonly Dictionary<Release, IReleaseComputing> opened = [];
    private readonly Dictionary<string, byte[]> distinctMethods = [];
    private readonly Dictionary<(string Run, int Revision), (string Result, byte[] Method)> revisions = [];
    private readonly SortedDictionary<string, long> resultsByNeededRelease = new(StringComparer.Ordinal);

    // Of the stream in hand: its entries, how many of them each release has been given, and the stages already judged.
    private readonly List<byte[]> envelopes = [];
    private readonly Dictionary<Release, int> entriesGiven = [];
    private readonly List<(Revision Revision, StageVerdict Verdict)> integrations = [];
    private readonly List<(Revision Revision, StageVerdict Verdict)> indexings = [];

    private long replayed;
    private long notReplayed;

    /// <param name="state">The stream just after the entry.</param>
    /// <exception cref="InputException">A release cannot run here, so nothing can be said.</exception>
    public async Task CheckAsync(StreamState state, AuditRecord record, CancellationToken cancellationToken)
    {
        if (record.Version == 1)
        {
            envelopes.Clear();
            entriesGiven.Clear();
            integrations.Clear();
            indexings.Clear();
        }
        envelopes.Add(record.Envelope);
        switch (state, record.Entry!.Event)
        {
            case (Run { Latest: { } revision } run, RunIndexed):
                Remember(run, revision);
                Report(
                    $"{record.Stream}, revision {revision.Number}",
                    await JudgeIntegrationAsync(revision, cancellationToken),
                    await JudgeIndexingAsync(revision, cancellationToken)
                );
                break;
            case (Sequence, SequenceEvaluated done):
                var inputs = done.Inputs.Where(input => input.Revision is not null || input.Result is not null);
                Report(
                    $"{record.Stream}, revision {done.Revision}",
                    JudgeCitations(inputs.Select(input => (input.RunId, input.Revision ?? 0, input.Result)))
                        ?? await JudgeAsync(ReplayStage.Sequence, done.Algorithm, cancellationToken)
                );
                break;
            case (Study, StudyFitted done):
                Report(
                    $"{record.Stream}, fit {done.Fit}",
                    await JudgeCitationsAsync(done, cancellationToken)
                        ?? await JudgeAsync(ReplayStage.Study, done.Algorithm, cancellationToken)
                );
                break;
        }
    }

    /// <summary>Adds the counts to a verdict, and remarks on each release that was missed.</summary>
    public Contracts.Audit.Verification Conclude(Contracts.Audit.Verification verdict)
    {
        foreach (var (release, count) in resultsByNeededRelease)
        {
            findings.Remark(
                AuditCheck.Replay,
                $"release {release}",
                $"It is needed to prove {count:N0} of the results, which were not computed again. "
                    + "Give its folder to 'retention audit verify --replay --release DIR'."
            );
        }
        return verdict with
        {
            Replayed = replayed,
            NotReplayed = notReplayed,
            NeededReleases = [.. resultsByNeededRelease.Keys],
        };
    }

    public void Dispose()
    {
        foreach (var computing in opened.Values)
            computing.Dispose();
    }

    private static bool IsWithinTolerance(JsonDifference difference) =>
        difference is { Left.ValueKind: JsonValueKind.Number, Right.ValueKind: JsonValueKind.Number }
        && (difference.Left.GetDouble(), difference.Right.GetDouble()) is var (one, other)
        && Math.Abs(one - other) <= AbsoluteTolerance + RelativeTolerance * Math.Max(Math.Abs(one), Math.Abs(other));

    private static StageVerdict Compare(ReplayStage stage, byte[] pair)
    {
        var both = JsonElement.Parse(pair);
        var differences = Between("", both.GetProperty("recorded"), both.GetProperty("computed"))
            .Where(one => !IsWithinTolerance(one))
            .Select(one =>
                $"{one.Path.TrimStart('.')} is recorded as {Spell(one.Left)} and comes out as {Spell(one.Right)}"
            )
            .ToList();
        if (differences.Count == 0)
            return new(WasComputed: true);
        var rest =
            differences.Count > MaxDifferencesShown ? $"; and {differences.Count - MaxDifferencesShown} more" : "";
        return new(
            WasComputed: true,
            $"It does not follow from {stage.Source}: {string.Join("; ", differences.Take(MaxDifferencesShown))}{rest}."
        );
    }

    private void Remember(Run run, Revision revision)
    {
        var method = StoredJson.Write(revision.Order.Recipe.Method);
        var hash = Sha.Of(method);
        distinctMethods.TryAdd(hash, method);
        revisions[(run.Id, revision.Number)] = (revision.Outcome.Result, distinctMethods[hash]);
    }

    // A revision that kept earlier peaks shares their verdict, provided that it would have measured alike.
    private async Task<StageVerdict> JudgeIntegrationAsync(Revision revision, CancellationToken cancellationToken)
    {
        foreach (var (earlier, known) in integrations)
        {
            if (earlier.Integration == revision.Integration && earlier.Order.Recipe.MeasuresLike(revision.Order.Recipe))
                return known;
        }
        var verdict = await JudgeAsync(ReplayStage.Integration, revision.Integration.Algorithm, cancellationToken);
        integrations.Add((revision, verdict));
        return verdict;
    }

    // A revert, or a correction of a signed run's labels, repeats an earlier result, perhaps after entries that its
    // release cannot read.
    private async Task<StageVerdict> JudgeIndexingAsync(Revision revision, CancellationToken cancellationToken)
    {
        foreach (var (earlier, known) in indexings)
        {
            var isRepeat =
                earlier.Integration == revision.Integration
                && StoredJson.Same(earlier.Outcome with { Revision = revision.Number }, revision.Outcome)
                && StoredJson.Same(earlier.Order.Recipe, revision.Order.Recipe);
            if (isRepeat)
                return known;
        }
        var verdict = await JudgeAsync(ReplayStage.Indexing, revision.Outcome.Algorithm, cancellationToken);
        indexings.Add((revision, verdict));
        return verdict;
    }

    /// <summary>Null if every revision that is cited exists, with the result that is cited.</summary>
    private StageVerdict? JudgeCitations(IEnumerable<(string Run, int Revision, string? Result)> citations)
    {
        foreach (var (run, revision, result) in citations)
        {
            if (!revisions.TryGetValue((run, revision), out var known) || known.Result != result)
                return new(
                    WasComputed: false,
                    $"Run {run} has no sound revision {revision} with the result that this cites."
                );
        }
        return null;
    }

    private async Task<StageVerdict?> JudgeCitationsAsync(StudyFitted done, CancellationToken cancellationToken)
    {
        try
        {
            var fit = await contents.ReadAsync<FitRecord>(done.Result, cancellationToken);
            return JudgeCitations(fit.Runs.Select(run => (run.Id, run.Revision, (string?)run.Result)));
        }
        catch (Exception fault) when (!Interruption.Caused(fault))
        {
            return new(WasComputed: false, $"Its record cannot be read: {fault.Message}");
        }
    }

    private async Task<StageVerdict> JudgeAsync(ReplayStage stage, int version, CancellationToken cancellationToken)
    {
        if (Array.Find(releases, one => one.Has(stage, version)) is not { } release)
        {
            return ReleaseHistory.ReleaseOf(stage, version) is { } needed
                ? new(WasComputed: false, NeededRelease: needed)
                : new(
                    WasComputed: false,
                    $"It names version {version} of the {stage.Name} algorithm, "
                        + $"which no release up to {Release.Running.Version} had."
                );
        }
        try
        {
            return Compare(stage, await CaughtUp(release).ComputeAsync(stage.Name, cancellationToken));
        }
        catch (Exception fault) when (Release.IsLoadFault(fault) && !Interruption.Caused(fault))
        {
            throw new InputException(
                $"Release {release.Version} cannot run here, so its results cannot be checked. "
                    + $"{fault.GetBaseException().Message.Trim()}"
            );
        }
        catch (Exception fault) when (!Interruption.Caused(fault))
        {
            return new(WasComputed: false, $"It cannot be computed from {stage.Source}: {fault.Message}");
        }
    }

    /// <summary>A release's computing, once it has been given the stream up to the entry in hand.</summary>
    private IReleaseComputing CaughtUp(Release release)
    {
        if (!opened.TryGetValue(release, out var computing))
            opened[release] = computing = release.Open(contents.BytesAsync, (run, number) =>
                revisions[(run, number)].Method
            );
        for (var i = entriesGiven.GetValueOrDefault(release); i < envelopes.Count; entriesGiven[release] = ++i)
            computing.Add(envelopes[i]);
        return computing;
    }

    private void Report(string place, params StageVerdict[] stages)
    {
        if (stages.All(stage => stage.WasComputed))
            replayed++;
        else
            notReplayed++;
        foreach (var release in stages.Select(stage => stage.NeededRelease).OfType<string>().Distinct())
            resultsByNeededRelease[release] = resultsByNeededRelease.GetValueOrDefault(release) + 1;
        if (stages.Select(stage => stage.Finding).OfType<string>().ToList() is [_, ..] causes)
            findings.Broken(AuditCheck.Replay, place, string.Join(' ', causes));
    }

    /// <param name="Finding">What is wrong; null if nothing is known to be.</param>
    /// <param name="NeededRelease">The release without which it could not be computed.</param>
    private sealed record StageVerdict(bool WasComputed, string? Finding = null, string? NeededRelease = null);
}
