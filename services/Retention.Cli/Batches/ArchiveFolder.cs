using System.IO.Enumeration;
using Retention.Science;

namespace Retention.Cli.Batches;

/// <summary>Finds the runs in a folder and all below it.</summary>
internal static class ArchiveFolder
{
    private static readonly EnumerationOptions Visible = new() { IgnoreInaccessible = false };

    /// <summary>Files and <c>.D</c> folders, each of which is one run, in order of their paths. Hidden ones and linked folders are left out.</summary>
    /// <param name="patterns">Names to take, with * and ?; none takes all.</param>
    /// <param name="unreadable">Told of each folder below that cannot be listed.</param>
    public static List<string> List(string folder, IReadOnlyList<string> patterns, Action<string, string> unreadable)
    {
        if (!Directory.Exists(folder))
            throw new InputException(File.Exists(folder) ? "this is a file. Send it with 'retention submit'." : "there is no such folder.", folder);
        var (found, pending) = (new List<string>(), new Stack<string>([folder]));
        while (pending.TryPop(out var next))
        {
            try
            {
                foreach (var entry in new DirectoryInfo(next).EnumerateFileSystemInfos("*", Visible))
                {
                    var path = Path.Combine(next, entry.Name);
                    if (entry is FileInfo || entry.Extension.Equals(".d", StringComparison.OrdinalIgnoreCase))
                        found.Add(path);
                    else if (entry.LinkTarget is null)
                        pending.Push(path);
                }
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                unreadable(next, $"{next}: it cannot be listed. {fault.Message}");
            }
        }
        return [.. found.Where(path => patterns.Count == 0 || Matches(path, patterns)).Order(StringComparer.Ordinal)];
    }

    public static bool Matches(string path, IEnumerable<string> patterns) =>
        patterns.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, Path.GetFileName(path)));
}
