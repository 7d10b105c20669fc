using MassTransit;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Contracts.Studies;

namespace Retention.Thermodynamics.Refitting;

/// <summary>
/// A person's change is fitted at once. A run only tells the <see cref="Refitter"/> to look, since more may be coming.
/// </summary>
internal sealed class RefitStudiesConsumer(StudyFitter fitter, Debouncer debouncer)
    : IConsumer<FitStudy>,
        IConsumer<RunSettled>,
        IConsumer<BatchSettled>
{
    public Task Consume(ConsumeContext<FitStudy> context) =>
        fitter.UpdateAsync(context.Message.StudyId, context.CancellationToken);

    public Task Consume(ConsumeContext<RunSettled> context) => Disturb();

    public Task Consume(ConsumeContext<BatchSettled> context) => Disturb();

    private Task Disturb()
    {
        debouncer.Disturb();
        return Task.CompletedTask;
    }
}
