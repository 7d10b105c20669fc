using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Retention.Testing;

/// <summary>A long-running process that a test started, with all that it has printed.</summary>
public sealed class Child : IAsyncDisposable
{
    private static readonly HashSet<int> PortsGiven = [];

    private readonly Process process;
    private readonly StringBuilder log = new();

    public Child(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        process = Process.Start(start)!;
        process.OutputDataReceived += Note;
        process.ErrorDataReceived += Note;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    public string Log
    {
        get
        {
            lock (log)
                return log.ToString();
        }
    }

    /// <summary>
    /// A free port on loopback, from below the range that the system hands out, so that it stays free while a server
    /// restarts.
    /// </summary>
    public static int FreePort()
    {
        while (true)
        {
            var port = Random.Shared.Next(10_000, 32_000);
            try
            {
                using var probe = new TcpListener(IPAddress.Loopback, port);
                probe.Start();
                lock (PortsGiven)
                {
                    if (PortsGiven.Add(port))
                        return port;
                }
            }
            catch (SocketException)
            {
                // Taken: try another.
            }
        }
    }

    /// <summary>Sends a signal, such as TERM or KILL, and gives the exit code that follows.</summary>
    public async Task<int> SignalAsync(string signal)
    {
        if (!process.HasExited)
            await Executable.RunAsync(
                new ProcessStartInfo("sh", ["-c", $"kill -{signal} {Id.ToString(CultureInfo.InvariantCulture)}"])
            );
        await Until.TrueAsync(() => Task.FromResult(process.HasExited));
        return process.ExitCode;
    }

    /// <summary>Kills it and all its descendants at once, as a power cut would.</summary>
    public async Task CrashAsync()
    {
        process.Kill(entireProcessTree: true);
        await process.WaitForExitAsync();
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            await SignalAsync("TERM");
        }
        finally
        {
            process.Kill(entireProcessTree: true);
            process.Dispose();
        }
    }

    private void Note(object sender, DataReceivedEventArgs line)
    {
        lock (log)
            log.AppendLine(line.Data);
    }
}
