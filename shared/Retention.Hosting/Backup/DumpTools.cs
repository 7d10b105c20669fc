using System.ComponentModel;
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
internal static class DumpTools
{
    /// <summary>Writes the database as it stands at one moment, while others go on writing to it.</summary>
    public static Task DumpAsync(
        string database,
        string[] tablesApart,
        Stream output,
        CancellationToken cancellationToken
    ) =>
        // A restored copy that knew the members of the cluster would try to join the original.
        RunAsync(
            "pg_dump",
            [
                "--format=custom",
                "--no-privileges",
                "--exclude-table-data=cluster_silos",
                .. tablesApart.Select(table => $"--exclude-table-data={table}"),
            ],
            database,
            Stream.Null,
            output,
            cancellationToken
        );

    public static Task RestoreAsync(string database, Stream input, CancellationToken cancellationToken) =>
        RunAsync(
            "pg_restore",
            ["--single-transaction", "--no-owner", "--no-privileges", "--no-comments", "--dbname="],
            database,
            input,
            Stream.Null,
            cancellationToken
        );

    private static async Task RunAsync(
        string program,
        string[] arguments,
        string database,
        Stream input,
        Stream output,
        CancellationToken cancellationToken
    )
    {
        using var process = Start(
            program,
            ["--no-password", .. arguments],
            new NpgsqlConnectionStringBuilder(database)
        );
        try
        {
            var error = process.StandardError.ReadToEndAsync(cancellationToken);
            var feeding = FeedAsync(process, input, cancellationToken);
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

    private static async Task FeedAsync(Process process, Stream input, CancellationToken cancellationToken)
    {
        try
        {
            await using var pipe = process.StandardInput.BaseStream;
            await input.CopyToAsync(pipe, cancellationToken);
        }
        catch (IOException)
        {
            // The program stopped reading. Its exit code and message say why.
        }
    }

    private static Process Start(string program, string[] arguments, NpgsqlConnectionStringBuilder database)
    {
        var start = new ProcessStartInfo(Find(program), arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        (string Name, string? Value)[] variables =
        [
            ("PGHOST", database.Host),
            ("PGPORT", database.Port.ToString(CultureInfo.InvariantCulture)),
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
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw new InputException(
                $"PostgreSQL's {program} was not found. Install its client programs (on Debian and Ubuntu: "
                    + "sudo apt-get install postgresql-client)."
            );
        }
    }

    // A machine of a fleet may have the client programs and no server.
    private static string Find(string program)
    {
        try
        {
            return Path.Combine(PrivatePostgres.Programs(), program);
        }
        catch (InputException)
        {
            return program;
        }
    }
}
