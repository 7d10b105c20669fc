namespace Retention.Platform.Tests.Compatibility;

/// <summary>What releases have promised, a line for each promise. Lines are added, and never taken away.</summary>
internal static class Promises
{
    private const string Folder = "Surface";

    /// <summary>Fails if a recorded line is missing from the surface, or if a new one is not recorded.</summary>
    /// <param name="isUnobserved">
    /// Whether the caller could neither confirm nor refute a line, which then does not count as lost.
    /// </param>
    public static void Hold(string name, IEnumerable<string> surface, Func<string, bool>? isUnobserved = null)
    {
        var promised = Renewal.FilesOf(Folder, name).SelectMany(File.ReadAllLines).ToList();
        var present = surface.ToList();
        var lost = promised.Except(present).Where(line => isUnobserved?.Invoke(line) != true).ToList();
        var added = present.Except(promised).Order(StringComparer.Ordinal).ToList();

        Assert.NotEmpty(present);
        Assert.True(lost.Count == 0, $"Released, and now gone or changed:\n{string.Join('\n', lost)}");
        if (added.Count == 0)
            return;
        Assert.True(Renewal.IsAsked, $"These are new. {Renewal.How}\n{string.Join('\n', added)}");
        File.AppendAllLines(Renewal.Writable(Folder, $"{name}.{Renewal.Version}.txt"), added);
    }
}
