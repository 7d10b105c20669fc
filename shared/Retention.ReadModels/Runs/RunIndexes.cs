using Marten;
using Retention.Contracts.Runs;
using Retention.Science.Peaks;
using Retention.Store.Events;

namespace Retention.ReadModels.Runs;

/// <summary>The columns and indexes by which runs are found.</summary>
/// <remarks>
/// Each filter of a list has an index that ends in the list's order, so a page costs the same in a store of any size.
/// Marten would index a repeated column alone, whatever columns it is given, so these indexes are made in SQL.
/// </remarks>
internal sealed class RunIndexes : SchemaPart
{
    /// <summary>Hashed, since an index's entry is limited in length and a sample's name is not.</summary>
    public const string SampleKey = "md5(lower(data -> 'labels' ->> 'sample'))";

    public static readonly string HasOlderIntegration =
        $"(data -> 'revisions' -> -1 -> 'integration' ->> 'algorithm')::int < {PeakIntegrator.Version}";

    private static readonly (string Name, string Definition)[] Lists =
    [
        ("runs_by_time", "(acquired_at, id)"),
        ("runs_by_instrument", "(instrument_id, acquired_at, id)"),
        ("runs_by_site", "(site, acquired_at, id)"),
        ("runs_by_status", "(status, acquired_at, id)"),
        ("runs_by_method", "((data ->> 'methodId'), acquired_at, id)"),
        ("runs_by_sample", $"({SampleKey}, acquired_at, id)"),
        ($"runs_before_integrator_{PeakIntegrator.Version}", $"(acquired_at, id) where {HasOlderIntegration}"),
        ("runs_awaiting_review", $"(acquired_at, id) where {ReviewQueue.Waiting}"),
        ("runs_unsigned", $"(acquired_at, id) where {ReviewQueue.HasNoSignature}"),
    ];

    // A run's state stays whole in its row while that fits a page, or each index below would fetch and unpack it again.
    // Larger states, and events' envelopes, are compressed, which LZ4 does several times faster than the default.
    // Under the locale C, pg_trgm passes over all but ASCII, so search_key spells the rest in digits.
    // Where that extension cannot be had, a search by part of a name finds the same runs by reading them all.
    public override string Sql =>
        $"""
            alter table mt_doc_run set (toast_tuple_target = 8160);
            do $$ begin
                alter table mt_doc_run alter data set compression lz4;
                alter table mt_events alter headers set compression lz4, alter data set compression lz4;
            exception when feature_not_supported then null; end $$;
            {string.Concat(
                Lists.Select(list => $"create index if not exists {list.Name} on mt_doc_run {list.Definition};\n")
            )}
            create or replace function search_key(text) returns text language sql immutable strict parallel safe
                as $$ select encode(convert_to($1, 'UTF8'), 'escape') $$;
            do $$ begin
                create extension if not exists pg_trgm;
                create index if not exists runs_by_name on mt_doc_run using gin (search_key(search_text) gin_trgm_ops)
                    with (gin_pending_list_limit = 256);
            exception when feature_not_supported or undefined_file or insufficient_privilege or undefined_object then
                raise warning 'Searches by name are not indexed: %', sqlerrm;
            end $$;
            analyze mt_doc_run
            """;

    public override void Configure(StoreOptions options)
    {
        var runs = options
            .Schema.For<Run>()
            .IgnoreIndex("runs_by_name")
            .Duplicate(run => run.IsPending, configure: index => index.Predicate = "is_pending")
            .Duplicate(run => run.IsPendingLadder, configure: index => index.Predicate = "is_pending_ladder")
            .Duplicate(run => run.NamedLadder!, configure: index => index.Predicate = "named_ladder is not null")
            .Duplicate(run => run.UpdatedAt);
        foreach (var (name, _) in Lists)
            runs.IgnoreIndex(name);
        options.RepeatWithoutIndex<Run>(
            nameof(Run.Status),
            nameof(Run.AwaitsImport),
            nameof(Run.AcquiredAt),
            nameof(Run.InstrumentId),
            nameof(Run.Site),
            nameof(Run.SearchText)
        );
    }
}
