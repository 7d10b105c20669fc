using Retention.Contracts.Api;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Formats;
using Retention.Formats.Delimited;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Instruments;
using Retention.Gateway.Operations.Sites;
using Retention.Science.Instruments;
using Retention.Science.Methods;
using Retention.Science.Simulation;

namespace Retention.Gateway.Demo;

/// <summary>
/// Six simulated instruments at three sites run one check sample. One's column is failing, and one's ladder has
/// expired.
/// </summary>
internal sealed class InstrumentsDemo : DemoPart
{
    private const string MethodName = "Terpene check (simulated)";
    private const string CheckSample = "Check mix (simulated)";

    // The failing column is sound throughout its baseline, and then holds carvone back by this much more each day.
    private const double WearPerDay = 0.3;

    private static readonly AddSite[] Sites =
    [
        new("Basel", "Europe/Zurich"),
        new("Boston", "America/New_York"),
        new("Osaka", "Asia/Tokyo"),
    ];

    private static readonly Example[] Examples =
    [
        new("Basel", 1, Days: 24),
        new("Basel", 2),
        new("Boston", 1, Days: 34, Fails: true),
        new("Boston", 2),
        new("Osaka", 1),
        new("Osaka", 2, Lapses: true),
    ];

    public override async Task LoadAsync(IServiceProvider services, CancellationToken cancellationToken)
    {
        foreach (var site in Sites)
            Granted(await services.GetRequiredService<SiteRegister>().AddAsync(Loader, site, cancellationToken));
        await SaveAsync<SavedMethod, Method>(services, MethodName, SimulatedInstrument.Method, cancellationToken);
        await Task.WhenAll(
            Examples.Select(
                (example, i) => LoadAsync(services, example, new SimulatedInstrument(i + 1), cancellationToken)
            )
        );
    }

    private static async Task LoadAsync(
        IServiceProvider services,
        Example example,
        SimulatedInstrument instrument,
        CancellationToken cancellationToken
    )
    {
        var changes = services.GetRequiredService<InstrumentChanges>();
        var known = Granted(
            await services
                .GetRequiredService<SiteRegister>()
                .InstrumentAsync(Loader, new(example.Name, example.Site), Permission.Submit, cancellationToken)
        );
        Task SendAsync(RunRole role, int injection, DateTimeOffset at, IReadOnlyList<SimulatedPeak> peaks) =>
            SubmitAsync(
                services,
                new SourceFile(
                    $"simulated-{(role == RunRole.Ladder ? "alkanes" : "check")}-{at:yyyy-MM-dd}.csv",
                    TraceCsv.Write(instrument.Record(peaks, injection), "pA")
                ),
                new Submission
                {
                    Instrument = example.Name,
                    Recipe = new() { BasedOn = new(MethodName, 1), Role = role },
                    Labels = new(
                        role == RunRole.Ladder ? "Alkanes C9 to C14 (simulated)" : CheckSample,
                        AcquiredAt: at
                    ),
                },
                cancellationToken
            );

        // All end on the same day.
        var start = FirstDay.AddDays(Examples.Max(other => other.Days) - example.Days);
        if (known.Column is null)
        {
            // The simulated dates stand still while the clock goes on, so by the usual limits everything would soon be
            // overdue.
            Granted(
                await changes.MonitorAsync(
                    Loader,
                    known.Id,
                    new(
                        "A simulated instrument sends no further files.",
                        CalibrationDays: example.Lapses ? 3 : 0,
                        SilenceHours: 0
                    ),
                    cancellationToken
                )
            );
            Granted(
                await changes.RecordMaintenanceAsync(
                    Loader,
                    known.Id,
                    new(MaintenanceKind.Service, "New liner and septum (simulated)", start.AddHours(-4)),
                    cancellationToken
                )
            );
            Granted(
                await changes.InstallColumnAsync(
                    Loader,
                    known.Id,
                    new($"DB-5, 30 m, no. {4100 + instrument.Seed} (simulated)", start.AddHours(-3)),
                    cancellationToken
                )
            );
            Granted(
                await changes.RecordMaintenanceAsync(
                    Loader,
                    known.Id,
                    new(MaintenanceKind.Rinse, "Conditioned at 300 °C (simulated)", start.AddHours(-2)),
                    cancellationToken
                )
            );
        }
        await SendAsync(RunRole.Ladder, 0, start.AddHours(-1), instrument.Ladder(0));
        for (var day = 0; day < example.Days; day++)
        {
            var wear = example.Fails ? WearPerDay * Math.Max(0, day - ControlChart.BaselinePoints) : 0;
            await SendAsync(RunRole.Sample, day + 1, start.AddDays(day), instrument.Check(day + 1, wear));
        }
    }

    private sealed record Example(string Site, int Number, int Days = 5, bool Fails = false, bool Lapses = false)
    {
        public string Name => $"{Site} GC {Number} (simulated)";
    }
}
