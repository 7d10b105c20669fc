using System.Text;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Platform.Tests.Audit;
using Retention.Store.Content;

namespace Retention.Platform.Tests.Content;

internal static class Files
{
    /// <summary>The trace of <see cref="Traces.Sample"/>, and then empty lines until the file counts as large.</summary>
    public static byte[] LargeSample(int seed) =>
        [.. Traces.Sample(seed), .. Encoding.ASCII.GetBytes(new string('\n', ContentSource.LargeBytes))];

    /// <summary>Bytes that do not compress.</summary>
    public static byte[] Noise(int seed, int length)
    {
        var bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    /// <summary>Stores a file as a new run's, so that verification, export and backup have to deal with it.</summary>
    public static async Task<StoredFile> AddRunAsync(this OwnedStore store, string name, byte[] content)
    {
        var unitOfWork = store.EventStore.Begin("admin");
        var file = unitOfWork.StoreFile(new Formats.SourceFile(name, content));
        var model = (await store.EventStore.HistoryAsync(await store.FirstRunAsync()))[0].Entry.Event;
        unitOfWork.Start<Run>(Sha.Of(name)[..16], (FileReceived)model with { File = file });
        Assert.True(await unitOfWork.TrySaveAsync());
        return file;
    }

    public static Task<long> CountAsync(this OwnedStore store, string table, string hash) =>
        OwnerSql.ScalarAsync<long>(store.Database, $"select count(*) from {table} where hash = @0", hash);

    private static Task<string> FirstRunAsync(this OwnedStore store) =>
        OwnerSql.ScalarAsync<string>(
            store.Database,
            "select stream_id from mt_events where type = 'file-received' order by seq_id limit 1"
        );
}
