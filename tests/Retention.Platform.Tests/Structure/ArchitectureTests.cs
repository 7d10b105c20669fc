using System.Reflection;

namespace Retention.Platform.Tests.Structure;

public sealed class ArchitectureTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Science"] = [],
        ["Formats"] = ["Science"],
        ["Reports"] = ["Science", "Formats"],
        ["Contracts"] = ["Science"],
        ["Store"] = ["Science", "Formats", "Contracts"],
        ["ReadModels"] = ["Science", "Formats", "Contracts", "Store"],
        ["Processing"] = ["Science", "Formats", "Contracts", "Store", "ReadModels"],
        ["Verification"] = ["Science", "Formats", "Contracts", "Store", "ReadModels", "Processing"],
        ["Hosting"] = ["Science", "Formats", "Contracts", "Store", "ReadModels", "Processing", "Verification"],
    };

    [Fact]
    public void References_point_one_way()
    {
        Assert.Equal(MayUse.Keys.Order(), ProjectsIn("shared"));
        var wrong =
            from project in ProjectsIn("shared").Concat(ProjectsIn("services")).Except(["Cli"])
            from used in References(project).Where(name => name.StartsWith("Retention.", StringComparison.Ordinal))
            where !MayUse.GetValueOrDefault(project, [.. MayUse.Keys]).Contains(used["Retention.".Length..])
            select $"{project} uses {used}";

        Assert.Empty(wrong);
        Assert.Equal(
            ["MathNet.Numerics"],
            References("Science").Where(name => !name.StartsWith("System", StringComparison.Ordinal))
        );
    }

    private static IEnumerable<string> ProjectsIn(string folder) =>
        Directory
            .GetDirectories(Path.Combine(Checkout.Root, folder))
            .Select(path => Path.GetFileName(path)["Retention.".Length..])
            .Order();

    private static IEnumerable<string> References(string project) =>
        Assembly.Load($"Retention.{project}").GetReferencedAssemblies().Select(name => name.Name!);
}
