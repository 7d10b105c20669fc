using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Retention.Hosting.Cluster;

/// <summary>
/// Connects the Orleans client in the background. Orleans itself would hold up the whole process until a silo answers,
/// and a Gateway must take files even when none does.
/// </summary>
internal sealed class ClientConnection(IServiceProvider services)
    : BackgroundService,
        IOutgoingGrainCallFilter,
        IClientConnectionRetryFilter
{
    private static readonly TimeSpan RetryEvery = TimeSpan.FromSeconds(1);

    private IHostedService Client => (IHostedService)services.GetRequiredService<IClusterClient>();

    /// <summary>Puts this in the place of the hosted service that <c>UseOrleansClient</c> adds.</summary>
    public static void Replace(IServiceCollection services, Action addClient)
    {
        var before = services.Count;
        addClient();
        foreach (var own in services.Skip(before).Where(added => added.ServiceType == typeof(IHostedService)).ToList())
            services.Remove(own);
        services
            .AddSingleton<ClientConnection>()
            .AddHostedService(provider => provider.GetRequiredService<ClientConnection>())
            .AddSingleton<IOutgoingGrainCallFilter>(provider => provider.GetRequiredService<ClientConnection>())
            .AddSingleton<IClientConnectionRetryFilter>(provider => provider.GetRequiredService<ClientConnection>());
    }

    public async Task Invoke(IOutgoingGrainCallContext context)
    {
        // Connecting is itself done by calls, to Orleans' own interfaces.
        if (
            context.InterfaceMethod.DeclaringType?.Namespace?.StartsWith("Retention.", StringComparison.Ordinal) == true
        )
            await ExecuteTask!.WaitAsync(ClusterSetup.CallTimeout);
        try
        {
            await context.Invoke();
        }
        catch (IOException broken)
        {
            throw new OrleansException("The connection to a silo broke.", broken);
        }
    }

    public async Task<bool> ShouldRetryConnectionAttempt(Exception exception, CancellationToken cancellationToken)
    {
        await Task.Delay(RetryEvery, cancellationToken);
        return true;
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        if (ExecuteTask is { IsCompletedSuccessfully: true })
            await Client.StopAsync(cancellationToken);
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Client.StartAsync(stoppingToken);
}
