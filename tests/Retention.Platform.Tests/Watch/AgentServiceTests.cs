using System.Diagnostics;
using Retention.Cli.Watch.Service;

namespace Retention.Platform.Tests.Watch;

/// <summary>The systemd unit, in a scratch folder. infra/check-windows.sh has the Windows service.</summary>
public sealed class AgentServiceTests : IDisposable
{
    private const string Item = "folders:\n- {folder: share, instrument: GC-1}\n";

    private readonly TempFolder folder = new();

    private string Unit => folder.PathOf("units/retention-agent.service");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_unit_satisfies_systemd_keeps_an_odd_path_whole_and_holds_no_token()
    {
        var settings = folder.Write(
            "100% \"lab\" $HOME/agent.yaml",
            $"server: http://127.0.0.1:{Child.FreePort()}\ntoken: secret-token\n{Item}"
        );

        var installed = await AgentAsync("install", settings, "--user", "daemon");

        Assert.True(installed.ExitCode == 0, installed.Error);
        Assert.Contains("warning: GC-1: No answer", installed.Error);
        var lines = File.ReadAllLines(Unit);
        Assert.Contains(
            $"""ExecStart="{Executable.Retention}" "agent" "run" "{folder.Root}/100%% \"lab\" $$HOME/agent.yaml" "--data" """
                + "\"/var/lib/retention-agent\"",
            lines
        );
        Assert.Contains("User=daemon", lines);
        Assert.DoesNotContain(lines, line => line.Contains("secret-token"));
        var verified = await Executable.RunAsync(new ProcessStartInfo("systemd-analyze", ["verify", Unit]));
        Assert.Equal(0, verified.ExitCode);
        Assert.DoesNotContain("retention-agent", verified.Error);

        Assert.Contains("is removed", (await AgentAsync("uninstall")).Output);
        Assert.False(File.Exists(Unit));
    }

    [Fact]
    public async Task Settings_that_lean_on_the_callers_variables_are_not_installed()
    {
        var outcome = await AgentAsync("install", folder.Write("agent.yaml", Item));

        Assert.Equal((1, false), (outcome.ExitCode, File.Exists(Unit)));
        Assert.Contains("line 2: this item needs 'server' and 'token'", outcome.Error);
    }

    [Fact]
    public void A_full_log_is_set_aside_and_one_that_cannot_be_written_stops_nothing()
    {
        var path = folder.Write("agent.log", new byte[AgentLog.MaxFileBytes]);

        AgentLog.Append(path, "first");
        AgentLog.Append(path, "second");
        AgentLog.Append(folder.PathOf("absent/agent.log"), "lost");

        Assert.Equal(["first", "second"], File.ReadAllLines(path));
        Assert.Equal(AgentLog.MaxFileBytes, new FileInfo($"{path}.1").Length);
    }

    private Task<Outcome> AgentAsync(params string[] arguments) =>
        Executable.RunAsync(["agent", .. arguments, "--unit-folder", folder.PathOf("units")]);
}
