namespace Retention.Verification.Replay;

/// <summary>Which release had which version of each algorithm. <c>infra/releases.tsv</c> is the record.</summary>
internal static class ReleaseHistory
{
    private static readonly List<Dictionary<string, string>> Rows = Read();

    /// <summary>The first release whose stage had this version; null if none had.</summary>
    public static string? ReleaseOf(ReplayStage stage, int version) =>
        Rows.Find(row => row[stage.Name] == $"{version}")?["release"];

    private static List<Dictionary<string, string>> Read()
    {
        using var text = new StreamReader(typeof(ReleaseHistory).Assembly.GetManifestResourceStream("releases.tsv")!);
        var lines = text.ReadToEnd()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var headings = lines[0].Split('\t');
        return [.. lines.Skip(1).Select(line => headings.Zip(line.Split('\t')).ToDictionary())];
    }
}
