using Retention.Contracts.Api;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Formats.Delimited;
using Retention.Gateway.Operations.Sequences;
using Retention.Science;
using Retention.Science.Methods;
using Retention.Science.Sequences;
using Retention.Science.Signals;
using Retention.Science.Simulation;

namespace Retention.Gateway.Demo;

/// <summary>A simulated assay whose inlet fouls late in the day: two samples stand, and the last is marked.</summary>
internal sealed class SequenceDemo : DemoPart
{
    private const int MinutesApart = 12;

    public override async Task LoadAsync(IServiceProvider services, CancellationToken cancellationToken) =>
        Once(
            await DeclareAsync(
                services,
                "Terpenes in three oils (simulated)",
                "GC assay (simulated)",
                SimulatedAssay.Method,
                [
                    .. new SimulatedAssay { Fouls = true }
                        .Inject()
                        .Select(injection => (injection.Row, injection.Trace)),
                ],
                cancellationToken
            )
        );

    /// <summary>Submits a simulated day's traces, and joins them into a sequence.</summary>
    public static async Task<OperationResult<Sequence>> DeclareAsync(
        IServiceProvider services,
        string name,
        string instrument,
        Method method,
        List<(SequenceRow Row, Trace Trace)> day,
        CancellationToken cancellationToken
    )
    {
        var unit = method.Technique == Technique.LcIsocratic ? "mAU" : "pA";
        var traces = day.ToDictionary(injection => injection.Row.File, injection => injection.Trace);
        async Task<string> SubmitRowAsync(SequenceRow row, Submission submission)
        {
            var file = new SourceFile(row.File, TraceCsv.Write(traces[row.File], unit));
            return (await SubmitAsync(services, file, submission, cancellationToken)).Id;
        }

        var injections = await SequenceRuns.SubmitAsync(
            [
                .. day.Select(
                    (injection, i) => injection.Row with { AcquiredAt = FirstDay.AddMinutes(MinutesApart * i) }
                ),
            ],
            new Submission
            {
                Instrument = instrument,
                Recipe = new() { Method = method },
            },
            SubmitRowAsync
        );
        return await services
            .GetRequiredService<SequenceSubmission>()
            .DeclareAsync(Loader, new DeclareSequence(name, injections, method), cancellationToken);
    }
}
