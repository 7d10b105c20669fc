using Microsoft.Extensions.DependencyInjection;
using Retention.ReadModels.Accounts;
using Retention.ReadModels.Audit;
using Retention.ReadModels.Batches;
using Retention.ReadModels.Catalogue;
using Retention.ReadModels.Fleet;
using Retention.ReadModels.Instruments;
using Retention.ReadModels.Runs;
using Retention.ReadModels.Sequences;
using Retention.Store.Events;

namespace Retention.ReadModels;

/// <summary>Lists the read models' tables and the classes that query them.</summary>
public static class ReadModelServices
{
    /// <summary>In the order in which they are applied.</summary>
    public static IReadOnlyList<SchemaPart> SchemaParts { get; } =
    [
        new BatchSchema(),
        new CredentialTables(),
        new UnknownSubjects.Table(),
        new SequenceSearch.Indexes(),
        new MembershipTables(),
        new RunIndexes(),
        new TraceOutlines.Table(),
        new QueueNames.Table(),
        new WorkClaims.Table(),
        new RecheckQueue.Table(),
        new ObservationWriter.Tables(),
        new LadderTable.Table(),
        new WebhookQueue.Tables(),
        new ContentDamage.Table(),
        new Attachments.Table(),
        new TrailSearch.TrailIndexes(),
    ];

    public static IServiceCollection AddReadModels(this IServiceCollection services) =>
        services
            .AddSingleton<BatchTable>()
            .AddSingleton<PortionTable>()
            .AddSingleton<RunSearch>()
            .AddSingleton<MissingRunSearch>()
            .AddSingleton<SequenceSearch>()
            .AddSingleton<BacklogReader>()
            .AddSingleton<QueueNames>()
            .AddSingleton<StoreGeneration>()
            .AddSingleton<WorkClaims>()
            .AddSingleton<Observations>()
            .AddSingleton<LadderTable>()
            .AddSingleton<CheckRuns>()
            .AddSingleton<WebhookQueue>()
            .AddSingleton<UnknownSubjects>()
            .AddSingleton<ContentDamage>()
            .AddSingleton<Attachments>()
            .AddSingleton<CatalogueStore>();
}
