using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Retention.Hosting.Workers;

/// <summary>
/// Work that is done at the start and then periodically. It reads from the store what is due, so no message is needed
/// for it.
/// </summary>
public abstract class PeriodicJob(TimeSpan period, ILogger log) : BackgroundService
{
    protected abstract Task RunOnceAsync(CancellationToken cancellationToken);

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(period);
        do
        {
            try
            {
                await RunOnceAsync(stoppingToken);
            }
            catch (Exception fault) when (!stoppingToken.IsCancellationRequested)
            {
                log.LogWarning(
                    Faults.IsTransient(fault) ? null : fault,
                    "{Sweep} failed, and will be tried again: {Cause}",
                    GetType().Name,
                    fault.Message
                );
            }
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }
}
