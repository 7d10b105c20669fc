using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Cli.Watch.Settings;
using Retention.Science;

namespace Retention.Cli.Watch.Service;

/// <param name="Service">The Windows service's name, or the path of the systemd unit.</param>
/// <param name="User">The account that it runs as.</param>
/// <param name="Data">The folder of its spools.</param>
/// <param name="Log">Its log file, or the command that shows its log.</param>
/// <param name="IsStarted">False if the unit was only written.</param>
internal sealed record Installation(string Service, string User, string Data, string Log, bool IsStarted);

internal sealed class InstallAgentVerb : Verb
{
    private readonly Argument<string> settings = AgentVerb.SettingsArgument();
    private readonly Option<string> user = new("--user")
    {
        Description =
            "The account that reads the folders. Default: Network Service on Windows, and your own with systemd.",
        HelpName = "NAME",
    };
    private readonly Option<string> unitFolder = new("--unit-folder")
    {
        Description = "Only write the systemd unit, into this folder, and start nothing.",
        HelpName = "DIR",
    };

    public InstallAgentVerb()
        : base(
            "install",
            "Run the agent now and at every boot, as a Windows service or systemd unit. Repeat it after a change.",
            "retention agent install agent.yaml"
        )
    {
        Add(settings);
        this.AddAll(user, unitFolder);
    }

    protected override async Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
    {
        var path = AgentVerb.FullPath(call.GetRequiredValue(settings));
        var folder = AgentVerb.UnitFolder(call.GetValue(unitFolder));
        var all = AgentSettings.Open(path, AgentVerb.ServiceData);
        if (all.Find(one => one.Server is null || one.Token is null) is { } incomplete)
            throw SettingsFile
                .Refusal(incomplete.Line, "this item needs 'server' and 'token': a service has none of your variables.")
                .In(path);
        WarnOfSystem(path, all);
        // A share or a server that is away just now is no reason to refuse: the agent waits for both.
        foreach (var check in await CheckAgentVerb.CheckAsync(all, cancellationToken))
        {
            if (check.Problem is not null)
                Print.Warning($"{check.Instrument}: {check.Problem}");
        }

        string[] run = [.. OwnCommand(), "agent", "run", path];
        var installed = OperatingSystem.IsWindows()
            ? WindowsServiceInstaller.Install(run, call.GetValue(user))
            : new SystemdInstaller(folder).Install(run, call.GetValue(user));
        return Show(call, installed, Describe);
    }

    private static void Describe(Installation installed) =>
        Print.Line(
            installed.IsStarted
                ? $"{installed.Service} is started as {installed.User}, and starts at every boot.\n"
                    + $"Its spools: {installed.Data}\nIts log: {installed.Log}"
                : $"Wrote {installed.Service}. Nothing is enabled or started."
        );

    private static string[] OwnCommand()
    {
        var program = Environment.ProcessPath ?? throw new InputException("This program's own path is unknown.");
        var isHostedByDotnet = Path.GetFileNameWithoutExtension(program) == "dotnet";
        return isHostedByDotnet ? [program, typeof(InstallAgentVerb).Assembly.Location] : [program];
    }

    private static void WarnOfSystem(string path, List<ConfiguredWatch> all)
    {
        if (!OperatingSystem.IsWindows())
        {
            if (File.GetUnixFileMode(path).HasFlag(UnixFileMode.OtherRead))
                Print.Warning($"Every user can read the tokens in {path}. 'chmod 600' keeps them to its owner.");
            return;
        }
        foreach (var root in all.Select(one => one.Watch.Root).Distinct())
        {
            if (WindowsServiceInstaller.IsOnMappedDrive(root))
                Print.Warning($@"{root}: a service does not see mapped drives. Write a share as \\server\share.");
        }
    }
}
