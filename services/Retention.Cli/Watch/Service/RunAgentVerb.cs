using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Cli.Watch.Settings;
using Retention.Hosting.Database;
using Retention.Science;

namespace Retention.Cli.Watch.Service;

/// <summary>Runs all the watches of a settings file side by side. One that fails or waits holds up no other.</summary>
internal sealed class RunAgentVerb : Verb
{
    // With the usual poll, a watch that has failed starts again after half a minute.
    private const int PollsPerRestart = 6;
    private static readonly TimeSpan MaxRestartDelay = TimeSpan.FromMinutes(1);

    private readonly Argument<string> settings = AgentVerb.SettingsArgument();
    private readonly Option<string> data = new("--data")
    {
        Description = "The folder for the spools. Default: your own data folder, as for 'watch'.",
        HelpName = "DIR",
    };
    private readonly Option<bool> once = new("--once") { Description = "Send what is there, and end." };
    private readonly Option<bool> service = new("--windows-service")
    {
        Description = "Answer to Windows' service manager, and log to agent.log in --data. 'agent install' sets this.",
    };

    public RunAgentVerb()
        : base("run", "Send the runs of every folder in the settings, until stopped.", "retention agent run agent.yaml")
    {
        Add(settings);
        this.AddAll(data, once, service);
    }

    protected override async Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
    {
        var home = AgentVerb.FullPath(call.GetValue(data) ?? DataFolder.Default);
        var path = AgentVerb.FullPath(call.GetRequiredValue(settings));
        if (call.GetValue(service))
            return RunAsService(path, home);

        var all = AgentSettings.Open(path, home);
        var isOnce = call.GetValue(once);
        AgentLog.ToConsole();
        var outcomes = await RunAllAsync(all, isOnce, WantsJson(call) ? null : Print.Line, cancellationToken);
        if (WantsJson(call))
            Print.Json(new { Folders = outcomes });
        var isAnyLeft = outcomes.Any(one => one.Problem is not null || one.Spooled > 0 || one.Refused.Count > 0);
        return isOnce && isAnyLeft ? Exit.Refused : Exit.Success;
    }

    private static int RunAsService(string path, string home)
    {
        if (!OperatingSystem.IsWindows())
            throw new WrongCallException("--windows-service works only on Windows. systemd needs no option.");
        AgentLog.ToFile(Path.Combine(DataFolder.Create(home), AgentLog.FileName));
        // Settings that cannot be read end the process here, so that Windows reports a failed start.
        var all = AgentSettings.Open(path, home);
        WindowsServiceHost.Run(stopping => RunAllAsync(all, isOnce: false, Print.Line, stopping));
        return Exit.Success;
    }

    // Each starts on a thread of the pool, since a share that does not answer blocks whoever looks at it.
    private static Task<Outcome[]> RunAllAsync(
        List<ConfiguredWatch> all,
        bool isOnce,
        Action<string>? print,
        CancellationToken cancellationToken
    )
    {
        ThreadPool.GetMinThreads(out var workers, out var completions);
        ThreadPool.SetMinThreads(workers + all.Count, completions);
        return Task.WhenAll(
            all.Select(one => Task.Run(() => RunOneAsync(one, isOnce, print, cancellationToken), cancellationToken))
        );
    }

    private static async Task<Outcome> RunOneAsync(
        ConfiguredWatch configured,
        bool isOnce,
        Action<string>? print,
        CancellationToken cancellationToken
    )
    {
        AgentLog.Label = configured.Label;
        var watch = configured.Watch;
        var report = new WatchReport($"Watching {watch.Root}, with the spool in {watch.SpoolFolder}.", print);
        var delay = TimeSpan.FromTicks(Math.Min(PollsPerRestart * watch.Poll.Ticks, MaxRestartDelay.Ticks));
        string? problem;
        do
        {
            problem = await TryAsync(configured, isOnce, report, cancellationToken);
            if (problem is null)
                break;
            if (isOnce)
            {
                Print.Error(problem);
                break;
            }
            watch.Warnings.Warn("start", $"{problem} This folder is tried again every {delay.TotalSeconds:0.#} s.");
            await Task.Delay(delay, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        } while (!cancellationToken.IsCancellationRequested);
        return new Outcome(
            watch.Root,
            watch.Place.Instrument,
            watch.Channel,
            report.Runs,
            report.Refused,
            report.Spooled,
            problem
        );
    }

    /// <summary>Gives the cause if the watch fails, and null if it ends in order.</summary>
    private static async Task<string?> TryAsync(
        ConfiguredWatch configured,
        bool isOnce,
        WatchReport report,
        CancellationToken cancellationToken
    )
    {
        try
        {
            using var api = configured.Connect();
            await configured.Watch.RunAsync(api, isOnce, report, cancellationToken);
            return null;
        }
        catch (Exception fault) when (!cancellationToken.IsCancellationRequested)
        {
            var isExpected =
                fault is InputException or WrongCallException or IOException or UnauthorizedAccessException;
            return isExpected ? fault.Message : fault.ToString();
        }
    }

    private sealed record Outcome(
        string Folder,
        string Instrument,
        string? Channel,
        List<SentRun> Runs,
        List<RefusedFile> Refused,
        int Spooled,
        string? Problem
    );
}
