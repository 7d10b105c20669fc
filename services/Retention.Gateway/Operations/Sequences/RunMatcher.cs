using System.Globalization;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Formats.Methods;
using Retention.Formats.Sequences;
using Retention.Gateway.Operations.Runs;
using Retention.Processing;
using Retention.ReadModels.Runs;
using Retention.Science;
using Retention.Science.Methods;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Sequences;

/// <summary>Finds the run that each row of a table names. Where several could be meant, it never chooses.</summary>
internal sealed class RunMatcher(EventStore eventStore, RunSearch search, RunPipeline pipeline)
{
    // Room for each name of the longest table to fit several runs.
    private const int MaxCandidates = 5 * SequenceTable.MostRows;
    private const int MaxListed = 3;

    /// <summary>For each run, the text of a table's cell that names it and no other.</summary>
    public async Task<List<string>> FileCellsAsync(
        IReadOnlyList<Run> runs,
        Sequence? sequence,
        CancellationToken cancellationToken
    )
    {
        if (runs.Count == 0)
            return [];
        var names = runs.Select(run => run.File.Name);
        var byName = await ByNameAsync(runs[0].InstrumentId!, sequence, names, cancellationToken);
        string CellOf(Run run) =>
            byName[run.File.Name].ToList() is [var only] && only.Id == run.Id ? run.File.Name : PathOf(run);
        return [.. runs.Select(CellOf)];
    }

    /// <summary>
    /// Matches each row: by the id that it gives, with a file that came along, with the run that the sequence has for
    /// it, or with the one free run of its name.
    /// </summary>
    /// <exception cref="InputException">A row fits no run or several; the place names it.</exception>
    public async Task<ResolvedDraft> MatchAsync(
        string instrument,
        Sequence? sequence,
        IReadOnlyList<DraftInjection> injections,
        Method method,
        IReadOnlyList<SourceFile> files,
        CancellationToken cancellationToken
    )
    {
        var instrumentId = Names.IdOf(instrument);
        var sent = files.ToLookup(file => file.Name, StringComparer.OrdinalIgnoreCase);
        var earlier = (sequence?.Plan.Injections ?? []).ToLookup(one => (one.Row.File, one.Row.Channel));
        var newFiles = new Dictionary<string, SourceFile>();
        var ids = new string?[injections.Count];
        foreach (var (i, (row, given)) in injections.Index())
        {
            ids[i] = given is null ? IdIn(row.File) : Names.IdOf(given);
            if (ids[i] is null && SentFor(i, row.File, sent) is { } file)
            {
                var channel = RunSubmission.ProbeFile(file, SequenceRuns.MethodFor(row, method)).Channel;
                ids[i] = Run.IdOf(instrumentId, Sha.Of(file.Content.Span), channel);
                newFiles[ids[i]!] = file;
            }
            if (ids[i] is null && earlier[(row.File, row.Channel)].ToList() is [var only])
                ids[i] = only.RunId;
        }

        var names = injections.Where((_, i) => ids[i] is null).Select(one => SequenceSheet.FileNameOf(one.Row.File));
        var byName = await ByNameAsync(instrumentId, sequence, names, cancellationToken);
        var runs = (await eventStore.LoadAsync<Run>(ids.OfType<string>().Distinct(), cancellationToken))
            .Where(run => run.InstrumentId == instrumentId)
            .ToDictionary(run => run.Id);
        var planned = new List<PlannedInjection>();
        foreach (var (i, (row, _)) in injections.Index())
        {
            var channel = row.Channel ?? method.Channel;
            var id = ids[i];
            if (id is null)
            {
                var named = byName[SequenceSheet.FileNameOf(row.File)].ToList();
                var found = await OnlyOfAsync(i, row.File, instrument, named, channel, cancellationToken);
                runs[found.Id] = found;
                id = found.Id;
            }
            if (runs.TryGetValue(id, out var run))
                await CheckAsync(i, run, channel, sequence, cancellationToken);
            else if (!newFiles.ContainsKey(id))
                throw Wrong(i, $"{instrument} has no run {id}.");
            planned.Add(new(row, id));
        }
        RefuseRepeats(planned);
        return new(new SequencePlan(planned, method, null), runs)
        {
            NewFiles = newFiles.Where(file => !runs.ContainsKey(file.Key)).ToDictionary(),
        };
    }

    private static string PathOf(Run run) => $"{run.Id}/{run.File.Name}";

    private static string? IdIn(string file) => file.Split('/') is [var id, _] && Run.IsId(id) ? id : null;

    private static InputException Wrong(int row, string cause) => new(cause, place: $"injection {row + 1}, file");

    private static SourceFile? SentFor(int row, string file, ILookup<string, SourceFile> sent) =>
        sent[SequenceSheet.FileNameOf(file)].ToList() switch
        {
            [] => null,
            [var only] => only,
            [var first, ..] => throw Wrong(row, $"several of the chosen files are named {first.Name}. Rename them."),
        };

    private static void RefuseRepeats(List<PlannedInjection> planned)
    {
        var seen = new Dictionary<string, int>();
        foreach (var (i, injection) in planned.Index())
        {
            if (!seen.TryAdd(injection.RunId, i))
                throw Wrong(
                    i,
                    $"{injection.Row.File} has the same content as injection {seen[injection.RunId] + 1}, "
                        + "so they are one injection."
                );
        }
    }

    private async Task<ILookup<string, Run>> ByNameAsync(
        string instrumentId,
        Sequence? sequence,
        IEnumerable<string> names,
        CancellationToken cancellationToken
    )
    {
        var wanted = names.ToList();
        var found =
            wanted.Count == 0
                ? []
                : await search.FreeAsync(instrumentId, sequence?.Id, wanted, MaxCandidates, cancellationToken);
        if (found.Count == MaxCandidates)
            throw new InputException(
                "Too many stored runs have the table's names. Name each run as RUN/NAME, with its id."
            );
        return found.ToLookup(run => run.File.Name, StringComparer.OrdinalIgnoreCase);
    }

    private async Task<Run> OnlyOfAsync(
        int row,
        string file,
        string instrument,
        List<Run> named,
        string? channel,
        CancellationToken cancellationToken
    )
    {
        if (named.Count == 0)
            throw Wrong(
                row,
                $"{instrument} has no run named {SequenceSheet.FileNameOf(file)} that is free to join a sequence. "
                    + "Add the file, or correct its name."
            );
        if (named is [var only])
            return only;
        var fitting = new List<Run>();
        foreach (var run in named)
        {
            if (await HasChannelAsync(run, channel, cancellationToken))
                fitting.Add(run);
        }
        if (fitting is [var fit])
            return fit;
        var choices = named
            .Take(MaxListed)
            .Select(run =>
                string.Create(CultureInfo.InvariantCulture, $"{PathOf(run)} ({run.AcquiredAt:yyyy-MM-dd HH:mm} UTC)")
            );
        throw Wrong(
            row,
            $"{named.Count} stored runs have this name. Write which, as in {string.Join(" or ", choices)}."
        );
    }

    private async Task CheckAsync(
        int row,
        Run run,
        string? channel,
        Sequence? sequence,
        CancellationToken cancellationToken
    )
    {
        var before = sequence?.Plan.MethodFor(run.Id);
        if (before is null && run.IsVoid)
            throw Wrong(row, $"the run of {run.File.Name} is void.");
        // A run is one channel for good, so processing it again would not give the one that is asked for.
        var isSettled = before is not null && before.Channel == channel;
        if (!isSettled && !await HasChannelAsync(run, channel, cancellationToken))
            throw Wrong(
                row,
                $"{run.File.Name} is stored for the channel {run.Channel}, but the table or the method asks for "
                    + $"{channel ?? "the first"}. Change that, or add the file again."
            );
    }

    private async Task<bool> HasChannelAsync(Run run, string? channel, CancellationToken cancellationToken)
    {
        if ((channel ?? "0") == run.Channel)
            return true;
        try
        {
            using var opened = await pipeline.Acquisition.OpenAsync(run, run.Recipe, cancellationToken);
            return ChannelChoice.Key(opened.Recording, channel) == run.Channel;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
