using Retention.Contracts.Catalogue;
using Retention.Contracts.Runs;
using Retention.Contracts.Studies;
using Retention.Formats;
using Retention.Formats.Delimited;
using Retention.Gateway.Operations.Studies;
using Retention.Science.Methods;
using Retention.Science.Simulation;
using Retention.Science.Studies;

namespace Retention.Gateway.Demo;

/// <summary>
/// A simulated oil under three oven programmes, the study that fits their model, and a method to develop with it.
/// </summary>
internal sealed class OvenDemo : DemoPart
{
    private const string Instrument = "simulated-gc-programmes";

    private static readonly int[] RatesKPerMin = [4, 2, 20];

    public override async Task LoadAsync(IServiceProvider services, CancellationToken cancellationToken)
    {
        await SaveAsync<SavedMethod, Method>(
            services,
            "Simulated spiked oil",
            SimulatedOvenRuns.NamingMethodAt(RatesKPerMin[0]),
            cancellationToken
        );
        foreach (var (i, rate) in RatesKPerMin.Index())
        {
            var method = SimulatedOvenRuns.NamingMethodAt(rate);
            var name = $"simulated-spiked-oil-{rate}K";
            await SubmitAsync(
                services,
                new SourceFile($"{name}.csv", TraceCsv.Write(SimulatedOvenRuns.Record(method, seed: rate), "pA")),
                new()
                {
                    Instrument = Instrument,
                    Recipe = new() { Method = method },
                    Labels = new(name, AcquiredAt: FirstDay.AddHours(i)),
                },
                cancellationToken
            );
        }
        var study = new CreateStudy(
            "Simulated GC: oven model",
            StudyKind.OvenModel.Name,
            new RunFilter { Instrument = Instrument }
        );
        Once(await services.GetRequiredService<StudyChanges>().CreateAsync(Loader, study, cancellationToken));
    }
}
