namespace Retention.Platform.Tests.Compatibility;

/// <summary>What releases have promised, a line for each promise. Lines are added, and never taken away.</summary>
internal static class Promises
{
    public static void Hold(string name, IEnumerable<string> surface)
    {
        var path = Path.Combine(Renewal.Folder("Surface"), $"{name}.txt");
        var (promised, present) = (File.Exists(path) ? File.ReadAllLines(path) : [], surface.ToHashSet());
        Assert.NotEmpty(present);
        Assert.True(
            present.IsSupersetOf(promised),
            $"Released, and now gone or changed:\n{string.Join('\n', promised.Except(present))}"
        );
        if (Renewal.IsAsked)
            File.WriteAllLines(path, present.Order(StringComparer.Ordinal));
        else
            Assert.True(
                present.SetEquals(promised),
                $"These are new. {Renewal.How}\n{string.Join('\n', present.Except(promised))}"
            );
    }
}
