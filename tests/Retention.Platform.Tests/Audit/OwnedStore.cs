using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using Retention.Audit;
using Retention.Contracts.Audit;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Hosting.Audit;
using Retention.Processing;
using Retention.ReadModels.Audit;
using Retention.Store;
using Retention.Store.Content;
using Retention.Store.Events;
using Retention.Verification;
using Retention.Verification.Checks;

namespace Retention.Platform.Tests.Audit;

/// <summary>A store with no server, for a test that acts as the owner of its database.</summary>
internal sealed class OwnedStore(string dataFolder, string database, S3Settings? s3 = null) : IAsyncDisposable
{
    private readonly ServiceProvider services = new ServiceCollection()
        .AddProcessing(database)
        .AddS3(s3)
        .AddSingleton(new AuditFolder(dataFolder))
        .AddSingleton<ChangedStreamFinder>()
        .AddLogging()
        .AddSingleton<LossFinder>()
        .AddSingleton<LossRecorder>()
        .AddSingleton<CheckpointSigner>()
        .AddSingleton<StoreAudit>()
        .BuildServiceProvider();

    public string DataFolder => dataFolder;

    public string Database => database;

    public EventStore EventStore => Get<EventStore>();

    public AuditFolder Folder => Get<AuditFolder>();

    public T Get<T>()
        where T : notnull => services.GetRequiredService<T>();

    public Task<ChainState> CheckpointAsync() => Get<CheckpointSigner>().TakeCheckpointAsync(default);

    /// <summary>Signs an event in this copy of the database. Until then, its latest events could be lost in a restore.</summary>
    public async Task SignInThisCopyAsync()
    {
        await AppendAsync<Laboratory>("copy", "admin", new SiteAdded("copy"));
        await CheckpointAsync();
    }

    public Task<ChainState> RotateAsync(bool afresh = false) =>
        Get<CheckpointSigner>().AdoptKeyAsync(new AdoptKey("admin", "It is due.", afresh), default);

    public Task<Contracts.Audit.Verification> VerifyAsync(VerifyOptions? options = null, AuditScope? scope = null) =>
        Get<StoreAudit>().VerifyAsync(scope ?? AuditScope.Everything, Checkpoints(), null, options ?? new(), default);

    public async Task<byte[]> ExportAsync(AuditScope scope)
    {
        var chain = await CheckpointAsync();
        using var archive = new MemoryStream();
        await Get<StoreAudit>()
            .ExportAsync(
                archive,
                scope,
                Checkpoints(),
                new PublicKey(chain.Key!),
                members =>
                    Get<CheckpointSigner>().SignAsync(new("auditor", scope, chain.Checkpoints, members), default),
                default
            );
        return archive.ToArray();
    }

    public Task TamperAsync(string sql, params object[] values) =>
        OwnerSql.RunAsync(database, OwnerSql.Unguarded + sql, values);

    /// <summary>
    /// Changes a stream's entries as a careful forger would: with every hash, copy and read model made to fit.
    /// </summary>
    public async Task RewriteAsync(string stream, Func<Entry, Entry> change)
    {
        string? previous = null;
        foreach (var (original, _) in await EventStore.HistoryAsync(stream))
        {
            var entry = change(original) with { Previous = previous };
            var envelope = Encoding.UTF8.GetString(entry.Seal());
            previous = Sha.Of(envelope);
            await TamperAsync(
                """
                update mt_events set data = @0::jsonb -> 'payload', headers = headers || jsonb_build_object('envelope', @0, 'hash', @1, 'actor', @2, 'at', @3)
                where stream_id = @4 and version = @5
                """,
                envelope,
                previous,
                entry.Actor,
                entry.At.UtcDateTime.ToString("O"),
                stream,
                entry.Version
            );
        }
        await RebuildAsync();
    }

    public Task RebuildAsync() => Rebuild.AllAsync(EventStore, Get<NpgsqlDataSource>(), default);

    public async Task AppendAsync<T>(string id, string actor, params DomainEvent[] events)
        where T : StreamState, IStream<T> => await EventStore.UpdateAsync<T>(id, actor, _ => events);

    public ValueTask DisposeAsync() => services.DisposeAsync();

    private IAsyncEnumerable<string> Checkpoints() => Folder.Read(1, Folder.Count()).ToAsyncEnumerable();
}

internal static class Outcomes
{
    /// <summary>That this is the first finding, and the only kind of finding.</summary>
    public static void Shows(this Contracts.Audit.Verification outcome, AuditCheck check, string place, string cause)
    {
        Assert.False(outcome.Intact);
        Assert.All(outcome.Findings, finding => Assert.Equal(check, finding.Check));
        Assert.Equal(place, outcome.Findings[0].Place);
        Assert.Contains(cause, outcome.Findings[0].Cause);
    }
}
