using System.Globalization;
using JasperFx;
using JasperFx.Events;
using Marten;
using Npgsql;
using Retention.Contracts.Streams;
using Retention.Store.Content;
using Retention.Store.Outbox;
using Weasel.Core;

namespace Retention.Store.Events;

/// <summary>Sets up the database, and brings that of an earlier release up to date.</summary>
public static class Schema
{
    // Any number, as long as every process uses the same.
    private const long MigrationLock = 0x5265_7465_6e74;

    internal static readonly SchemaPart[] OwnParts =
    [
        new AppendOnly(),
        new HeadGuard(),
        new UnitOfWork.Procedures(),
        new NoTombstones(),
        new ContentTables(),
        new OutboxTable.Table(),
    ];

    public static async Task ApplyAsync(
        EventStore eventStore,
        NpgsqlDataSource database,
        CancellationToken cancellationToken
    )
    {
        await using var guard = await database.OpenConnectionAsync(cancellationToken);
        await using var turn = await guard.BeginTransactionAsync(cancellationToken);
        await RunAsync(guard, $"select pg_advisory_xact_lock({MigrationLock})", cancellationToken);
        await RunAsync(
            guard,
            "create table if not exists schema_state (name text primary key, value text not null)",
            cancellationToken
        );

        // Even a statement that changes nothing takes table locks, which a process that joins a busy fleet must not do.
        var sql = string.Join(";\n", OwnParts.Concat(eventStore.Extensions.SchemaParts).Select(part => part.Sql));
        var tables = eventStore.Marten.Storage.ToDatabaseScript();
        var wanted = Sha.Of(tables + sql);
        if (await ExchangeAsync(guard, "schema", wanted, cancellationToken) != wanted)
        {
            await using var connection = await database.OpenConnectionAsync(cancellationToken);
            if (await MartenChangesAsync(eventStore.Marten) is { Length: > 0 } changes)
                await RunAsync(connection, changes, cancellationToken);
            await RunAsync(connection, sql, cancellationToken);
        }
        var shape = Rebuild.ShapeWith(tables);
        if (await ExchangeAsync(guard, "read-models", shape, cancellationToken) != shape)
            await Rebuild.AllAsync(eventStore, database, cancellationToken);
        await turn.CommitAsync(cancellationToken);
    }

    internal static void Configure(StoreOptions options, NpgsqlDataSource database, IEnumerable<SchemaPart> parts)
    {
        options.Connection(database);
        options.AutoCreateSchemaObjects = AutoCreate.None;
        options.UseSystemTextJsonForSerialization(EnumStorage.AsString, Casing.CamelCase, json =>
        {
            json.Converters.Clear();
            StoredJson.Configure(json);
        });
        options.Events.StreamIdentity = StreamIdentity.AsString;
        options.Events.MetadataConfig.HeadersEnabled = true;
        foreach (var (name, type) in DomainEvent.Types.OrderBy(pair => pair.Key, StringComparer.Ordinal))
            options.Events.MapEventType(type, name);
        foreach (var kind in StreamKind.All.Values.OrderBy(kind => kind.Name, StringComparer.Ordinal))
            options.RegisterDocumentType(kind.State);
        foreach (var part in OwnParts.Concat(parts))
            part.Configure(options);
    }

    // Marten would run these under the usual timeout, but a new column is filled for every run, which can take minutes.
    private static async Task<string> MartenChangesAsync(DocumentStore marten)
    {
        var migration = await marten.Storage.CreateMigrationAsync();
        await using var sql = new StringWriter(CultureInfo.InvariantCulture);
        migration.WriteAllUpdates(sql, marten.Options.Advanced.Migrator, AutoCreate.CreateOrUpdate);
        return sql.ToString();
    }

    private static Task<string?> ExchangeAsync(
        NpgsqlConnection connection,
        string name,
        string value,
        CancellationToken cancellationToken
    ) =>
        connection
            .Command(
                """
                with kept as (insert into schema_state values ($1, $2) on conflict (name) do update set value = $2)
                select value from schema_state where name = $1
                """,
                [name, value]
            )
            .ValueAsync<string>(cancellationToken);

    private static Task<int> RunAsync(NpgsqlConnection connection, string sql, CancellationToken cancellationToken) =>
        connection.Command(sql, []).Unhurried().RunAsync(cancellationToken);
}
