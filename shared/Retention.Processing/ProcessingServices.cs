using Microsoft.Extensions.DependencyInjection;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Processing.Runs;
using Retention.Processing.Sequences;
using Retention.Processing.Studies;
using Retention.ReadModels;
using Retention.Store;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Processing;

public static class ProcessingServices
{
    /// <summary>Adds the event store with its whole schema, the read models and the processing steps.</summary>
    public static IServiceCollection AddProcessing(this IServiceCollection services, string connectionString) =>
        services
            .AddStore(connectionString, new StoreExtensions(ReadModelServices.SchemaParts, MessagesFor))
            .AddReadModels()
            .AddSingleton<ContentSource>(provider => provider.GetRequiredService<ContentStore>())
            .AddSingleton<AcquisitionStep>()
            .AddSingleton<IntegrationStep>()
            .AddSingleton<IndexingStep>()
            .AddSingleton<InstrumentEvidenceFinder>()
            .AddSingleton<RunPipeline>()
            .AddSingleton<SequenceStep>()
            .AddSingleton<StudyInputs>()
            .AddSingleton<StudyStep>();

    private static IEnumerable<Message> MessagesFor(StreamState state) =>
        state is Run run ? RunPipeline.MessagesFor(run) : state.Messages();
}
