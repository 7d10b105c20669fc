using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Npgsql;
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
            .AddSingleton(_ => Connect(connectionString))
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

    private static NpgsqlDataSource Connect(string connectionString)
    {
        var given = new System.Data.Common.DbConnectionStringBuilder { ConnectionString = connectionString };
        var builder = new NpgsqlDataSourceBuilder(connectionString) { Name = "retention" };
        // The same few statements are sent again and again, and planning them costs more than running them.
        if (!given.ContainsKey("Max Auto Prepare"))
            builder.ConnectionStringBuilder.MaxAutoPrepare = 64;
        // No statement of ours leaves state in its session, and a reset would add seven statements to each use of a
        // connection.
        if (!given.ContainsKey("No Reset On Close"))
            builder.ConnectionStringBuilder.NoResetOnClose = true;
        // Npgsql would otherwise look for Kerberos, and complain on every machine without it.
        if (!given.ContainsKey("GSS Encryption Mode"))
            builder.ConnectionStringBuilder.GssEncryptionMode = GssEncryptionMode.Disable;
        return builder.Build();
    }
}
