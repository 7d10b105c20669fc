using Marten;
using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Runs;
using Retention.Gateway.Operations.Sites;
using Retention.ReadModels.Batches;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Batches;

/// <summary>Takes in an archive's files as any others, and leaves their processing to the batch's workers.</summary>
internal sealed class Imports(
    EventStore eventStore,
    BatchReader batches,
    BatchControl control,
    SiteRegister sites,
    RunSubmission submitter
)
{
    private const int MaxHashes = 1000;

    private static readonly Refusal Closed = Refusal.Conflict("The import takes no more files.");

    public async Task<OperationResult<BatchView>> BeginAsync(
        Caller caller,
        BeginImport request,
        CancellationToken cancellationToken
    )
    {
        var found = await sites.InstrumentAsync(
            caller,
            new(request.Instrument, request.Site),
            Permission.Change,
            cancellationToken
        );
        if (found.IsRefused)
            return found.Refusal;
        var instrument = found.Value;
        await using var query = eventStore.Query();
        var open = await query.Query<Batch>().Where(batch => batch.IsOpen).ToListAsync(cancellationToken);
        if (
            open.FirstOrDefault(batch =>
                batch.TakesFiles
                && batch.Actor == caller.Actor
                && batch.InstrumentId == instrument.Id
                && batch.Order.Folder == request.Folder
            ) is
            { } unfinished
        )
            return await batches.ViewAsync(unfinished, cancellationToken);

        var order = new BatchOrdered(
            BatchKind.Import,
            instrument.Site,
            new RunFilter { Instrument = instrument.Name },
            new()
        )
        {
            Folder = request.Folder,
        };
        return await control.StartAsync(caller, order, request.Reason, null, cancellationToken);
    }

    /// <summary>Those of the files that are runs of the import's instrument already, and need not be sent.</summary>
    public Task<OperationResult<FileHashes>> KnownAsync(
        Caller caller,
        string id,
        FileHashes files,
        CancellationToken cancellationToken
    ) =>
        FindAsync(caller, id, cancellationToken)
            .Then<Batch, FileHashes>(async batch =>
            {
                if (files.Hashes.Count > MaxHashes)
                    return Refusal.Invalid($"Ask about at most {MaxHashes} files at a time.");
                var runs = await eventStore.LoadAsync<Run>(
                    files.Hashes.Select(hash => Run.IdOf(batch.InstrumentId!, hash, $"{files.Channel}")),
                    cancellationToken
                );
                // A file whose run has no result is sent again, since it may succeed with other options.
                return files with
                {
                    Hashes =
                    [
                        .. runs.Where(run => run is not { Status: RunStatus.Failed, Revisions: [] })
                            .Select(run => run.File.Hash),
                    ],
                };
            });

    public Task<OperationResult<Receipt>> AddAsync(
        Caller caller,
        string id,
        SourceFile file,
        Submission submission,
        CancellationToken cancellationToken
    ) =>
        FindAsync(caller, id, cancellationToken)
            .Then(async batch =>
            {
                if (Names.IdOf(submission.Instrument) != batch.InstrumentId)
                    return Refusal.Invalid(
                        $"The import is for {batch.Order.Filter.Instrument}, not for {submission.Instrument}."
                    );
                try
                {
                    return await submitter.SubmitAsync(caller, file, submission, cancellationToken, batch.Id);
                }
                catch (Exception fault) when (BatchSelection.IsImportClosed(fault))
                {
                    return Closed;
                }
            });

    private async Task<OperationResult<Batch>> FindAsync(Caller caller, string id, CancellationToken cancellationToken)
    {
        var batch = await batches.FindAsync(caller, id, Permission.Change, cancellationToken);
        return batch.IsRefused || batch.Value.TakesFiles ? batch : Closed;
    }
}
