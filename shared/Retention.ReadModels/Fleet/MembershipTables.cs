using Retention.Store.Events;

namespace Retention.ReadModels.Fleet;

/// <summary>The tables through which a fleet's silos find and watch each other.</summary>
internal sealed class MembershipTables : SchemaPart
{
    public override string Sql =>
        """
            create table if not exists cluster_version (id bool primary key default true check (id),
                version int not null);
            create table if not exists cluster_silos (address text primary key, etag int not null,
                alive timestamptz not null, data jsonb not null)
            """;
}
