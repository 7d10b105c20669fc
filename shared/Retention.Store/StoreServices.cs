using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Retention.Store.Content;
using Retention.Store.Events;
using Retention.Store.Outbox;

namespace Retention.Store;

public static class StoreServices
{
    public static IServiceCollection AddStore(
        this IServiceCollection services,
        string connectionString,
        StoreExtensions extensions
    )
    {
        services.TryAddSingleton(TimeProvider.System);
        return services
            .AddSingleton(_ => DatabaseConnections.Create(connectionString))
            .AddSingleton<OutboxSignal>()
            .AddSingleton<OutboxTable>()
            .AddSingleton<EventStore>()
            .AddSingleton<ContentStore>()
            .AddSingleton(extensions)
            .AddSingleton<History>();
    }

    /// <summary>Has new content kept in an S3 bucket. Null leaves it in PostgreSQL.</summary>
    public static IServiceCollection AddS3(this IServiceCollection services, S3Settings? settings) =>
        settings is null ? services : services.AddSingleton(_ => new S3Bucket(settings));
}
