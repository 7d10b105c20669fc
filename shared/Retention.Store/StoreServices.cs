using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Npgsql;
using Retention.Store.Batches;
using Retention.Store.Content;
using Retention.Store.Journaling;
using Retention.Store.Outbox;
using Retention.Store.ReadModels;
using Retention.Store.Results;
using Retention.Store.Studies;

namespace Retention.Store;

public static class StoreServices
{
    public static IServiceCollection AddStore(this IServiceCollection services, string connectionString)
    {
        services.TryAddSingleton(TimeProvider.System);
        return services
            .AddSingleton(_ => Connect(connectionString))
            .AddSingleton<OutboxSignal>()
            .AddSingleton<OutboxTable>()
            .AddSingleton<Journal>()
            .AddSingleton<ContentStore>()
            .AddSingleton<BatchTable>()
            .AddSingleton<PortionTable>()
            .AddSingleton<RunSearch>()
            .AddSingleton<SequenceSearch>()
            .AddSingleton<History>()
            .AddSingleton<Fleet.BacklogReader>()
            .AddSingleton<Fleet.QueueNames>()
            .AddSingleton<Instruments.Observations>()
            .AddSingleton<Instruments.WebhookQueue>()
            .AddSingleton<StudyInputs>()
            .AddSingleton(provider => new Calculator(provider.GetRequiredService<ContentStore>()))
            .AddSingleton<CatalogueStore>();
    }

    private static NpgsqlDataSource Connect(string connectionString)
    {
        var given = new System.Data.Common.DbConnectionStringBuilder { ConnectionString = connectionString };
        var builder = new NpgsqlDataSourceBuilder(connectionString) { Name = "retention" };
        // The same few statements are sent again and again, and planning them costs more than running them.
        if (!given.ContainsKey("Max Auto Prepare"))
            builder.ConnectionStringBuilder.MaxAutoPrepare = 64;
        // No statement of ours leaves state in its session, and a reset would add seven statements to each use of a connection.
        if (!given.ContainsKey("No Reset On Close"))
            builder.ConnectionStringBuilder.NoResetOnClose = true;
        // Npgsql would otherwise look for Kerberos, and complain on every machine without it.
        if (!given.ContainsKey("GSS Encryption Mode"))
            builder.ConnectionStringBuilder.GssEncryptionMode = GssEncryptionMode.Disable;
        return builder.Build();
    }
}
