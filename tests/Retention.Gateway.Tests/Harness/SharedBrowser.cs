[assembly: AssemblyFixture(typeof(SharedBrowser))]

namespace Retention.Gateway.Tests.Harness;

/// <summary>One Chromium for all tests, in which each person has cookies of their own.</summary>
public sealed class SharedBrowser : IAsyncDisposable
{
    private readonly Lazy<Task<Chromium>> chromium = new(Chromium.StartAsync);

    public SharedBrowser() => SetDefaultExpectTimeout(Chromium.PatienceMs);

    public async ValueTask DisposeAsync()
    {
        if (chromium.IsValueCreated)
            await (await chromium.Value).DisposeAsync();
    }

    internal async Task<Visitor> OpenAsync(ApiCaller api) =>
        new(await (await chromium.Value).OpenAsync(api), api.Server);
}
