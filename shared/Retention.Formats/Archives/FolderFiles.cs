using System.IO.Enumeration;

namespace Retention.Formats.Archives;

/// <summary>Lists the files in and below a folder. Links are left out: they could lead out of it, or in a circle.</summary>
internal static class FolderFiles
{
    public static IEnumerable<FileInfo> Below(string folder) =>
        new FileSystemEnumerable<FileInfo>(
            folder,
            (ref entry) => (FileInfo)entry.ToFileSystemInfo(),
            new EnumerationOptions
            {
                RecurseSubdirectories = true,
                AttributesToSkip = FileAttributes.None,
                IgnoreInaccessible = false,
            }
        )
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && !IsLink(entry.ToFileSystemInfo()),
            ShouldRecursePredicate = (ref entry) => !IsLink(entry.ToFileSystemInfo()),
        };

    /// <summary>Whether it is a symbolic link or a junction.</summary>
    public static bool IsLink(FileSystemInfo item) => IsLink(item.Attributes, () => item.LinkTarget);

    /// <remarks>
    /// On Windows, OneDrive's files and deduplicated ones are reparse points as links are, but have no target.
    /// Only a reparse point is asked for one, since on a share that costs a round trip.
    /// </remarks>
    public static bool IsLink(FileAttributes attributes, Func<string?> target) =>
        attributes.HasFlag(FileAttributes.ReparsePoint) && target() is not null;
}
