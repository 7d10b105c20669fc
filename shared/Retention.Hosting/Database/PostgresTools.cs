using System.Diagnostics;
using Retention.Science;

namespace Retention.Hosting.Database;

/// <summary>Runs PostgreSQL's own programs on one cluster.</summary>
/// <param name="folder">Where the programs are.</param>
internal sealed class PostgresTools(string cluster, string folder)
{
    private const string Account = "postgres";

    // PostgreSQL refuses to run as root, and its own account may not enter root's folders. So it is handed the cluster
    // already open.
    private const string OpenCluster = "/proc/self/fd/9";

    private static bool AsRoot => OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess;

    /// <summary>The cluster's folder, as the programs must be told it.</summary>
    public string Cluster => AsRoot ? OpenCluster : cluster;

    /// <summary>Gives the cluster's files to the account that the server runs as.</summary>
    public async Task OwnAsync()
    {
        if (AsRoot)
            await RunAsync(new ProcessStartInfo("chown", ["-R", Account, "--", cluster]), "chown", "");
    }

    public Task RunAsync(string program, string[] arguments, string input = "")
    {
        var path = Path.Combine(folder, program);
        var start = AsRoot
            ? new ProcessStartInfo(
                "sh",
                ["-c", $"exec 9<\"$0\" && cd / && exec runuser -u {Account} -- \"$@\"", cluster, path, .. arguments]
            )
            : new ProcessStartInfo(path, arguments);
        return RunAsync(start, program, input);
    }

    private static async Task RunAsync(ProcessStartInfo start, string program, string input)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.Environment["LC_ALL"] = "C";
        // The C library would hand a trace's buffers back to the system after each statement, and fault them in again
        // for the next.
        start.Environment["GLIBC_TUNABLES"] = "glibc.malloc.mmap_threshold=4194304:glibc.malloc.trim_threshold=8388608";
        using var process = Process.Start(start)!;
        // The output is not used, but a full pipe would block the program.
        _ = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        await process.StandardInput.WriteAsync(input);
        process.StandardInput.Close();
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
            throw new InputException($"PostgreSQL's {program} failed: {(await error).Trim()}");
    }
}
