using Npgsql;
using Retention.Contracts.Audit;
using Retention.Hosting.Backup;
using Retention.Hosting.Database;
using Retention.Store.Content;

namespace Retention.Platform.Tests.Audit;

/// <summary>
/// A server that these tests start and own, with <see cref="Audit.Records"/>, and copies of its store to spoil.
/// </summary>
public sealed class OwnedServer : IAsyncLifetime
{
    public const string Collection = "Tests that own their database";

    private readonly TempFolder folder = new();

    // Checkpoints are taken when a test asks for one.
    public RunningServer Server { get; } = new() { Variables = { ["RETENTION_CHECKPOINT_SECONDS"] = "86400" } };

    internal Records Records { get; private set; } = null!;

    /// <summary>The server's own database, as its owner.</summary>
    internal string Database => PrivatePostgres.Running(Server.Data)!;

    public async ValueTask InitializeAsync()
    {
        await Server.StartAsync();
        Records = await Records.MakeAsync(Server.Admin);
        await Until.ValueAsync(
            () => OwnerSql.ScalarAsync<long>(Database, "select count(*) from outbox"),
            waiting => waiting == 0
        );
        await Server.Admin.PostAsync<CheckpointView>("audit/checkpoints", new { });
        await using (var backup = File.Create(folder.PathOf("backup.zip")))
            await StoreBackup.WriteAsync(Server.Data, null, backup, CancellationToken.None);
        var restored = await StoreRestore.RunAsync(
            folder.PathOf("backup.zip"),
            folder.PathOf("original"),
            await NewDatabaseAsync("original"),
            CancellationToken.None
        );
        Assert.Empty(restored.Verification.Findings);
    }

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        folder.Dispose();
    }

    /// <summary>A store of one test's own, in which a checkpoint holds every event.</summary>
    internal async Task<OwnedStore> CopyAsync(S3Settings? s3 = null)
    {
        var name = SharedServer.Unique("copy");
        foreach (var file in Directory.GetFiles(folder.PathOf("original"), "*", SearchOption.AllDirectories))
            folder.Write(
                Path.Combine(name, Path.GetRelativePath(folder.PathOf("original"), file)),
                File.ReadAllBytes(file)
            );
        var store = new OwnedStore(folder.PathOf(name), await NewDatabaseAsync(name, "original"), s3);
        await store.CheckpointAsync();
        return store;
    }

    internal async Task<string> NewDatabaseAsync(string name, string template = "template0")
    {
        await OwnerSql.RunAsync(Database, $"create database \"{name}\" template {template}");
        return new NpgsqlConnectionStringBuilder(Database) { Database = name }.ConnectionString;
    }
}

[CollectionDefinition(OwnedServer.Collection)]
public sealed class OwnedServerUsers : ICollectionFixture<OwnedServer>;
