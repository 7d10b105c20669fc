using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Retention.Science;

namespace Retention.Hosting.Database;

/// <summary>One installed copy of a program.</summary>
/// <param name="Version">PostgreSQL's major version.</param>
internal sealed record PostgresProgram(string Path, int Version);

/// <summary>Finds PostgreSQL's programs, of the major version that a data folder or a server needs.</summary>
internal static partial class PostgresPrograms
{
    /// <summary>The schema uses <c>create or replace trigger</c>, which came with this version.</summary>
    public const int MinVersion = 14;

    private const string Variable = "RETENTION_POSTGRES_BIN";

    private static string? GivenFolder =>
        Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } given ? given : null;

    /// <summary>The folder of the server's programs for a new cluster.</summary>
    public static string ForNewCluster() =>
        Path.GetDirectoryName(Servers().FirstOrDefault(server => server.Version >= MinVersion)?.Path)
        ?? throw new InputException(
            $"PostgreSQL was not found. Install version {MinVersion} or later (on Debian and Ubuntu: "
                + $"sudo apt-get install postgresql), name the folder of its programs in {Variable}, "
                + "or give a running server with --database."
        );

    /// <summary>The folder of the server's programs for a cluster, which only its own major version can open.</summary>
    public static string ForCluster(string cluster, int version)
    {
        if (Servers().FirstOrDefault(server => server.Version == version) is { } own)
            return Path.GetDirectoryName(own.Path)!;
        var others = Servers().Select(server => server.Version).Distinct().ToList();
        var where = GivenFolder is null ? "this machine has" : $"{Variable} names";
        var upgrade = others.Any(other => other > version)
            ? $" To upgrade to {others.Max()}, run 'retention backup' with {version}, and then 'retention restore' "
                + $"into an empty folder with {others.Max()}."
            : "";
        throw new InputException(
            $"it was made by PostgreSQL {version}, and no other major version can open it, but {where} "
                + $"{(others.Count == 0 ? "none" : $"only {string.Join(" and ", others)}")}. Install version {version} "
                + $"(on Debian and Ubuntu: sudo apt-get install postgresql-{version}), or name the folder of its "
                + $"programs in {Variable}.{upgrade}",
            cluster
        );
    }

    /// <summary>A client such as pg_dump: of the given major version or, failing that, of the next later one.</summary>
    /// <param name="why">For the message: "the database is PostgreSQL 16".</param>
    public static PostgresProgram Client(string program, int version, string why)
    {
        string[] given = GivenFolder is null ? [] : [GivenFolder];
        return Choose(program, [.. Installed(program, given.Concat(UsualFolders()))], version, why);
    }

    internal static PostgresProgram Choose(string program, List<PostgresProgram> installed, int version, string why)
    {
        if (installed.Where(copy => copy.Version >= version).MinBy(copy => copy.Version) is { } fitting)
            return fitting;
        var found = installed.Count == 0 ? "none" : $"only version {installed.Max(copy => copy.Version)}";
        throw new InputException(
            $"This needs {program} {version}, since {why}, but this machine has {found}. Install it (on Debian and "
                + $"Ubuntu: sudo apt-get install postgresql-client-{version}), or name its folder in {Variable}."
        );
    }

    private static IEnumerable<PostgresProgram> Servers() =>
        Installed("pg_ctl", GivenFolder is null ? UsualFolders() : [GivenFolder]);

    // Debian's, Windows' and Red Hat's folders, the newest first, and then the PATH.
    private static IEnumerable<string> UsualFolders()
    {
        (string Root, string Pattern)[] places =
        [
            ("/usr/lib/postgresql", "*"),
            (Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles), "PostgreSQL"), "*"),
            ("/usr", "pgsql-*"),
        ];
        return places
            .Where(place => Path.IsPathRooted(place.Root) && Directory.Exists(place.Root))
            .SelectMany(place => Directory.GetDirectories(place.Root, place.Pattern))
            .OrderByDescending(folder => FirstNumberIn(Path.GetFileName(folder)))
            .Select(folder => Path.Combine(folder, "bin"))
            .Concat(
                (Environment.GetEnvironmentVariable("PATH") ?? "").Split(
                    Path.PathSeparator,
                    StringSplitOptions.RemoveEmptyEntries
                )
            );
    }

    private static IEnumerable<PostgresProgram> Installed(string program, IEnumerable<string> folders) =>
        folders
            .Select(folder =>
                Path.GetFullPath(Path.Combine(folder, OperatingSystem.IsWindows() ? $"{program}.exe" : program))
            )
            .Where(File.Exists)
            .Select(Identify)
            .OfType<PostgresProgram>();

    // It prints a line such as "pg_dump (PostgreSQL) 16.4". Null if it does not run.
    private static PostgresProgram? Identify(string path)
    {
        try
        {
            var start = new ProcessStartInfo(path, "--version")
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            };
            using var process = Process.Start(start)!;
            var line = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return FirstNumberIn(line) is { } version ? new PostgresProgram(path, version) : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    private static int? FirstNumberIn(string text) =>
        Number().Match(text) is { Success: true } found ? int.Parse(found.Value, CultureInfo.InvariantCulture) : null;

    [GeneratedRegex("[0-9]{1,3}")]
    private static partial Regex Number();
}
