using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace Retention.Platform.Tests.Fleet;

internal sealed record Heard(string Path, IReadOnlyDictionary<string, string> Headers, byte[] Body, int Status);

/// <summary>
/// An HTTP server on loopback that keeps what is posted to it: the far end of a webhook, or of a telemetry exporter.
/// </summary>
internal sealed class Listener : IAsyncDisposable
{
    private readonly WebApplication app;

    private Listener()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls(Url);
        app = builder.Build();
        app.Run(async http =>
        {
            using var body = new MemoryStream();
            await http.Request.Body.CopyToAsync(body);
            http.Response.StatusCode = Status;
            Requests.Enqueue(
                new Heard(
                    http.Request.Path,
                    http.Request.Headers.ToDictionary(header => header.Key, header => $"{header.Value}"),
                    body.ToArray(),
                    http.Response.StatusCode
                )
            );
        });
    }

    public string Url { get; } = $"http://127.0.0.1:{Child.FreePort()}";

    /// <summary>What it answers.</summary>
    public int Status { get; set; } = 200;

    public ConcurrentQueue<Heard> Requests { get; } = [];

    public static async Task<Listener> StartAsync()
    {
        var listener = new Listener();
        await listener.app.StartAsync();
        return listener;
    }

    public async Task<Heard> HearAsync(Func<Heard, bool> wanted) =>
        (await Until.ValueAsync(() => Task.FromResult(Requests.FirstOrDefault(wanted)), heard => heard is not null))!;

    public ValueTask DisposeAsync() => app.DisposeAsync();
}
