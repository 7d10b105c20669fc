using Retention.Store.Content;

namespace Retention.Platform.Tests.Content;

/// <summary>One SeaweedFS for a class of tests, started by the first that needs it. Each has its own bucket.</summary>
public sealed class SharedS3 : IAsyncDisposable
{
    private RunningS3? running;

    /// <summary>Skips the calling test where SeaweedFS is not installed.</summary>
    public async Task<RunningS3> GetAsync()
    {
        RunningS3.SkipUnlessInstalled();
        if (running is null)
        {
            running = new RunningS3();
            await running.StartAsync();
        }
        return running;
    }

    public async Task<S3Settings> NewBucketAsync() =>
        S3Settings.Read((await GetAsync()).Variables(SharedServer.Unique("bucket")).GetValueOrDefault)!;

    public ValueTask DisposeAsync() => running?.DisposeAsync() ?? ValueTask.CompletedTask;
}
