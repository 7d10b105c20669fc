using System.Diagnostics;
using System.Text.Json;
using Retention.Cli.Terminal;
using Retention.Hosting.Database;
using Retention.Science;

namespace Retention.Cli.Remote;

/// <summary>The record that a running server writes in its user's folder, by which the other verbs find it.</summary>
internal sealed record LocalServer(Uri Url, string Data, int ProcessId, DateTimeOffset StartedAt)
{
    private static string RecordFolder => Path.Combine(DataFolder.Default, "servers");

    /// <summary>
    /// The running server that started last, if any runs. Where there was a choice of stores, it says which it took.
    /// </summary>
    public static LocalServer? Find()
    {
        var running = Running();
        var latest = running.MaxBy(server => server.StartedAt);
        if (running.Exists(server => server.Data != latest!.Data))
            Print.Warning(
                $"Several servers of yours are running. This uses the one started last, {latest!.Url}, "
                    + $"with its data in {latest.Data}."
            );
        return latest;
    }

    public static List<LocalServer> Running() =>
        Directory.Exists(RecordFolder)
            ? [.. Directory.GetFiles(RecordFolder, "*.json").Select(Read).OfType<LocalServer>()]
            : [];

    /// <summary>This process, as a server. The address is one that it listens on.</summary>
    public static LocalServer At(string url, string data)
    {
        var address = new UriBuilder(url.Replace("://0.0.0.0", "://127.0.0.1").Replace("://[::]", "://127.0.0.1"));
        using var self = Process.GetCurrentProcess();
        return new LocalServer(address.Uri, Path.GetFullPath(data), self.Id, self.StartTime);
    }

    public static void Withdraw()
    {
        if (Directory.Exists(RecordFolder))
            File.Delete(RecordPathOf(Environment.ProcessId));
    }

    public void Announce()
    {
        DataFolder.Create(DataFolder.Default);
        DataFolder.Create(RecordFolder);
        DataFolder.WriteSecret(RecordPathOf(ProcessId), JsonSerializer.Serialize(this, ResultJson.Options));
    }

    public string? ReadToken() =>
        Path.Combine(Data, "admin.token") is var path && File.Exists(path) ? File.ReadAllText(path).Trim() : null;

    private static string RecordPathOf(int processId) => Path.Combine(RecordFolder, $"{processId}.json");

    // A killed server leaves its record, and another program may then take its port. So the same process must still be
    // alive.
    private static LocalServer? Read(string note)
    {
        try
        {
            var server = JsonSerializer.Deserialize<LocalServer>(File.ReadAllBytes(note), ResultJson.Options)!;
            using var process = Process.GetProcessById(server.ProcessId);
            if (!process.HasExited && (process.StartTime - server.StartedAt).Duration() < TimeSpan.FromMinutes(1))
                return server;
        }
        catch (Exception gone)
            when (gone
                    is IOException
                        or JsonException
                        or ArgumentException
                        or InvalidOperationException
                        or System.ComponentModel.Win32Exception
            )
        {
            File.Delete(note);
        }
        return null;
    }
}
