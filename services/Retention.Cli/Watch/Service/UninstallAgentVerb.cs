using System.CommandLine;
using Retention.Cli.Terminal;

namespace Retention.Cli.Watch.Service;

internal sealed class UninstallAgentVerb : Verb
{
    private readonly Option<string> unitFolder = new("--unit-folder")
    {
        Description = "Only delete the systemd unit from this folder, and stop nothing.",
        HelpName = "DIR",
    };

    public UninstallAgentVerb()
        : base("uninstall", "Stop and remove the agent's service. Its spools stay.", "retention agent uninstall") =>
        Add(unitFolder);

    protected override Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
    {
        var folder = AgentVerb.UnitFolder(call.GetValue(unitFolder));
        var wasInstalled = OperatingSystem.IsWindows()
            ? WindowsServiceInstaller.Uninstall()
            : new SystemdInstaller(folder).Uninstall();
        var data = AgentVerb.ServiceData;
        return Task.FromResult(
            Show(call, new { WasInstalled = wasInstalled, Data = data }, _ =>
                Print.Line(
                    wasInstalled
                        ? $"The service is removed. Any runs that it had yet to send stay in {data}."
                        : "No service is installed."
                )
            )
        );
    }
}
