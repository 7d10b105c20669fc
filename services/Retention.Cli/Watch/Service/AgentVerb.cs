using System.CommandLine;
using Retention.Cli.Terminal;

namespace Retention.Cli.Watch.Service;

internal sealed class AgentVerb : Command
{
    /// <summary>The name of the Windows service and of the systemd unit.</summary>
    public const string ServiceName = "retention-agent";

    public const string ServiceDescription = "Sends instruments' runs to the Retention server";

    public AgentVerb()
        : base(
            "agent",
            "Watch several folders and channels from one settings file, also as a service."
                + "\nExample: retention agent install agent.yaml"
        )
    {
        Add(new CheckAgentVerb());
        Add(new RunAgentVerb());
        Add(new InstallAgentVerb());
        Add(new UninstallAgentVerb());
    }

    /// <summary>Where the service keeps its spools.</summary>
    public static string ServiceData =>
        OperatingSystem.IsWindows() ? WindowsServiceInstaller.Data : SystemdInstaller.Data;

    /// <summary>The full path of what follows <c>--unit-folder</c>; null if that is not given.</summary>
    public static string? UnitFolder(string? given)
    {
        if (given is null)
            return null;
        if (OperatingSystem.IsWindows())
            throw new WrongCallException("--unit-folder is for systemd, and this is Windows.");
        return FullPath(given);
    }

    public static Argument<string> SettingsArgument() =>
        new("SETTINGS")
        {
            Description =
                "A YAML file with 'server' and a list 'folders'. Each item has 'folder', 'instrument', 'token' "
                + "and any options of 'watch'.",
        };

    /// <exception cref="WrongCallException">It is empty, as from a script's unset variable.</exception>
    public static string FullPath(string path) =>
        string.IsNullOrWhiteSpace(path)
            ? throw new WrongCallException("A path cannot be empty.")
            : Path.GetFullPath(path);
}
