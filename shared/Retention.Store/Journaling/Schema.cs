using JasperFx;
using JasperFx.Events;
using Marten;
using Npgsql;
using Retention.Contracts.Streams;
using Retention.Store.ReadModels;
using Weasel.Core;

namespace Retention.Store.Journaling;

/// <summary>A feature's share of the database. Every process applies all parts, whatever its role, so that they agree on the schema.</summary>
internal abstract class SchemaPart
{
    /// <summary>Statements that can be run again without harm, once Marten's tables are there.</summary>
    public virtual string Sql => "";

    public virtual void Configure(StoreOptions options) { }
}

/// <summary>Sets up the database, and brings that of an earlier release up to date.</summary>
public static class Schema
{
    // Any number, as long as every process uses the same.
    private const long MigrationLock = 0x5265_7465_6e74;

    private static readonly SchemaPart[] Parts =
    [
        .. typeof(Schema)
            .Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(SchemaPart)))
            .OrderBy(type => type.Name, StringComparer.Ordinal)
            .Select(type => (SchemaPart)Activator.CreateInstance(type)!),
    ];

    public static async Task ApplyAsync(Journal journal, NpgsqlDataSource database, CancellationToken cancellation)
    {
        await using var guard = await database.OpenConnectionAsync(cancellation);
        await using var turn = await guard.BeginTransactionAsync(cancellation);
        await RunAsync(guard, $"select pg_advisory_xact_lock({MigrationLock})", cancellation);
        await RunAsync(
            guard,
            "create table if not exists schema_state (name text primary key, value text not null)",
            cancellation
        );

        // Even a statement that changes nothing takes table locks, which a process that joins a busy fleet must not do.
        var sql = string.Join(";\n", Parts.Select(part => part.Sql));
        var tables = journal.Marten.Storage.ToDatabaseScript();
        var wanted = Sha.Of(tables + sql);
        if (await ExchangeAsync(guard, "schema", wanted, cancellation) != wanted)
        {
            await journal.Marten.Storage.ApplyAllConfiguredChangesToDatabaseAsync(AutoCreate.CreateOrUpdate);
            await using var connection = await database.OpenConnectionAsync(cancellation);
            await RunAsync(connection, sql, cancellation);
        }
        var shape = Rebuild.ShapeWith(tables);
        if (await ExchangeAsync(guard, "read-models", shape, cancellation) != shape)
            await Rebuild.AllAsync(journal, database, cancellation);
        await turn.CommitAsync(cancellation);
    }

    internal static void Configure(StoreOptions options, NpgsqlDataSource database)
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
        foreach (var part in Parts)
            part.Configure(options);
    }

    private static Task<string?> ExchangeAsync(
        NpgsqlConnection connection,
        string name,
        string value,
        CancellationToken cancellation
    ) =>
        connection
            .Command(
                """
                with kept as (insert into schema_state values ($1, $2) on conflict (name) do update set value = $2)
                select value from schema_state where name = $1
                """,
                [name, value]
            )
            .ValueAsync<string>(cancellation);

    private static Task<int> RunAsync(NpgsqlConnection connection, string sql, CancellationToken cancellation) =>
        connection.Command(sql, []).Unhurried().RunAsync(cancellation);
}
