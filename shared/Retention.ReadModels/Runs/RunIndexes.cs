using Marten;
using Retention.Contracts.Runs;
using Retention.Store.Events;

namespace Retention.ReadModels.Runs;

/// <summary>The columns and indexes by which runs are found.</summary>
internal sealed class RunIndexes : SchemaPart
{
    // A run's state and an event's envelope are large enough to be compressed, and LZ4 does that several times faster
    // than the default.
    public override string Sql =>
        """
            do $$ begin
                alter table mt_doc_run alter data set compression lz4;
                alter table mt_events alter headers set compression lz4, alter data set compression lz4;
            exception when feature_not_supported then null; end $$
            """;

    public override void Configure(StoreOptions options) =>
        options
            .Schema.For<Run>()
            .Duplicate(run => run.Status)
            .Duplicate(run => run.IsPending, configure: index => index.Predicate = "is_pending")
            .Duplicate(run => run.IsPendingLadder, configure: index => index.Predicate = "is_pending_ladder")
            .Duplicate(run => run.AwaitsImport, configure: index => index.Predicate = "awaits_import")
            .Duplicate(run => run.NamedLadder!, configure: index => index.Predicate = "named_ladder is not null")
            .Duplicate(run => run.UpdatedAt)
            .Duplicate(run => run.AcquiredAt, configure: index => index.Columns = ["acquired_at", "id"])
            .Duplicate(
                run => run.InstrumentId!,
                configure: index => index.Columns = ["instrument_id", "acquired_at", "id"]
            )
            .Duplicate(run => run.Site!, configure: index => index.Columns = ["site", "acquired_at", "id"]);
}
