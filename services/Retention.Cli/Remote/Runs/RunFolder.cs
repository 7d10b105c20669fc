using System.IO.Enumeration;
using Retention.Formats.Archives;

namespace Retention.Cli.Remote.Runs;

/// <summary>A file or <c>.D</c> folder as one scan found it.</summary>
/// <param name="Name">Its path within the folder.</param>
/// <param name="Stamp">Changes whenever anything in it does.</param>
internal sealed record Sighting(string Name, string Stamp, DateTimeOffset WrittenAt);

/// <summary>Finds the runs in a folder and those below it. It only ever reads.</summary>
/// <param name="include">Patterns of names, one of which must fit if any is given.</param>
/// <param name="foreign">Full paths of files and folders in it that are not runs, such as the method.</param>
internal sealed class RunFolder(
    string root,
    IReadOnlyList<string> include,
    IReadOnlyList<string> exclude,
    IReadOnlySet<string> foreign
)
{
    // Drafts of files being copied or edited, and what data systems keep beside their runs. A folder *.M is an Agilent
    // method.
    private static readonly string[] NeverRuns =
    [
        ".*",
        "~*",
        "*~",
        "*.tmp",
        "*.part",
        "*.partial",
        "*.filepart",
        "*.crdownload",
        "*.lock",
        "*.bak",
        "*.log",
        "*.ini",
        "*.lnk",
        "Thumbs.db",
        "*.pdf",
        "*.doc",
        "*.docx",
        "*.png",
        "*.jpg",
        "*.yaml",
        "*.yml",
        "*.M",
        "*.S",
    ];

    private static readonly EnumerationOptions Visible = new()
    {
        AttributesToSkip = FileAttributes.Hidden | FileAttributes.System,
        IgnoreInaccessible = false,
    };

    public static bool Fits(IEnumerable<string> patterns, string name) =>
        patterns.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, name));

    /// <param name="trouble">Told of each folder that cannot be read. The others are still looked in.</param>
    /// <param name="passedOver">Told of what the patterns admit, but is a link, empty, or named as no run is.</param>
    public List<Sighting> Look(Action<string, string> trouble, Action<string>? passedOver = null)
    {
        var found = new List<Sighting>();
        var folders = new Stack<DirectoryInfo>([new(root)]);
        while (folders.TryPop(out var folder))
        {
            try
            {
                foreach (
                    var item in folder
                        .EnumerateFileSystemInfos("*", Visible)
                        .Where(item => !foreign.Contains(item.FullName) && !Fits(exclude, item.Name))
                )
                {
                    var isPlausible = IsPlausible(item);
                    if (isPlausible && item is DirectoryInfo below && !IsRunFolder(below))
                        folders.Push(below);
                    else if (include.Count > 0 && !Fits(include, item.Name))
                        continue;
                    else if (isPlausible && Sight(item) is { } sighting)
                        found.Add(sighting);
                    else
                        passedOver?.Invoke(Path.GetRelativePath(root, item.FullName));
                }
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                trouble(folder.FullName, fault.Message);
            }
        }
        return
        [
            .. found.OrderBy(sighting => sighting.WrittenAt).ThenBy(sighting => sighting.Name, StringComparer.Ordinal),
        ];
    }

    public string PathOf(Sighting sighting) => Path.Combine(root, sighting.Name);

    /// <summary>
    /// Whether it is still as it was sighted, and no program has it open for writing. Only Windows can tell the second.
    /// </summary>
    public bool IsAtRest(Sighting sighting)
    {
        FileSystemInfo item = Directory.Exists(PathOf(sighting))
            ? new DirectoryInfo(PathOf(sighting))
            : new FileInfo(PathOf(sighting));
        try
        {
            foreach (var file in FilesOf(item).Where(file => file.Length > 0))
                File.OpenHandle(file.FullName, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete)
                    .Dispose();
            return Sight(item) == sighting;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private static bool IsRunFolder(DirectoryInfo folder) =>
        folder.Extension.Equals(".D", StringComparison.OrdinalIgnoreCase);

    private static List<FileInfo> FilesOf(FileSystemInfo item) =>
        item is DirectoryInfo folder ? [.. FolderFiles.Below(folder.FullName)] : [(FileInfo)item];

    // Links could lead out of the folder, or round in a circle.
    private bool IsPlausible(FileSystemInfo item) =>
        !FolderFiles.IsLink(item) && (!Fits(NeverRuns, item.Name) || Fits(include.Except(["*"]), item.Name));

    // Empty files are skipped: writing has not begun, or the file is a pipe, which would block when opened.
    private Sighting? Sight(FileSystemInfo item)
    {
        var files = FilesOf(item);
        if (files.Sum(file => file.Length) is not (> 0 and var length))
            return null;
        var written = files.Max(file => file.LastWriteTimeUtc);
        return new Sighting(
            Path.GetRelativePath(root, item.FullName),
            $"{files.Count} {length} {written.Ticks}",
            written
        );
    }
}
