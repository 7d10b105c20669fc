using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;
using Retention.Cli.Terminal;
using Retention.Science;

namespace Retention.Cli.Watch.Service;

/// <summary>Writes the agent's systemd unit, and removes it.</summary>
/// <param name="folder">Where to write it, leaving the rest to the caller; null to have systemd run it.</param>
internal sealed partial class SystemdInstaller(string? folder)
{
    /// <summary>The unit's StateDirectory, which systemd creates for its user.</summary>
    public const string Data = $"/var/lib/{AgentVerb.ServiceName}";

    private const string Unit = $"{AgentVerb.ServiceName}.service";

    private string UnitPath => Path.Combine(folder ?? "/etc/systemd/system", Unit);

    /// <param name="run">The words that run the agent, to which the service's own options are added.</param>
    /// <param name="user">Null for the person who gives the command, also through sudo.</param>
    public Installation Install(string[] run, string? user)
    {
        user ??= Variable.Read("SUDO_USER") ?? Environment.UserName;
        if (!UserName().IsMatch(user))
            throw new WrongCallException($"--user takes an account's name, not '{user}'.");
        var text = UnitText([.. run, "--data", Data], user);
        if (folder is null)
            RequireSystemd();
        else
            Directory.CreateDirectory(folder);
        File.WriteAllText(UnitPath, text);
        Systemctl("daemon-reload");
        Systemctl("enable", Unit);
        Systemctl("restart", Unit);
        return new Installation(UnitPath, user, Data, $"journalctl -u {AgentVerb.ServiceName}", folder is null);
    }

    /// <summary>Stops and removes the unit, and tells whether there was one.</summary>
    public bool Uninstall()
    {
        if (!File.Exists(UnitPath))
            return false;
        if (folder is null)
            RequireSystemd();
        Systemctl("disable", "--now", Unit);
        File.Delete(UnitPath);
        Systemctl("daemon-reload");
        return true;
    }

    // No mount is required, since the agent waits for each share itself and serves the others meanwhile.
    private static string UnitText(string[] words, string user)
    {
        // systemd replaces variables in the arguments, but not in the program's path.
        var command = words.Select((word, position) => Quote(position == 0 ? word : word.Replace("$", "$$")));
        var runtime = Variable.Read("DOTNET_ROOT") is { } root ? $"\nEnvironment={Quote($"DOTNET_ROOT={root}")}" : "";
        return $"""
            # Written by 'retention agent install', which replaces it. Use 'systemctl edit' for changes of your own.
            [Unit]
            Description={AgentVerb.ServiceDescription}
            Wants=network-online.target
            After=network-online.target
            StartLimitIntervalSec=0

            [Service]
            Type=exec
            ExecStart={string.Join(' ', command)}
            User={user}{runtime}
            StateDirectory={AgentVerb.ServiceName}
            StateDirectoryMode=0700
            NoNewPrivileges=yes
            Restart=always
            RestartSec=30

            [Install]
            WantedBy=multi-user.target

            """;
    }

    private static string Quote(string word)
    {
        if (word.Any(char.IsControl))
            throw new InputException("a unit cannot name a path with a control character.", word);
        return $"\"{word.Replace(@"\", @"\\").Replace("\"", "\\\"").Replace("%", "%%")}\"";
    }

    private static void RequireSystemd()
    {
        if (!Directory.Exists("/run/systemd/system"))
            throw new InputException(
                "systemd is not running here. Have your service manager start 'retention agent run SETTINGS'."
            );
        if (!Environment.IsPrivilegedProcess)
            throw new InputException("Only root can change services. Repeat the command with sudo.");
    }

    private void Systemctl(params string[] arguments)
    {
        if (folder is not null)
            return;
        try
        {
            using var process = Process.Start(
                new ProcessStartInfo("systemctl", arguments) { RedirectStandardError = true }
            )!;
            var error = process.StandardError.ReadToEnd();
            process.WaitForExit();
            if (process.ExitCode != 0)
                throw new InputException($"'systemctl {string.Join(' ', arguments)}' failed: {error.Trim()}");
        }
        catch (Win32Exception fault)
        {
            throw new InputException($"systemctl cannot be run: {fault.Message}");
        }
    }

    [GeneratedRegex(@"\A\w[\w.@-]*\$?\z")]
    private static partial Regex UserName();
}
