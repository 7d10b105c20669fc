using System.Diagnostics.CodeAnalysis;

namespace Retention.Cli.Terminal;

/// <summary>Expands <c>*</c> and <c>?</c> in paths, which the shells of Windows leave to the program.</summary>
/// <remarks>As in a Unix shell, a pattern that matches nothing stays as it is, and is then reported as missing.</remarks>
internal static class Wildcards
{
    /// <summary>The paths, with each pattern replaced by its matches in the order of their names.</summary>
    public static string[] Expand(string[] paths)
    {
        // Most calls have no pattern, and then load none of the code below.
        foreach (var path in paths)
        {
            if (HasWildcard(path))
                return ExpandEach(paths);
        }
        return paths;
    }

    /// <summary>For a place that takes one path.</summary>
    /// <exception cref="WrongCallException">It is a pattern with several matches.</exception>
    [return: NotNullIfNotNull(nameof(path))]
    public static string? ExpandOne(string? path)
    {
        if (path is null || !HasWildcard(path))
            return path;
        var matches = ExpandEach([path]);
        if (matches.Length > 1)
            throw new WrongCallException(
                $"'{path}' must match one file, and matches {matches.Length}, such as {matches[0]} and {matches[1]}."
            );
        return matches[0];
    }

    private static bool HasWildcard(string path) => path.Contains('*') || path.Contains('?');

    private static string[] ExpandEach(string[] paths) =>
        [
            .. paths.SelectMany(path =>
                HasWildcard(path) && !Path.Exists(path) ? Matches(path).DefaultIfEmpty(path) : [path]
            ),
        ];

    private static IEnumerable<string> Matches(string pattern)
    {
        var root = Path.GetPathRoot(pattern) ?? "";
        var parts = pattern[root.Length..]
            .Split(
                [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar],
                StringSplitOptions.RemoveEmptyEntries
            );
        // C: with no separator is that drive's current folder.
        IEnumerable<string> found = [root.EndsWith(':') ? $"{root}." : root];
        foreach (var part in parts)
            found = found.SelectMany(folder => NamesIn(folder, part).Select(name => Path.Combine(folder, name)));
        return found.Where(path => Path.EndsInDirectorySeparator(pattern) ? Directory.Exists(path) : Path.Exists(path));
    }

    private static IEnumerable<string> NamesIn(string parent, string part)
    {
        if (!HasWildcard(part))
            return [part];
        var folder = new DirectoryInfo(parent.Length == 0 ? "." : parent);
        if (!folder.Exists)
            return [];
        // These options leave out hidden files. A folder that cannot be read is an error, or its runs would be missed.
        return folder
            .EnumerateFileSystemInfos(part, new EnumerationOptions { IgnoreInaccessible = false })
            .Select(item => item.Name)
            .Order(StringComparer.OrdinalIgnoreCase)
            .ThenBy(name => name, StringComparer.Ordinal);
    }
}
