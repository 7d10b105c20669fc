using System.Runtime.Versioning;
using System.ServiceProcess;
using Retention.Cli.Terminal;

namespace Retention.Cli.Watch.Service;

/// <summary>Starts and stops the agent as Windows' service manager says.</summary>
[SupportedOSPlatform("windows")]
internal sealed class WindowsServiceHost : ServiceBase
{
    // A look at a share that does not answer cannot be cancelled. The spool survives being cut off.
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(15);

    private readonly CancellationTokenSource stopping = new();
    private readonly Func<CancellationToken, Task> work;
    private Task running = Task.CompletedTask;

    private WindowsServiceHost(Func<CancellationToken, Task> work)
    {
        this.work = work;
        ServiceName = AgentVerb.ServiceName;
        CanShutdown = true;
        AutoLog = false;
    }

    /// <summary>Returns when the service has been stopped.</summary>
    public static void Run(Func<CancellationToken, Task> work) => Run(new WindowsServiceHost(work));

    protected override void OnStart(string[] args) => running = work(stopping.Token);

    protected override void OnStop()
    {
        stopping.Cancel();
        Task.WaitAny([running], StopTimeout);
        Print.Line("The service has stopped.");
    }

    protected override void OnShutdown() => OnStop();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            stopping.Dispose();
        base.Dispose(disposing);
    }
}
