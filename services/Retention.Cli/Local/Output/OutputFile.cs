using Retention.Cli.Terminal;
using Retention.Science;

namespace Retention.Cli.Local.Output;

/// <summary>Puts results on disk without ever harming what is there already.</summary>
internal static class OutputFile
{
    /// <summary>Refuses an output that would replace one of the inputs, or change an instrument's folder.</summary>
    public static void Spare(IEnumerable<string?> paths, IEnumerable<string?> inputs)
    {
        var sources = inputs.Where(input => Path.Exists(input)).ToLookup(input => Resolved(input!));
        foreach (var path in paths.OfType<string>())
        {
            for (var place = Resolved(path); place is not null; place = Path.GetDirectoryName(place))
            {
                if (sources[place].FirstOrDefault() is { } input)
                    throw new WrongCallException(
                        $"Writing {path} would change the input {input}. Choose another name."
                    );
            }
        }
    }

    /// <summary>Writes the file whole or not at all, creating its folder where needed.</summary>
    public static void Write(string path, byte[] content)
    {
        var target = Resolved(path);
        var draft = $"{target}.{Environment.ProcessId}.tmp";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.WriteAllBytes(draft, content);
            File.Move(draft, target, overwrite: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(draft))
                File.Delete(draft);
            throw new InputException($"it cannot be written. {fault.Message.Replace(draft, target)}", path);
        }
    }

    /// <summary>The full path, with every link on the way followed.</summary>
    public static string Resolved(string path)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } folder)
            return full;
        var file = new FileInfo(Path.Combine(Resolved(folder), Path.GetFileName(full)));
        return file.LinkTarget is null
            ? file.FullName
            : Resolved(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
