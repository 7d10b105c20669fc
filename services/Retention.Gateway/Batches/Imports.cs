using Marten;
using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Gateway.Access;
using Retention.Gateway.Runs;
using Retention.Gateway.Sites;
using Retention.Store.Batches;
using Retention.Store.Journaling;

namespace Retention.Gateway.Batches;

/// <summary>Takes in an archive's files as any others, and leaves their processing to the batch's workers.</summary>
internal sealed class Imports(
    Journal journal,
    BatchReader batches,
    BatchControl control,
    SiteRegister sites,
    Intake intake
)
{
    private const int MostHashes = 1000;

    private static readonly Refusal Closed = Refusal.Conflict("The import takes no more files.");

    public async Task<Answer<BatchView>> BeginAsync(Caller caller, BeginImport request, CancellationToken cancellation)
    {
        var found = await sites.InstrumentAsync(
            caller,
            new(request.Instrument, request.Site),
            Permission.Change,
            cancellation
        );
        if (found.IsRefused)
            return found.Refusal;
        var instrument = found.Value;
        await using var query = journal.Query();
        var open = await query.Query<Batch>().Where(batch => batch.IsOpen).ToListAsync(cancellation);
        if (
            open.FirstOrDefault(batch =>
                batch.TakesFiles
                && batch.Actor == caller.Actor
                && batch.InstrumentId == instrument.Id
                && batch.Order.Folder == request.Folder
            ) is
            { } unfinished
        )
            return await batches.ViewAsync(unfinished, cancellation);

        var order = new BatchOrdered(
            BatchKind.Import,
            instrument.Site,
            new RunFilter { Instrument = instrument.Name },
            new()
        )
        {
            Folder = request.Folder,
        };
        return await control.StartAsync(caller, order, request.Reason, null, cancellation);
    }

    /// <summary>Those of the files that are runs of the import's instrument already, and need not be sent.</summary>
    public Task<Answer<FileHashes>> KnownAsync(
        Caller caller,
        string id,
        FileHashes files,
        CancellationToken cancellation
    ) =>
        FindAsync(caller, id, cancellation)
            .Then<Batch, FileHashes>(async batch =>
            {
                if (files.Hashes.Count > MostHashes)
                    return Refusal.Invalid($"Ask about at most {MostHashes} files at a time.");
                var runs = await journal.LoadAsync<Run>(
                    files.Hashes.Select(hash => Run.IdOf(batch.InstrumentId!, hash, $"{files.Channel}")),
                    cancellation
                );
                // One that never had a result is sent again, since other options may cure it.
                return files with
                {
                    Hashes =
                    [
                        .. runs.Where(run => run is not { Status: RunStatus.Failed, Revisions: [] })
                            .Select(run => run.File.Hash),
                    ],
                };
            });

    public Task<Answer<Receipt>> AddAsync(
        Caller caller,
        string id,
        SourceFile file,
        Submission submission,
        CancellationToken cancellation
    ) =>
        FindAsync(caller, id, cancellation)
            .Then(async batch =>
            {
                if (Names.IdOf(submission.Instrument) != batch.InstrumentId)
                    return Refusal.Invalid(
                        $"The import is for {batch.Order.Filter.Instrument}, not for {submission.Instrument}."
                    );
                try
                {
                    return await intake.SubmitAsync(caller, file, submission, cancellation, batch.Id);
                }
                catch (Exception fault) when (BatchSelection.IsImportClosed(fault))
                {
                    return Closed;
                }
            });

    private async Task<Answer<Batch>> FindAsync(Caller caller, string id, CancellationToken cancellation)
    {
        var batch = await batches.FindAsync(caller, id, Permission.Change, cancellation);
        return batch.IsRefused || batch.Value.TakesFiles ? batch : Closed;
    }
}
