using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Cli.Watch.Settings;
using Retention.Hosting.Database;
using Retention.Science;

namespace Retention.Cli.Watch.Service;

/// <param name="Folder">The watched folder.</param>
/// <param name="Instrument">Its instrument.</param>
/// <param name="Channel">Null for the method's, or else the first.</param>
/// <param name="Problem">What would keep its runs from being sent just now; null if nothing would.</param>
internal sealed record WatchCheck(string Folder, string Instrument, string? Channel, string? Problem)
{
    /// <summary>What looks like a mistake, and would not keep its runs from being sent.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

internal sealed class CheckAgentVerb : Verb
{
    private readonly Argument<string> settings = AgentVerb.SettingsArgument();

    public CheckAgentVerb()
        : base(
            "check",
            "Try the settings' folders, server, tokens and methods. It sends no run.",
            "retention agent check agent.yaml"
        ) => Add(settings);

    public static Task<WatchCheck[]> CheckAsync(List<ConfiguredWatch> all, CancellationToken cancellationToken) =>
        Task.WhenAll(all.Select(one => Task.Run(() => CheckOneAsync(one, cancellationToken), cancellationToken)));

    protected override async Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
    {
        var all = AgentSettings.Open(AgentVerb.FullPath(call.GetRequiredValue(settings)), DataFolder.Default);
        var checks = await CheckAsync(all, cancellationToken);
        Show(call, new { Folders = checks }, _ =>
            Print.Table(
                checks,
                new("Instrument", check => check.Instrument),
                new("Channel", check => check.Channel),
                new("Folder", check => check.Folder),
                new("State", check => check.Problem ?? "ready")
            )
        );
        return checks.All(check => check.Problem is null) ? Exit.Success : Exit.Refused;
    }

    private static async Task<WatchCheck> CheckOneAsync(ConfiguredWatch one, CancellationToken cancellationToken)
    {
        var check = new WatchCheck(one.Watch.Root, one.Watch.Place.Instrument, one.Watch.Channel, null);
        try
        {
            using var api = one.Connect();
            var warnings = await one.Watch.CheckAsync(api, cancellationToken);
            warnings.ForEach(warning => Print.Warning($"{one.Label}: {warning}"));
            return check with { Warnings = warnings };
        }
        catch (Exception fault)
            when (fault is InputException or WrongCallException or IOException or UnauthorizedAccessException)
        {
            return check with { Problem = fault.Message };
        }
    }
}
