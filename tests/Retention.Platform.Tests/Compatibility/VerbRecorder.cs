using System.CommandLine.Parsing;
using System.Text.Json;
using System.Text.Json.Nodes;
using Retention.Platform.Tests.Manual;
using Retention.Science.Studies;

namespace Retention.Platform.Tests.Compatibility;

/// <summary>
/// Runs verbs with <c>--json</c> in the folder <c>examples</c>, and records the shape of what each prints.
/// </summary>
internal sealed class VerbRecorder(RunningServer server)
{
    // Words that make a verb print another document. Each is recorded apart, so that one's fields cannot hide the
    // other's loss.
    private static readonly string[] Variants =
    [
        "--wait",
        "--sequence",
        "--list-roles",
        .. StudyKind.All.Select(kind => kind.Name),
    ];

    private readonly Lock gate = new();

    /// <summary>Every verb that has <c>--json</c>, such as <c>batch show</c>.</summary>
    public static IReadOnlyList<string> JsonVerbs { get; } =
    [
        .. HelpTests
            .Verbs()
            .Where(entry => entry.Verb.Options.Any(option => option.Name == "--json"))
            .Select(entry => entry.Path["retention ".Length..]),
    ];

    public JsonShape Shape { get; } = new();

    public HashSet<string> CalledVerbs { get; } = [];

    /// <param name="call">The words after <c>retention</c>. Double quotes keep words together.</param>
    /// <param name="input">Standard input, for passwords.</param>
    /// <param name="token">Null for the first administrator.</param>
    public async Task<JsonNode> RunAsync(string call, int exitCode = 0, string input = "", string? token = null)
    {
        var start = server.Command([.. CommandLineParser.SplitCommandLine(call), "--json"], token);
        start.WorkingDirectory = Path.Combine(Checkout.Root, "examples");
        var outcome = await Executable.RunAsync(start, input);
        Assert.True(
            outcome.ExitCode == exitCode && outcome.Output.Length > 0,
            $"'retention {call} --json' exited with {outcome.ExitCode}: {outcome.Error}"
        );
        Record(call, outcome.Output);
        return JsonNode.Parse(outcome.Output)!;
    }

    /// <summary>Runs calls that succeed, one after another.</summary>
    public async Task RunEachAsync(params string[] calls)
    {
        foreach (var call in calls)
            await RunAsync(call);
    }

    /// <summary>Runs a call without recording it, to wait for a state.</summary>
    public async Task<JsonNode> PeekAsync(string call) =>
        (await server.RunAsync([.. CommandLineParser.SplitCommandLine(call), "--json"])).Json();

    public void Record(string call, string json)
    {
        var verb = JsonVerbs.Single(name => $"{call} ".StartsWith($"{name} ", StringComparison.Ordinal));
        var document = string.Join(' ', call.Split(' ').Intersect(Variants).Prepend(verb));
        lock (gate)
        {
            CalledVerbs.Add(verb);
            Shape.Add($"{document} ", JsonElement.Parse(json));
        }
    }
}
