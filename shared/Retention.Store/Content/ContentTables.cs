using Retention.Store.Events;

namespace Retention.Store.Content;

/// <summary>The tables of content. A row of bytes can be deleted only once the S3 store holds that content.</summary>
internal sealed class ContentTables : SchemaPart
{
    public override string Sql =>
        $"""
            create table if not exists contents (hash text collate "C" primary key, bytes bytea not null);
            create table if not exists content_pieces (hash text collate "C", number int, bytes bytea not null,
                primary key (hash, number));
            create table if not exists content_objects (hash text collate "C" primary key, length bigint not null,
                key text not null, version text);
            create table if not exists damaged_contents (hash text collate "C" primary key,
                is_located boolean not null default false);
            {AppendOnly.Guard("content_objects")};
            create or replace function forbid_loss() returns trigger language plpgsql as $$ begin
                if exists (select from content_objects where hash = old.hash) then return old; end if;
                raise exception '% is append-only: % is not allowed', tg_table_name, tg_op;
            end $$;
            {OfBytes("contents")};
            {OfBytes("content_pieces")}
            """;

    // LZ4 unpacks a trace several times faster than the default; a server built without it keeps the default.
    private static string OfBytes(string table) =>
        $"""
            do $$ begin alter table {table} alter bytes
                set compression lz4; exception when feature_not_supported then null; end $$;
            create or replace trigger append_only before update or truncate on {table}
                for each statement execute function forbid_change();
            create or replace trigger delete_only_moved before delete on {table}
                for each row execute function forbid_loss()
            """;
}
