using Retention.Contracts.Api;
using Retention.Contracts.Sequences;
using Retention.Formats;
using Retention.Formats.Delimited;
using Retention.Gateway.Operations.Sequences;
using Retention.Science.Simulation;

namespace Retention.Gateway.Demo;

/// <summary>A simulated assay whose inlet fouls late in the day: two samples stand, and the last is marked.</summary>
internal sealed class SequenceDemo : DemoPart
{
    private const int MinutesApart = 12;

    public override async Task LoadAsync(IServiceProvider services, CancellationToken cancellationToken)
    {
        var day = new SimulatedAssay { Fouls = true }.Inject();
        var traces = day.ToDictionary(injection => injection.Row.File, injection => injection.Trace);
        var injections = await SequenceRuns.SubmitAsync(
            [
                .. day.Select(
                    (injection, i) => injection.Row with { AcquiredAt = FirstDay.AddMinutes(MinutesApart * i) }
                ),
            ],
            new Submission
            {
                Instrument = "GC assay (simulated)",
                Recipe = new() { Method = SimulatedAssay.Method },
            },
            async (row, submission) =>
                (
                    await SubmitAsync(
                        services,
                        new SourceFile(row.File, TraceCsv.Write(traces[row.File], "pA")),
                        submission,
                        cancellationToken
                    )
                ).Id
        );
        Once(
            await services
                .GetRequiredService<SequenceSubmission>()
                .DeclareAsync(
                    Loader,
                    new DeclareSequence("Terpenes in three oils (simulated)", injections, SimulatedAssay.Method),
                    cancellationToken
                )
        );
    }
}
