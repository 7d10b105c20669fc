using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using Retention.Hosting.Backup;
using Retention.Processing;
using Retention.Science;
using Retention.Store;
using Retention.Store.Content;

namespace Retention.Hosting.Database;

/// <summary>Direct access to a store for an operator's command, whether its server is running or not.</summary>
public sealed class StoreConnection : IAsyncDisposable
{
    private DataFolder? held;
    private PrivatePostgres? postgres;
    private ServiceProvider? services;

    private StoreConnection() { }

    public string ConnectionString { get; private set; } = "";

    public NpgsqlDataSource Database => services!.GetRequiredService<NpgsqlDataSource>();

    public ContentStore Contents => services!.GetRequiredService<ContentStore>();

    /// <param name="database">Null for the folder's private server, which is started if need be.</param>
    public static async Task<StoreConnection> OpenAsync(string dataFolder, string? database, S3Settings? s3)
    {
        if (database is null && !Directory.Exists(Path.Combine(dataFolder, "postgres")))
            throw NoStore(dataFolder);
        var store = new StoreConnection();
        try
        {
            database = database is null ? PrivatePostgres.Running(dataFolder) : StoreBackup.Checked(database);
            if (database is null)
            {
                store.held = DataFolder.Lock(dataFolder);
                store.postgres = await PrivatePostgres.StartAsync(store.held.Path);
            }
            store.ConnectionString = database ?? store.postgres!.ConnectionString;
            store.services = new ServiceCollection()
                .AddProcessing(store.ConnectionString)
                .AddS3(s3)
                .BuildServiceProvider();
            await using var connection = await store.Database.OpenConnectionAsync();
            return store;
        }
        catch (Exception fault)
        {
            await store.DisposeAsync();
            if (fault is not NpgsqlException)
                throw;
            throw DatabaseServer.Unusable(fault);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (services is not null)
            await services.DisposeAsync();
        if (postgres is not null)
            await postgres.DisposeAsync();
        held?.Dispose();
    }

    internal static InputException NoStore(string dataFolder) =>
        new(
            "it holds no store. Name the server's folder with --data and, "
                + "unless its PostgreSQL is the private one, give --database.",
            dataFolder
        );
}
