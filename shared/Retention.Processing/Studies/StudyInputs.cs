using System.Runtime.CompilerServices;
using Npgsql;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Formats;
using Retention.Formats.Studies;
using Retention.ReadModels.Runs;
using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Studies;
using Retention.Store;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Processing.Studies;

/// <summary>A run with a result that a study's rule selects.</summary>
/// <param name="Revision">Its current revision.</param>
/// <param name="IsUnsuitable">Whether its sequence failed system suitability.</param>
public sealed record SelectedRun(string Id, int Revision, bool IsUnsuitable);

/// <summary>What a study's rule selects at one moment.</summary>
/// <param name="IsPending">Whether any selected run is still being processed.</param>
public sealed record Selection(IReadOnlyList<SelectedRun> Runs, bool IsPending)
{
    /// <summary>The same for two selections only if they give the same points.</summary>
    public string Hash { get; } =
        Sha.Of(string.Join('\n', Runs.Select(run => $"{run.Id} {run.Revision} {run.IsUnsuitable}")));
}

/// <summary>A study's points, and the revisions that they came from.</summary>
public sealed record Gathering(
    IReadOnlyList<Observation> Observations,
    IReadOnlyList<StudyRun> Runs,
    IReadOnlyList<string> Warnings
);

/// <summary>Finds a study's runs and gathers their named peaks.</summary>
public sealed class StudyInputs(NpgsqlDataSource database, EventStore eventStore, ContentStore contents)
{
    // Results are read this many at a time, so that only the named peaks of a large study are held together.
    private const int Portion = 200;

    /// <summary>
    /// Reads only ids and revision numbers, so that looking whether a study is up to date costs little.
    /// </summary>
    public async Task<Selection> SelectAsync(Study study, CancellationToken cancellationToken)
    {
        if (study.Definition.Runs is not { } rule)
            return new([], IsPending: false);
        var (condition, values) = RunSearch.Where(rule, [study.Site!]);
        var rows = await database
            .Command(
                $"""
                select id, (data ->> 'currentNumber')::int,
                    coalesce(jsonb_array_length(data -> 'suitability' -> 'failures'), 0) > 0, is_pending
                from mt_doc_run where {Sql.Numbered(condition)}
                and not (data ->> 'isVoid')::boolean order by acquired_at, id
                """,
                [.. values]
            )
            .RowsAsync<(string Id, int Revision, bool IsUnsuitable, bool IsPending)>(cancellationToken);
        return new(
            [
                .. rows.Where(row => row.Revision > 0)
                    .Select(row => new SelectedRun(row.Id, row.Revision, row.IsUnsuitable)),
            ],
            rows.Exists(row => row.IsPending)
        );
    }

    /// <summary>The sites and instruments of the runs that have changed since a time.</summary>
    public async Task<ILookup<string, string>> ActiveSinceAsync(
        DateTimeOffset time,
        CancellationToken cancellationToken
    ) =>
        (
            await database
                .Command("select distinct site, instrument_id from mt_doc_run where updated_at >= $1", [time])
                .RowsAsync<(string Site, string Instrument)>(cancellationToken)
        ).ToLookup(place => place.Site, place => place.Instrument);

    /// <summary>
    /// The points of the table and of the runs, with those that people left out marked by their reasons.
    /// </summary>
    /// <param name="kind">Null gathers for a prediction.</param>
    public Task<Gathering> GatherAsync(
        Study study,
        StudyKind? kind,
        IReadOnlyList<SelectedRun> selected,
        CancellationToken cancellationToken
    ) => GatherAsync(contents, study, kind, LoadAsync(selected, cancellationToken), cancellationToken);

    /// <summary>The same from any source, so that a replay gathers as the fit did.</summary>
    public static async Task<Gathering> GatherAsync(
        ContentSource contents,
        Study study,
        StudyKind? kind,
        IAsyncEnumerable<(StudyRun Run, Method Method, RunResult Result)> runs,
        CancellationToken cancellationToken
    )
    {
        var observations = new List<Observation>();
        var used = new List<StudyRun>();
        var warnings = new List<string>();
        if (study.Definition.Table is { } stored)
        {
            var file = new SourceFile(stored.Name, await contents.FileAsync(stored, cancellationToken));
            var table = kind is null
                ? StudyTable.ReadForPrediction(file with { ReadAs = study.Definition.Options.ReadAs })
                : StudyTable.Read(file, kind, study.Definition.Options);
            observations.AddRange(table.Observations);
            warnings.AddRange(table.Warnings.Select(warning => $"{file.Name}: {warning}"));
        }
        var unnamed = new List<string>();
        await foreach (var (run, method, result) in runs)
        {
            var before = observations.Count;
            observations.AddRange(
                RunObservations
                    .Of(kind, result, method, new(run.File, run.Id, run.Revision))
                    .Select(point =>
                        run.IsUnsuitable ? point with { LeftOut = "its sequence failed system suitability" } : point
                    )
            );
            used.Add(run with { Points = observations.Count - before });
            if (result.Peaks.All(peak => peak is { Name: null, Carbon: null }))
                unnamed.Add(run.File);
        }
        if (unnamed is [var first, ..])
            warnings.Add(
                $"no peak is named in {unnamed.Count} of {used.Count} runs, such as {first}; "
                    + "they need a ladder and a library"
            );
        if (study.Definition.Runs is not null && used.Count == 0)
            warnings.Add("the rule selects no finished run yet");
        return new(observations.ConvertAll(point => Marked(point, study)), used, warnings);
    }

    private async IAsyncEnumerable<(StudyRun, Method, RunResult)> LoadAsync(
        IReadOnlyList<SelectedRun> selected,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        foreach (var portion in selected.Chunk(Portion))
        {
            var runs = (await eventStore.LoadAsync<Run>(portion.Select(run => run.Id), cancellationToken)).ToDictionary(
                run => run.Id
            );
            var revisions = Array.ConvertAll(portion, run => runs[run.Id].RevisionNumbered(run.Revision)!);
            var results = await contents.FindAsync(
                revisions.Select(revision => revision.Outcome.Result),
                cancellationToken
            );
            foreach (var (run, revision) in portion.Zip(revisions))
            {
                var file = runs[run.Id].File;
                var hash = revision.Outcome.Result;
                yield return (
                    new(run.Id, file.Name, file.Hash, run.Revision, hash, 0, run.IsUnsuitable),
                    revision.Order.Recipe.Method,
                    StoredJson.Read<RunResult>(results[hash])
                );
            }
        }
    }

    private static Observation Marked(Observation point, Study study) =>
        study.LeftOut.FirstOrDefault(left => left.Point.Covers(point)) is { } exclusion
            ? point with
            {
                LeftOut = exclusion.Reason,
            }
            : point;
}
