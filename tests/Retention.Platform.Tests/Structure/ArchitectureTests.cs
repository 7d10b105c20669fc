using System.Reflection;
using System.Text.RegularExpressions;
using Retention.Gateway;
using Retention.Gateway.Demo;
using Retention.ReadModels;
using Retention.Store.Events;

namespace Retention.Platform.Tests.Structure;

public sealed partial class ArchitectureTests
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

    // For each project of more than one job: its folders, and the other folders that each may use.
    private static readonly Dictionary<string, Dictionary<string, string[]>> FolderMayUse = new()
    {
        ["Gateway"] = new()
        {
            ["Operations"] = [],
            ["Demo"] = ["Operations"],
            ["Web"] = ["Operations"],
            ["Api"] = ["Operations", "Web"],
            ["Authentication"] = ["Operations", "Web"],
            ["Pages"] = ["Operations", "Web", "Authentication"],
        },
        ["Cli"] = new()
        {
            ["Terminal"] = [],
            ["Local"] = ["Terminal"],
            ["Remote"] = ["Terminal", "Local"],
            ["Watch"] = ["Terminal", "Local", "Remote"],
            ["Server"] = ["Terminal", "Local", "Remote"],
        },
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

    [Theory]
    [InlineData("Gateway")]
    [InlineData("Cli")]
    public void Folders_use_each_other_one_way(string project)
    {
        var mayUse = FolderMayUse[project];
        var sources = SourcesOf(project).ToList();
        // In a using directive, or before a type's name.
        var mention = new Regex($@"(?:\b{project}\.|(?<![\w.]))({string.Join('|', mayUse.Keys)})(?:;|\.[A-Z]\w*[.;])");
        var wrong =
            from source in sources
            from used in mention.Matches(source.Text).Where(IsNamespace).Select(match => match.Groups[1].Value)
            where used != source.Folder && !mayUse[source.Folder].Contains(used)
            select $"{source.Path} uses {used}";

        Assert.Equal(mayUse.Keys.Order(), sources.Select(source => source.Folder).Distinct().Order());
        Assert.Empty(wrong);

        bool IsNamespace(Match match) =>
            match.Value.StartsWith(project, StringComparison.Ordinal) || match.Value.EndsWith('.');
    }

    [Fact]
    public void Operations_know_nothing_of_http()
    {
        var byFolder = SourcesOf("Gateway")
            .Where(source => HttpType().IsMatch(source.Text))
            .ToLookup(source => source.Folder, source => source.Path);

        Assert.NotEmpty(byFolder["Api"]);
        Assert.Empty(byFolder["Operations"]);
    }

    [Fact]
    public void Every_endpoint_group_is_listed() => AssertAllListed<EndpointGroup>(new GatewayService().Groups);

    [Fact]
    public void Every_demo_part_is_listed() => AssertAllListed<DemoPart>(GatewayService.DemoParts);

    [Fact]
    public void Every_schema_part_is_listed() =>
        AssertAllListed<SchemaPart>([.. Schema.OwnParts, .. ReadModelServices.SchemaParts]);

    private static void AssertAllListed<T>(IEnumerable<T> listed)
        where T : class
    {
        var declared = ProjectsIn("shared")
            .Concat(ProjectsIn("services"))
            .Except(["Cli"])
            .SelectMany(project => Assembly.Load($"Retention.{project}").GetTypes())
            .Where(type => type.IsSubclassOf(typeof(T)) && !type.IsAbstract);

        Assert.Equal(
            declared.Select(type => type.FullName).Order(),
            listed.Select(part => part.GetType().FullName).Order()
        );
    }

    /// <summary>The code in a service's folders. The files beside its project file wire the folders together.</summary>
    private static IEnumerable<(string Folder, string Path, string Text)> SourcesOf(string project)
    {
        var root = Path.Combine(Checkout.Root, "services", $"Retention.{project}");
        return from folder in Directory.GetDirectories(root)
            from file in Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
            where Path.GetExtension(file) is ".cs" or ".razor"
            select (Path.GetFileName(folder), Path.GetRelativePath(root, file), File.ReadAllText(file));
    }

    // The Gateway imports these types' namespaces globally, so no using directive gives them away.
    [GeneratedRegex(
        @"\b(Http[A-Z]\w*|IForm[A-Z]\w*|IResult|TypedResults|StatusCodes|IEndpoint\w+|Route\w+Builder|WebApplication\w*)\b"
    )]
    private static partial Regex HttpType();

    private static IEnumerable<string> ProjectsIn(string folder) =>
        Directory
            .GetDirectories(Path.Combine(Checkout.Root, folder))
            .Select(path => Path.GetFileName(path)["Retention.".Length..])
            .Order();

    private static IEnumerable<string> References(string project) =>
        Assembly.Load($"Retention.{project}").GetReferencedAssemblies().Select(name => name.Name!);
}
