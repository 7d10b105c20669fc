using Marten;
using Retention.Contracts.Runs;
using Retention.Store.Journaling;

namespace Retention.Store.ReadModels;

/// <summary>The columns and indexes by which runs are found.</summary>
internal sealed class RunIndexes : SchemaPart
{
    public override void Configure(StoreOptions options) => options.Schema.For<Run>()
        .Duplicate(run => run.Status)
        .Duplicate(run => run.IsPending, configure: index => index.Predicate = "is_pending")
        .Duplicate(run => run.IsPendingLadder, configure: index => index.Predicate = "is_pending_ladder")
        .Duplicate(run => run.AwaitsImport, configure: index => index.Predicate = "awaits_import")
        .Duplicate(run => run.NamedLadder!, configure: index => index.Predicate = "named_ladder is not null")
        .Duplicate(run => run.UpdatedAt)
        .Duplicate(run => run.AcquiredAt, configure: index => index.Columns = ["acquired_at", "id"])
        .Duplicate(run => run.InstrumentId!, configure: index => index.Columns = ["instrument_id", "acquired_at", "id"])
        .Duplicate(run => run.Site!, configure: index => index.Columns = ["site", "acquired_at", "id"]);
}
