using System.Diagnostics;
using System.Globalization;
using Retention.Science;

namespace Retention.Hosting.Database;

/// <summary>Finds and runs PostgreSQL's own programs on one cluster.</summary>
internal sealed class PostgresTools(string cluster, string? wantedVersion)
{
    private const string Account = "postgres";

    // PostgreSQL refuses to run as root, and its own account may not enter root's folders. So it is handed the cluster
    // already open.
    private const string OpenCluster = "/proc/self/fd/9";

    private readonly string folder = Find(wantedVersion);

    private static bool AsRoot => OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess;

    /// <summary>The cluster's folder, as the programs must be told it.</summary>
    public string Cluster => AsRoot ? OpenCluster : cluster;

    /// <summary>
    /// The folder with PostgreSQL's programs: of the given major version if that is installed, else of the newest.
    /// </summary>
    public static string Find(string? version)
    {
        var program = OperatingSystem.IsWindows() ? "pg_ctl.exe" : "pg_ctl";
        string[] roots =
        [
            "/usr/lib/postgresql",
            Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles), "PostgreSQL"),
        ];
        var installed = roots
            .Where(root => Path.IsPathRooted(root) && Directory.Exists(root))
            .SelectMany(Directory.GetDirectories)
            .OrderByDescending(path => Path.GetFileName(path) == version)
            .ThenByDescending(path =>
                double.TryParse(Path.GetFileName(path), CultureInfo.InvariantCulture, out var major) ? major : 0
            )
            .Select(path => Path.Combine(path, "bin"))
            .Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator));
        var candidates = Environment.GetEnvironmentVariable("RETENTION_POSTGRES_BIN") is { Length: > 0 } given
            ? [given]
            : installed;
        return candidates.FirstOrDefault(path => File.Exists(Path.Combine(path, program)))
            ?? throw new InputException(
                "PostgreSQL was not found. Install version 14 or later (on Debian and Ubuntu: "
                    + "sudo apt-get install postgresql), "
                    + "name the folder of its programs in RETENTION_POSTGRES_BIN, "
                    + "or give a running server with --database."
            );
    }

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
        var (_, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.StandardInput.WriteAsync(input);
        process.StandardInput.Close();
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
            throw new InputException($"PostgreSQL's {program} failed: {(await error).Trim()}");
    }
}
