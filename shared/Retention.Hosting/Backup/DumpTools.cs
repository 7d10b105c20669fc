using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Npgsql;
using Retention.Hosting.Database;
using Retention.Science;

namespace Retention.Hosting.Backup;

/// <summary>
/// Runs PostgreSQL's pg_dump and pg_restore. The password goes by the environment, so that no list of processes shows
/// it.
/// </summary>
public static class DumpTools
{
    // A dump starts with PGDMP and the two numbers of its format's version.
    private const int HeaderLength = 7;

    /// <summary>Writes the database as it stands at one moment, while others go on writing to it.</summary>
    public static async Task DumpAsync(
        string database,
        string[] tablesApart,
        Stream output,
        CancellationToken cancellationToken
    )
    {
        var server = await ReachAsync(database, cancellationToken);
        // A restored copy that knew the members of the cluster would try to join the original.
        string[] arguments =
        [
            "--format=custom",
            "--no-privileges",
            "--exclude-table-data=cluster_silos",
            .. tablesApart.Select(table => $"--exclude-table-data={table}"),
        ];
        using var process = Start(DumpProgramFor(server), arguments, database, server);
        await FinishAsync("pg_dump", process, [], Stream.Null, output, cancellationToken);
    }

    public static async Task RestoreAsync(string database, Stream input, CancellationToken cancellationToken)
    {
        var server = await ReachAsync(database, cancellationToken);
        server.RequireUsable();
        var header = new byte[HeaderLength];
        header = header[..await input.ReadAtLeastAsync(header, HeaderLength, false, cancellationToken)];
        var written = EarliestReaderOf(header);
        var program =
            written > server.Version
                ? PostgresPrograms.Client(
                    "pg_restore",
                    written,
                    $"the backup was written by pg_dump {written} or later"
                )
                : PostgresPrograms.Client("pg_restore", server.Version, Describe(server));
        string[] arguments = ["--single-transaction", "--no-owner", "--no-privileges", "--no-comments", "--dbname="];
        using var process = Start(program, arguments, database, server);
        try
        {
            await FinishAsync("pg_restore", process, header, input, Stream.Null, cancellationToken);
        }
        catch (InputException fault) when (program.Version > server.Version)
        {
            var remedy =
                written > server.Version
                    ? "No earlier one reads this backup, so restore it"
                    : $"Install pg_restore {server.Version}, or restore the backup";
            throw new InputException(
                $"{fault.Cause}\nThat was pg_restore {program.Version}, and {Describe(server)}. {remedy} "
                    + $"into PostgreSQL {program.Version} or later."
            );
        }
    }

    /// <summary>What the operator should know of a backup of this database.</summary>
    public static async Task<List<string>> WarningsAsync(string database, CancellationToken cancellationToken)
    {
        var server = await ReachAsync(database, cancellationToken);
        var warnings = server.Warnings(preparesStatements: false).ToList();
        if (DumpProgramFor(server).Version is var used && used > server.Version)
            warnings.Add(
                $"This machine lacks pg_dump {server.Version}, the database's version, so version {used} wrote the backup. "
                    + $"Restoring it may need PostgreSQL {used} or later."
            );
        return warnings;
    }

    /// <summary>The earliest supported PostgreSQL whose pg_restore reads a dump with this header.</summary>
    internal static int EarliestReaderOf(ReadOnlySpan<byte> header) =>
        header switch
        {
            [.., 1, 15] => 16,
            [.., 1, >= 16] => 17,
            _ => PostgresPrograms.MinVersion,
        };

    private static string Describe(DatabaseServer server) => $"the database is PostgreSQL {server.Version}";

    private static PostgresProgram DumpProgramFor(DatabaseServer server) =>
        PostgresPrograms.Client("pg_dump", server.Version, Describe(server));

    // Both programs empty their session's search_path, and a pooler would hand that session to the running services.
    private static async Task<DatabaseServer> ReachAsync(string database, CancellationToken cancellationToken)
    {
        var server = await DatabaseServer.ReadAsync(database, cancellationToken);
        if (server.IsPooledByTransaction)
            throw new InputException(
                $"{server.Host}:{server.Port} is a pooler in transaction mode, such as PgBouncer, and a backup or a "
                    + "restore would spoil the sessions that it shares. Give --database the address of PostgreSQL itself."
            );
        return server;
    }

    /// <param name="header">What has been read from the input already.</param>
    private static async Task FinishAsync(
        string program,
        Process process,
        byte[] header,
        Stream input,
        Stream output,
        CancellationToken cancellationToken
    )
    {
        try
        {
            var error = process.StandardError.ReadToEndAsync(cancellationToken);
            var feeding = FeedAsync(process, header, input, cancellationToken);
            await process.StandardOutput.BaseStream.CopyToAsync(output, cancellationToken);
            await feeding;
            await process.WaitForExitAsync(cancellationToken);
            if (process.ExitCode != 0)
                throw new InputException($"PostgreSQL's {program} failed: {(await error).Trim()}");
        }
        finally
        {
            process.Kill();
        }
    }

    private static async Task FeedAsync(
        Process process,
        byte[] header,
        Stream input,
        CancellationToken cancellationToken
    )
    {
        try
        {
            await using var pipe = process.StandardInput.BaseStream;
            await pipe.WriteAsync(header, cancellationToken);
            await input.CopyToAsync(pipe, cancellationToken);
        }
        catch (IOException)
        {
            // The program stopped reading. Its exit code and message say why.
        }
    }

    // The program is sent to the very host that Npgsql has chosen, since it reads lists of hosts in another way.
    private static Process Start(
        PostgresProgram program,
        string[] arguments,
        string connectionString,
        DatabaseServer server
    )
    {
        var database = new NpgsqlConnectionStringBuilder(connectionString);
        var start = new ProcessStartInfo(program.Path, ["--no-password", .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        (string Name, string? Value)[] variables =
        [
            ("PGHOST", server.Host),
            ("PGPORT", server.Port.ToString(CultureInfo.InvariantCulture)),
            ("PGDATABASE", database.Database),
            ("PGUSER", database.Username),
            ("PGPASSWORD", database.Password),
            ("PGPASSFILE", database.Passfile),
            ("PGSSLMODE", JsonNamingPolicy.KebabCaseLower.ConvertName(database.SslMode.ToString())),
            ("PGSSLROOTCERT", database.RootCertificate),
            ("PGSSLCERT", database.SslCertificate),
            ("PGSSLKEY", database.SslKey),
            ("LC_ALL", "C"),
        ];
        foreach (var (name, value) in variables.Where(variable => variable.Value is not null))
            start.Environment[name] = value;
        return Process.Start(start)!;
    }
}
