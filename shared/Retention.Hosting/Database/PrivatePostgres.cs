using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using Npgsql;
using Retention.Science;

namespace Retention.Hosting.Database;

/// <summary>
/// A PostgreSQL server in the data folder. It listens on loopback and admits only those who can read its password
/// there.
/// </summary>
public sealed class PrivatePostgres : IAsyncDisposable
{
    private const string User = "retention";

    private readonly PostgresTools tools;
    private readonly string cluster;
    private Process? watchdog;

    private PrivatePostgres(string dataFolder, int port)
    {
        cluster = ClusterIn(dataFolder);
        tools = new PostgresTools(cluster, PostgresPrograms.ForCluster(cluster, VersionOf(cluster)));
        ConnectionString = ConnectionTo(dataFolder, port);
    }

    public string ConnectionString { get; }

    /// <summary>Starts the server of a data folder that the caller has locked, creating it the first time.</summary>
    public static async Task<PrivatePostgres> StartAsync(string dataFolder)
    {
        if (!Directory.Exists(ClusterIn(dataFolder)))
            await CreateAsync(dataFolder);
        var port = Ports.Free(IPAddress.Loopback);
        var server = new PrivatePostgres(dataFolder, port);
        // One that a crash left running is still ours, but on another port.
        await server.StopAsync();
        await server.EnableChecksumsAsync();
        var log = Path.Combine(server.tools.Cluster, "server.log");
        try
        {
            await server.tools.RunAsync(
                "pg_ctl",
                [
                    "start",
                    "-w",
                    "-t",
                    "600",
                    "-D",
                    server.tools.Cluster,
                    "-l",
                    log,
                    "-o",
                    $"-p {port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c "
                        + "max_connections=200 -c jit=off",
                ]
            );
        }
        catch (InputException fault)
        {
            throw new InputException($"{fault.Cause} Its log is {Path.Combine(server.cluster, "server.log")}.");
        }
        server.Watch();
        return server;
    }

    /// <summary>The connection string of the server that is running in a data folder; null if none is.</summary>
    public static string? Running(string dataFolder) =>
        Postmaster(ClusterIn(dataFolder)) is var (_, port) ? ConnectionTo(dataFolder, port) : null;

    public async ValueTask DisposeAsync()
    {
        watchdog?.Kill();
        watchdog?.Dispose();
        await StopAsync();
    }

    private static string ClusterIn(string dataFolder) => Path.Combine(dataFolder, "postgres");

    private static int VersionOf(string cluster)
    {
        var file = Path.Combine(cluster, "PG_VERSION");
        if (File.Exists(file) && int.TryParse(File.ReadAllText(file), CultureInfo.InvariantCulture, out var version))
            return version;
        throw new InputException("it is missing or damaged, so the database cannot be opened. Restore a backup.", file);
    }

    private static string PasswordIn(string dataFolder) => Path.Combine(dataFolder, "postgres.password");

    private static string ConnectionTo(string dataFolder, int port) =>
        new NpgsqlConnectionStringBuilder
        {
            Host = "127.0.0.1",
            Port = port,
            Database = "postgres",
            Username = User,
            Password = File.ReadAllText(PasswordIn(dataFolder)).Trim(),
        }.ConnectionString;

    // Made under another name, so that a first start that is cut short leaves nothing half done.
    private static async Task CreateAsync(string dataFolder)
    {
        var draft = ClusterIn(dataFolder) + ".new";
        var tools = new PostgresTools(draft, PostgresPrograms.ForNewCluster());
        if (Directory.Exists(draft))
            Directory.Delete(draft, recursive: true);
        DataFolder.Create(draft);
        await tools.OwnAsync();
        var password = RandomNumberGenerator.GetHexString(48, lowercase: true);
        DataFolder.WriteSecret(PasswordIn(dataFolder), password);
        await tools.RunAsync(
            "initdb",
            ["-D", tools.Cluster, "-U", User, "-A", "trust", "-E", "UTF8", "--locale=C", "--data-checksums"]
        );
        // The password is set with no server listening, and over standard input so that no list of processes shows it.
        await tools.RunAsync(
            "postgres",
            ["--single", "-D", tools.Cluster, "postgres"],
            $"alter role {User} password '{password}'\n"
        );
        await File.WriteAllTextAsync(
            Path.Combine(draft, "pg_hba.conf"),
            $"host all {User} 127.0.0.1/32 scram-sha-256\n"
        );
        Directory.Move(draft, ClusterIn(dataFolder));
    }

    // After a reboot another program may have the id in the file, so its name and the time of its start must agree too.
    private static (int Id, int Port)? Postmaster(string cluster)
    {
        try
        {
            var lines = File.ReadAllLines(Path.Combine(cluster, "postmaster.pid"));
            using var process = Process.GetProcessById(int.Parse(lines[0], CultureInfo.InvariantCulture));
            var started = DateTimeOffset.FromUnixTimeSeconds(long.Parse(lines[2], CultureInfo.InvariantCulture));
            return process.ProcessName == "postgres" && (process.StartTime - started).Duration() < TimeSpan.FromHours(1)
                ? (process.Id, int.Parse(lines[3], CultureInfo.InvariantCulture))
                : null;
        }
        catch (Exception gone)
            when (gone is IOException or ArgumentException or InvalidOperationException or IndexOutOfRangeException)
        {
            return null;
        }
    }

    // For a database that was made without them. It can be interrupted without harm.
    private async Task EnableChecksumsAsync()
    {
        try
        {
            await tools.RunAsync("pg_checksums", ["--enable", "-D", tools.Cluster]);
        }
        catch (Exception refusal) when (refusal is InputException or System.ComponentModel.Win32Exception)
        {
            // They are on already, or the server must first recover from a crash, and the next start enables them.
        }
    }

    private async Task StopAsync()
    {
        if (Postmaster(cluster) is null)
            return;
        try
        {
            await tools.RunAsync("pg_ctl", ["stop", "-w", "-m", "fast", "-D", tools.Cluster]);
        }
        catch (InputException) when (Postmaster(cluster) is null)
        {
            // It was already on its way down.
        }
    }

    // If this process is killed, its end of the pipe closes, and the shell that waits on the other end stops the
    // server.
    private void Watch()
    {
        if (!OperatingSystem.IsWindows() && Postmaster(cluster) is var (id, _))
        {
            watchdog = Process.Start(
                new ProcessStartInfo("sh", ["-c", $"trap '' INT TERM HUP; read _; kill -INT {id} 2>/dev/null"])
                {
                    RedirectStandardInput = true,
                }
            );
        }
    }
}
