using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Formats;
using Retention.Formats.Andi;
using Retention.Formats.Libraries;
using Retention.Formats.Results;
using Retention.Formats.Studies;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Runs;
using Retention.Gateway.Operations.Sequences;
using Retention.Gateway.Operations.Studies;
using Retention.Processing;
using Retention.Processing.Runs;
using Retention.Reports.Pdf;
using Retention.Reports.Plots;
using Retention.Reports.Studies;
using Retention.Science.Analysis;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Reports;

/// <summary>
/// Turns stored runs and studies into files. No figure is computed again: the raw file is read only to draw or export its trace.
/// </summary>
internal sealed class Reporter(
    EventStore eventStore,
    RunReader runs,
    SequenceReader sequences,
    StudyReader studies,
    RunPipeline pipeline,
    TimeProvider clock
)
{
    private const string Pdf = "pdf";

    public Task<OperationResult<Download>> RunAsync(
        Caller caller,
        string id,
        int? number,
        string ending,
        SpectraChoice spectra,
        CancellationToken cancellationToken
    ) =>
        runs.FindAsync(caller, id, Permission.Read, cancellationToken)
            .Then(run =>
                runs.ResultAsync(run, number, cancellationToken)
                    .Then<RunResult, Download>(async result =>
                    {
                        var revision = run.RevisionNumbered(number ?? run.CurrentNumber)!;
                        var name =
                            $"{Path.GetFileNameWithoutExtension(run.File.Name)}-revision-{revision.Number}.{ending}";
                        var labels = run.ContextOf(revision).Labels;
                        var report = new RunReport(run.File.Name, result) { Sample = labels.Sample };
                        var standing = Standing.Of(run, revision, await sequences.HoldingAsync(run, cancellationToken));
                        async Task<Channel?> ChannelAsync() =>
                            AcquisitionStep.ChannelOf(
                                run,
                                await pipeline.Acquisition.ReadAsync(run, revision.Order.Recipe, cancellationToken)
                            );

                        if (ending is "csv" or "xlsx")
                            return new Download(
                                name,
                                TableWriter.Write(
                                    TableWriter.FormatOf(name)!.Value,
                                    standing.AddTo(RunTables.Of([report]))
                                )
                            );
                        if (ending is "png" or "svg")
                            return new Download(
                                name,
                                TracePlot.Render(
                                    report.Sample ?? report.File,
                                    (await ChannelAsync())?.Trace,
                                    result,
                                    Figure.FormatOf(name)!.Value
                                )
                            );
                        if (ending == Pdf)
                            return new Download(
                                name,
                                RunPdf.Write(
                                    report,
                                    (await ChannelAsync())?.Trace,
                                    revision.Order.Recipe.Method,
                                    Printing(caller).Of(run, revision, standing),
                                    spectra.InReport
                                )
                            );
                        if (ending == "msp")
                            return new Download(
                                name,
                                MspWriter.Write(
                                    [(report, revision.Order.Recipe.Method.Conditions.Phase)],
                                    spectra.ConfirmedOnly
                                )
                            );
                        if (ending != "cdf")
                            return Refusal.NotFound("A run's result comes as pdf, csv, xlsx, cdf, msp, png or svg.");
                        return await ChannelAsync() is { } channel
                            ? new Download(
                                name,
                                AndiWriter.Write(
                                    channel with
                                    {
                                        Injection = Corrected(channel.Injection, labels),
                                    },
                                    result.Peaks
                                )
                            )
                            : Refusal.Invalid("The run is a table of peaks, and has no trace to write as ANDI.");
                    })
            );

    public Task<OperationResult<Download>> StudyAsync(
        Caller caller,
        string name,
        int? number,
        string ending,
        CancellationToken cancellationToken
    ) =>
        studies
            .FindAsync(caller, name, Permission.Read, cancellationToken)
            .Then(study =>
                studies
                    .FitAsync(study, number, cancellationToken)
                    .Then<FitView, Download>(async fit =>
                    {
                        var file = $"{study.Id}-fit-{fit.Fit}.{ending}";
                        if (ending == Pdf)
                        {
                            var provenance = Printing(caller)
                                .Of(study, fit, await LoadAsync(fit.Runs.Select(run => run.Id), cancellationToken));
                            return new Download(
                                file,
                                StudyPdf.Write(study.Name, fit.Result, fit.Definition.Options, fit.Warnings, provenance)
                            );
                        }
                        if (fit.Result.Fits.Count == 0)
                            return Refusal.NotFound("No group has been fitted.");
                        if (TableWriter.FormatOf(file) is { } table)
                            return new Download(file, StudySheets.Write(fit.Result, table));
                        if (Figure.FormatOf(file) is { } plot)
                            return new Download(file, StudyPlot.Render(fit.Result, plot));
                        return Refusal.NotFound("A fit comes as pdf, csv, xlsx, json, png or svg.");
                    })
            );

    private static Injection Corrected(Injection read, RunLabels labels) =>
        read with
        {
            Sample = labels.Sample,
            Operator = labels.Operator,
            AcquiredAt = labels.AcquiredAt,
        };

    private Provenance Printing(Caller caller) => new(clock.GetUtcNow(), caller.Actor);

    private async Task<Dictionary<string, Run>> LoadAsync(
        IEnumerable<string> ids,
        CancellationToken cancellationToken
    ) => (await eventStore.LoadAsync<Run>([.. ids.Distinct()], cancellationToken)).ToDictionary(run => run.Id);
}
