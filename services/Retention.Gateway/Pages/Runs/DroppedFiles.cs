using Retention.Formats;
using Retention.Gateway.Web;
using Retention.Science;

namespace Retention.Gateway.Pages.Runs;

/// <summary>A run as a form sends it: one file, or the files of a .D folder, each named by its path.</summary>
internal sealed class DroppedFiles(string name, IReadOnlyList<(string Path, IFormFile File)> members)
{
    public string Name => name;

    /// <summary>The runs in a field. Any other folder only holds runs.</summary>
    public static List<DroppedFiles> In(HttpContext http, string field) =>
        [
            .. from file in http.Request.Form.Files.GetFiles(field)
            let parts = file.FileName.Split('/', '\\')
            let folder = Array.FindIndex(parts[..^1], part => part.EndsWith(".D", StringComparison.OrdinalIgnoreCase))
            let depth = folder < 0 ? parts.Length : folder + 1
            group (string.Join('/', parts[depth..]), file) by folder < 0
                ? file
                : (object)string.Join('/', parts[..depth]) into run
            select new DroppedFiles(Path.GetFileName((run.Key as IFormFile)?.FileName ?? (string)run.Key), [.. run]),
        ];

    public async Task<SourceFile> ReadAsync(HttpContext http)
    {
        Uploads.RequireWithinLimit(http);
        if (members is [("", var only)])
            return await only.ReadAsync(http);
        // Packed as the command line packs it, so that the same folder is the same run whichever way it comes.
        var root = Directory.CreateTempSubdirectory("retention-").FullName + Path.DirectorySeparatorChar;
        try
        {
            foreach (var (path, file) in members)
            {
                if (path.Split('/').Any(part => part is "" or "." or ".." || part.IndexOfAny([':', '\0']) >= 0))
                    throw new InputException($"'{path}' is no path within a folder.", name);
                Directory.CreateDirectory(Path.GetDirectoryName(root + path)!);
                await using var copy = File.Create(root + path);
                await file.CopyToAsync(copy, http.RequestAborted);
            }
            return SourceFile.Open(root) with { Name = name };
        }
        finally
        {
            Directory.Delete(root, recursive: true);
        }
    }
}
