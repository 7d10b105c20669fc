using MassTransit;
using Microsoft.AspNetCore.Builder;

namespace Retention.Hosting;

/// <summary>One of the platform's services. It does not know whether it has a process to itself.</summary>
/// <param name="role">Its name after <c>--role</c>.</param>
public abstract class Service(string role)
{
    public string Role { get; } = role;

    /// <summary>Whether grains live in its process.</summary>
    public virtual bool HostsGrains => false;

    /// <summary>
    /// Whether it needs an <see cref="IGrainFactory"/>. A process that is no silo is then a client of the silos.
    /// </summary>
    public virtual bool CallsGrains => false;

    /// <summary>
    /// Whether it can do nothing while the broker is away. One that only sends goes on, since its messages wait in the
    /// outbox.
    /// </summary>
    public virtual bool NeedsBroker => true;

    /// <summary>The name of <see cref="IsWellAsync"/> in <c>/health/ready</c>; null if it has no check of its own.</summary>
    public virtual string? HealthCheckName => null;

    /// <summary>False makes its process degraded.</summary>
    public virtual Task<bool> IsWellAsync(IServiceProvider services, CancellationToken cancellationToken) =>
        Task.FromResult(true);

    public virtual void AddServices(WebApplicationBuilder builder) { }

    /// <summary>Each consumer gets a queue of its own, named after it.</summary>
    public virtual void AddConsumers(IRegistrationConfigurator bus) { }

    /// <summary>Adds to the web server, once the database is ready and before any request.</summary>
    public virtual Task PrepareAsync(WebApplication app, CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Called once the process takes work, and before it reports that it is ready.</summary>
    public virtual Task StartedAsync(WebApplication app, CancellationToken cancellationToken) => Task.CompletedTask;
}
