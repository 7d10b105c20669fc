using Retention.Contracts.Runs;
using Retention.Contracts.Streams;

namespace Retention.Contracts.Batches;

public enum BatchKind
{
    Reprocessing,

    /// <summary>Computes and compares as reprocessing does, and changes no run.</summary>
    Preview,
    Revert,
    Import,
}

/// <summary>A ladder's file that comes with a batch, and becomes a run only if the batch is applied.</summary>
public sealed record BroughtLadder(string RunId, FileReceived File);

/// <param name="Site">Null where its runs are of several sites.</param>
public sealed record BatchOrdered(BatchKind Kind, string? Site, RunFilter Filter, RecipeChange Change) : DomainEvent
{
    /// <summary>The preview that it applies, or the batch that it reverts.</summary>
    public string? Of { get; init; }

    /// <summary>The ladder that it brings or, in a revert, takes away again.</summary>
    public BroughtLadder? Ladder { get; init; }

    /// <summary>The folder that an import reads, as its sender calls it.</summary>
    public string? Folder { get; init; }

    public override string Describe() =>
        Kind switch
        {
            BatchKind.Preview => $"Asked for a preview of reprocessing with {Change.Describe()}.",
            BatchKind.Revert => $"Asked for batch {Of} to be reverted.",
            BatchKind.Import => $"Began to import {Folder} for {Filter.Instrument}.",
            _ => "Asked for reprocessing with "
                + $"{Change.Describe()}{(Of is null ? "" : $", as previewed in batch {Of}")}.",
        };
}

/// <summary>One page of the batch's frozen selection.</summary>
public sealed record RunsSelected(IReadOnlyList<string> Runs) : DomainEvent
{
    public override string Describe() => Runs.Count == 1 ? "Selected 1 run." : $"Selected {Runs.Count:N0} runs.";
}

public sealed record BatchPaused : DomainEvent
{
    public override string Describe() => "Paused the batch.";
}

public sealed record BatchResumed : DomainEvent
{
    public override string Describe() => "Resumed the batch.";
}

public sealed record BatchCancelled : DomainEvent
{
    public override string Describe() => "Cancelled the batch. The revisions that it has made stand.";
}

public sealed record ImportClosed : DomainEvent
{
    public override string Describe() => "Closed the import to further files.";
}

/// <summary>How many of a batch's runs came to what.</summary>
/// <param name="Done">Those that have their new revision or, in a preview, would have.</param>
/// <param name="Changed">Those of the done whose result differs from the one before.</param>
/// <param name="AwaitingReview">Those of the done whose approved result stays current until a reviewer decides.</param>
public sealed record BatchTally(int Done, int Failed, int Skipped, int Changed, int AwaitingReview);

public sealed record RunFailure(string Run, string Cause);

/// <param name="Failures">
/// The first of the runs that failed. Such a run is left as it was, so its own stream does not tell.
/// </param>
public sealed record BatchEnded(BatchTally Tally, IReadOnlyList<RunFailure> Failures) : DomainEvent
{
    public override string Describe() =>
        $"Ended with {Tally.Done:N0} done, {Tally.Failed:N0} failed and {Tally.Skipped:N0} skipped.";
}
