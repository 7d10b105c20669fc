using System.CommandLine;
using Retention.Cli.Local.Analyze;
using Retention.Cli.Terminal;
using Retention.Science;
using Retention.Science.Methods;

namespace Retention.Cli.Remote.Runs;

/// <summary>A folder, and the flags that say which of its files are runs and which of those are ladders.</summary>
internal sealed class FolderOptions(string description)
{
    private static readonly string[] UsualLadders = ["*ladder*", "*alkanes*"];

    private readonly Argument<string> folder = new("FOLDER") { Description = description };
    private readonly Option<string[]> ladders = PatternOption(
        "--ladders",
        $"Runs with such names are ladders. Default: {string.Join(" and ", UsualLadders)}."
    );
    private readonly Option<string[]> include = PatternOption("--include", "Take only runs with such names.");
    private readonly Option<string[]> exclude = PatternOption("--exclude", "Leave files and folders with such names.");

    /// <summary>
    /// The patterns that were given, or else the usual ones. Those are only a guess, so they count only where the
    /// method numbers a ladder.
    /// </summary>
    public static IReadOnlyList<string> LadderPatterns(IReadOnlyList<string> given, Method method)
    {
        if (given.Count > 0)
            return given;
        return method.Indexing.DescribesLadder() ? UsualLadders : [];
    }

    public void AddTo(Command command)
    {
        command.Add(folder);
        command.AddAll(ladders, include, exclude);
    }

    /// <summary>The folder's full path, whether or not it is there.</summary>
    public string FullPath(ParseResult call) =>
        call.GetRequiredValue(folder) is var path && !string.IsNullOrWhiteSpace(path)
            ? Normalise(path)
            : throw new InputException("there is no such folder.", path);

    /// <summary>The folder's full path.</summary>
    /// <exception cref="InputException">It is not there.</exception>
    public string Root(ParseResult call) =>
        call.GetRequiredValue(folder) is var path && Directory.Exists(path)
            ? Normalise(path)
            : throw new InputException(
                File.Exists(path) ? "this is a file. Send it with 'retention submit'." : "there is no such folder.",
                path
            );

    public IReadOnlyList<string> Ladders(ParseResult call) => call.GetValue(ladders) ?? [];

    public (string[] Include, string[] Exclude) Patterns(ParseResult call) =>
        (call.GetValue(include) ?? [], call.GetValue(exclude) ?? []);

    /// <summary>The runs in the folder, which need not be there yet.</summary>
    /// <remarks>The method's files, the sequence table and the other paths may lie in it, and are no runs.</remarks>
    public RunFolder Read(ParseResult call, MethodOptions method, string[]? others = null, string? table = null)
    {
        string?[] own =
        [
            .. others ?? [],
            method.MethodName(call),
            method.LadderName(call),
            .. method.LibraryNames(call),
        ];
        string[] tables = table is null ? [] : [Path.GetFileName(table)];
        return new RunFolder(
            FullPath(call),
            call.GetValue(include) ?? [],
            [.. call.GetValue(exclude) ?? [], .. tables],
            own.Where(path => !string.IsNullOrWhiteSpace(path))
                .Select(path => Normalise(path!))
                .ToHashSet(OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal)
        );
    }

    private static string Normalise(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    private static Option<string[]> PatternOption(string name, string description) =>
        new(name) { Description = $"{description} * stands for any text. May be repeated.", HelpName = "PATTERN" };
}
