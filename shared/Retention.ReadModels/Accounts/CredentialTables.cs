using Retention.Store.Events;

namespace Retention.ReadModels.Accounts;

/// <summary>
/// The Gateway's hashes of secrets, and its cookie keys. They stay out of the streams, which are exported.
/// </summary>
internal sealed class CredentialTables : SchemaPart
{
    public override string Sql =>
        """
            create table if not exists passwords (account text primary key, hash text not null,
                failures int not null default 0, locked_until timestamptz);
            create table if not exists tokens (hash text primary key, account text not null, token_id text not null);
            create table if not exists sign_in_links (hash text primary key, account text not null,
                expires timestamptz not null);
            create table if not exists cookie_keys (xml text not null)
            """;
}
