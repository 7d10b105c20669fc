using Marten;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Gateway.Operations.Access;
using Retention.Processing.Studies;
using Retention.Science.Studies.Prediction;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Studies;

/// <summary>Shows a caller the studies of their sites, and predicts from them.</summary>
internal sealed class StudyReader(EventStore eventStore, StudyInputs inputs, ContentStore contents, TimeProvider clock)
{
    /// <summary>Gives the study if the caller may do that with it.</summary>
    public async Task<OperationResult<Study>> FindAsync(
        Caller caller,
        string name,
        Permission anyOf,
        CancellationToken cancellationToken
    ) =>
        caller.Admit(
            await eventStore.LoadAsync<Study>(Names.IdOf(name), cancellationToken),
            anyOf,
            $"study named '{name}'"
        );

    public async Task<StudyList> ListAsync(Caller caller, CancellationToken cancellationToken)
    {
        await using var query = eventStore.Query();
        var studies = await query.Query<Study>().OrderBy(study => study.Id).ToListAsync(cancellationToken);
        return new([.. studies.Where(study => caller.May(Permission.Read, study.Site)).Select(StudySummary.Of)]);
    }

    /// <param name="wait">Whether to answer only once the study is up to date, or at the timeout.</param>
    public Task<OperationResult<StudyDetail>> DetailAsync(
        Caller caller,
        string name,
        bool wait,
        CancellationToken cancellationToken
    ) =>
        clock.UntilAsync(
            () =>
                FindAsync(caller, name, Permission.Read, cancellationToken)
                    .Then<Study, StudyDetail>(async study => new StudyDetail(
                        StudySummary.Of(study),
                        study.Definition,
                        study.LeftOut,
                        study.Publications,
                        study.IsClosed
                            || (
                                !study.AwaitsFit
                                && await inputs.SelectAsync(study, cancellationToken) is { IsPending: false } now
                                && study.IsUpToDate(now.Hash)
                            )
                    )),
            detail => !wait || detail.IsUpToDate,
            Waiting.DefaultTimeout,
            cancellationToken
        );

    /// <summary>The fit of that number, or else the latest.</summary>
    public Task<OperationResult<FitView>> FitAsync(
        Caller caller,
        string name,
        int? number,
        CancellationToken cancellationToken
    ) =>
        FindAsync(caller, name, Permission.Read, cancellationToken)
            .Then(study => FitAsync(study, number, cancellationToken));

    public async Task<OperationResult<FitView>> FitAsync(Study study, int? number, CancellationToken cancellationToken)
    {
        if (study.Fit is not { } fit)
            return Refusal.NotFound($"The study has not been fitted yet. {study.Fault?.Cause}".TrimEnd());
        if (number < 1 || number > fit.Fit)
            return Refusal.NotFound($"The study has fits 1 to {fit.Fit}, and no fit {number}.");
        var at = study.FittedAt!.Value;
        if (number < fit.Fit)
        {
            var history = await eventStore.HistoryAsync(StreamKind.StreamOf<Study>(study.Id), cancellationToken);
            var entry = history.Single(kept => (kept.Entry.Event as StudyFitted)?.Fit == number).Entry;
            fit = (StudyFitted)entry.Event;
            at = entry.At;
        }
        var record = await contents.ReadAsync<FitRecord>(fit.Result, cancellationToken);
        return new FitView(study.Name, fit.Fit, at, record.Definition, record.Runs, record.Result, record.Warnings);
    }

    /// <summary>
    /// Predicts from the study's points: those of its last fit if it is closed, and else the present ones.
    /// </summary>
    public Task<OperationResult<PredictionResult>> PredictAsync(
        Caller caller,
        string name,
        PredictionRequest request,
        CancellationToken cancellationToken
    ) =>
        FindAsync(caller, name, Permission.Read, cancellationToken)
            .Then<Study, PredictionResult>(async study =>
            {
                var runs = study is { IsClosed: true, Fit: { } last }
                    ?
                    [
                        .. (await contents.ReadAsync<FitRecord>(last.Result, cancellationToken)).Runs.Select(
                            run => new SelectedRun(run.Id, run.Revision, run.IsUnsuitable)
                        ),
                    ]
                    : (await inputs.SelectAsync(study, cancellationToken)).Runs;
                var gathered = await inputs.GatherAsync(study, kind: null, runs, cancellationToken);
                return Predictor.Predict(gathered.Observations, request, study.Definition.Options);
            });
}
