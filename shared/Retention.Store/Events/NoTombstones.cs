namespace Retention.Store.Events;

/// <summary>
/// When a commit fails after its events were numbered, Marten fills those numbers with rows of its own. Only its daemon
/// needs them, which we do not run. They are dropped, so that every row of the table is an entry with an envelope.
/// </summary>
internal sealed class NoTombstones : SchemaPart
{
    public override string Sql =>
        """
            create or replace function drop_row() returns trigger language plpgsql as $$ begin return null; end $$;
            create or replace trigger no_tombstones before insert on mt_events for each row
                when (new.type = 'tombstone') execute function drop_row()
            """;
}
