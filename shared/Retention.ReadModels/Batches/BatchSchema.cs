using Marten;
using Retention.Contracts.Batches;
using Retention.Store.Events;

namespace Retention.ReadModels.Batches;

/// <summary>
/// A batch's working tables: a row for each of its runs, and one for each portion of them that a message stands for.
/// </summary>
/// <remarks>
/// The planner's statistics never know a new batch, so it would scan all of its rows to find fifty. Statements on the
/// hot path therefore look up each run by a subquery of its own.
/// </remarks>
internal sealed class BatchSchema : SchemaPart
{
    /// <summary>The SQLSTATE of a file that comes after its import was closed.</summary>
    public const string ImportClosed = "RT001";

    // Each procedure locks what it checks until the commit, so that the check still holds then. 40001 is a lost race.
    public override string Sql =>
        $"""
            create table if not exists batch_runs (
                batch text collate "C" not null, run text collate "C" not null,
                    place bigint generated always as identity,
                is_ladder boolean not null, listed boolean not null default false,
                outcome text, size float8, kinds int, held boolean, report text, instrument text, offer text,
                primary key (batch, run));
            do $$ begin alter table batch_runs alter report
                set compression lz4; exception when feature_not_supported then null; end $$;
            create index if not exists batch_runs_unlisted on batch_runs (batch, place) where not listed;
            create index if not exists batch_runs_changed on batch_runs (batch, size, run) where size is not null;
            create index if not exists batch_runs_undone on batch_runs (batch, run) where outcome <> 'Done';
            create index if not exists batch_runs_ladders on batch_runs (batch, instrument)
            where instrument is not null;
            create table if not exists batch_portions (
                batch text collate "C" not null, number int not null, stage int not null, runs text[] not null,
                sent timestamptz, sendings int not null default 0, taken boolean not null default false,
                    finished timestamptz,
                done int, failed int, skipped int, changed int, held int,
                primary key (batch, number));
            create index if not exists batch_portions_unfinished on batch_portions (batch, stage, number)
            where finished is null;
            create index if not exists batch_portions_out on batch_portions (batch)
            where finished is null and sent is not null;

            create or replace procedure require_running_batch(wanted text) language plpgsql as $$ begin
                perform from mt_doc_batch where id = wanted and data ->> 'status' = 'running' for share;
                if not found then raise exception 'the batch has stopped' using errcode = '40001'; end if;
            end $$;
            create or replace procedure require_open_import(wanted text) language plpgsql as $$ begin
                perform from mt_doc_batch where id = wanted and data ->> 'takesFiles' = 'true' for share;
                if not found then raise exception 'the import is closed' using errcode = '{ImportClosed}'; end if;
            end $$;
            create or replace procedure require_ladders_version(instrument text, seen int) language plpgsql as $$ begin
                perform from mt_doc_instrument where id = instrument and (data ->> 'laddersVersion')::int = seen for share;
                if not found then raise exception 'the ladders have changed' using errcode = '40001'; end if;
            end $$
            """;

    public override void Configure(StoreOptions options) =>
        options
            .Schema.For<Batch>()
            .Duplicate(batch => batch.IsOpen, configure: index => index.Predicate = "is_open")
            .Duplicate(batch => batch.Site!);
}
