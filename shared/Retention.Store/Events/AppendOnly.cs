namespace Retention.Store.Events;

/// <summary>Makes the database itself refuse to change or remove events and stored content.</summary>
internal sealed class AppendOnly : SchemaPart
{
    public override string Sql => Guard("mt_events");

    public static string Guard(string table) =>
        $"""
            create or replace function forbid_change() returns trigger language plpgsql as
                $$ begin raise exception '% is append-only: % is not allowed', tg_table_name, tg_op; end $$;
            create or replace trigger append_only before update or delete or truncate on {table}
                for each statement execute function forbid_change()
            """;
}
