using System.Security.Cryptography;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using Retention.Audit;
using Retention.Contracts.Audit;
using Retention.Contracts.Runs;
using Retention.Hosting.Audit;
using Retention.Hosting.Database;
using Retention.Processing;
using Retention.ReadModels.Audit;
using Retention.Store.Events;
using Retention.Verification;

namespace Retention.Benchmarks.Audit;

/// <summary>
/// A private PostgreSQL with simulated runs, each of four events and three small contents, and a checkpoint after every
/// 250 runs.
/// </summary>
internal sealed class SimulatedStore(DirectoryInfo folder, PrivatePostgres postgres) : IAsyncDisposable
{
    private const int EventsInRun = 4;
    private const int RunsInCheckpoint = 250;
    private const int ContentBytes = 1000;
    private const int Instruments = 10;

    private readonly ServiceProvider services = new ServiceCollection()
        .AddProcessing(postgres.ConnectionString)
        .AddSingleton(new AuditFolder(folder.FullName))
        .AddSingleton<ChangedStreamFinder>()
        .AddSingleton<CheckpointSigner>()
        .AddSingleton<StoreAudit>()
        .BuildServiceProvider();

    public static async Task<SimulatedStore> StartAsync(int events)
    {
        var folder = Directory.CreateTempSubdirectory("retention-benchmark-");
        var store = new SimulatedStore(folder, await PrivatePostgres.StartAsync(folder.FullName));
        await store.FillAsync(events / EventsInRun);
        return store;
    }

    public Task<Contracts.Audit.Verification> VerifyAsync()
    {
        var audit = services.GetRequiredService<AuditFolder>();
        return services
            .GetRequiredService<StoreAudit>()
            .VerifyAsync(AuditScope.Everything, audit.Read(1, audit.Count()).ToAsyncEnumerable(), null, new(), default);
    }

    public async ValueTask DisposeAsync()
    {
        await services.DisposeAsync();
        await postgres.DisposeAsync();
        folder.Delete(recursive: true);
    }

    private async Task FillAsync(int runs)
    {
        var eventStore = services.GetRequiredService<EventStore>();
        var database = services.GetRequiredService<NpgsqlDataSource>();
        await Schema.ApplyAsync(eventStore, database, default);
        foreach (var portion in Enumerable.Range(0, runs).Chunk(RunsInCheckpoint))
        {
            var unitOfWork = eventStore.Begin("analyst");
            string Content() => unitOfWork.StoreBytes(RandomNumberGenerator.GetBytes(ContentBytes));
            foreach (var number in portion)
            {
                var instrument = $"gc-{number % Instruments}";
                var file = new StoredFile($"{number}.csv", Content(), ContentBytes);
                unitOfWork.Start<Run>(
                    Run.IdOf(instrument, file.Hash, "0"),
                    new FileReceived(instrument, "local", file, "0", new Recipe()),
                    new RunAcquired("csv", "FID", "pA", 18_000, new(), null),
                    new PeaksIntegrated(Content(), 30, 1),
                    new RunIndexed(1, Content(), 1, 30, 0, null, null)
                );
            }
            await unitOfWork.TrySaveAsync();
            await services.GetRequiredService<CheckpointSigner>().TakeCheckpointAsync(default);
        }
        await using var settle = database.CreateCommand("vacuum analyze");
        settle.CommandTimeout = 0;
        await settle.ExecuteNonQueryAsync();
    }
}
