using System.Text;
using Retention.Contracts.Api;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Runs;
using Retention.Formats;
using Retention.Formats.Delimited;
using Retention.Formats.Tables;
using Retention.Science;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Simulation;

namespace Retention.Gateway.Demo;

/// <summary>
/// The first runs that a newcomer opens: simulated oils on two unlike gas chromatographs, and Muijselaar's sample in
/// MEKC.
/// </summary>
internal sealed class FirstRuns : DemoPart
{
    // Illustrative indices on a 5% phenyl column, and each oil's areas in pA·s.
    private static readonly (string Name, double Index, double Lavender, double Rosemary)[] Compounds =
    [
        ("alpha-pinene", 934, 40, 820),
        ("camphene", 949, 22, 390),
        ("beta-pinene", 977, 15, 460),
        ("myrcene", 990, 75, 95),
        ("limonene", 1028, 60, 210),
        ("1,8-cineole", 1032, 110, 1900),
        ("linalool", 1099, 1750, 70),
        ("camphor", 1144, 55, 980),
        ("borneol", 1167, 95, 230),
        ("terpinen-4-ol", 1179, 260, 45),
        ("alpha-terpineol", 1192, 85, 130),
        ("linalyl acetate", 1255, 1980, 0),
        ("bornyl acetate", 1286, 0, 85),
        ("beta-caryophyllene", 1419, 240, 220),
    ];

    public override async Task LoadAsync(IServiceProvider services, CancellationToken cancellationToken)
    {
        var library = new Library
        {
            Name = "Terpenes (illustrative)",
            Entries =
            [
                .. Compounds.Select(compound => new LibraryEntry
                {
                    Name = compound.Name,
                    Index = compound.Index,
                    IndexUncertainty = 1,
                    Phase = "DB-5",
                    Scale = HomologousSeries.Alkanes,
                }),
            ],
        };
        var method = new Method
        {
            Conditions = new() { Phase = "DB-5" },
            Indexing = new() { FirstCarbon = 8, RepeatabilityPercent = 0.02 },
        };
        var recipe = new RecipeRequest
        {
            BasedOn = await SaveAsync<SavedMethod, Method>(services, "Essential oils", method, cancellationToken),
            Libraries = [await SaveAsync<SavedLibrary, Library>(services, library.Name, library, cancellationToken)],
        };
        await LoadOilsAsync(
            services,
            "Demo GC A",
            recipe,
            index => 2.6 + 0.0195 * (index - 800) - 2.1e-6 * Math.Pow(index - 800, 2),
            cancellationToken
        );
        await LoadOilsAsync(
            services,
            "Demo GC B",
            recipe,
            index => 3.4 + 0.0228 * (index - 800) - 3.4e-6 * Math.Pow(index - 800, 2),
            cancellationToken
        );
        await LoadMicellarAsync(services, cancellationToken);
    }

    private static async Task LoadOilsAsync(
        IServiceProvider services,
        string instrument,
        RecipeRequest recipe,
        Func<double, double> timeOf,
        CancellationToken cancellationToken
    )
    {
        (string Sample, RunRole Role, IEnumerable<(double Index, double Area)> Peaks)[] day =
        [
            (
                "alkanes C8 to C15",
                RunRole.Ladder,
                Enumerable.Range(8, 8).Select(carbon => (100.0 * carbon, 900.0 - 20 * carbon))
            ),
            ("lavender oil", RunRole.Sample, Compounds.Select(compound => (compound.Index, compound.Lavender))),
            ("rosemary oil", RunRole.Sample, Compounds.Select(compound => (compound.Index, compound.Rosemary))),
        ];
        var detector = new SimulatedDetector
        {
            Minutes = 19,
            Noise = 0.08,
            Baseline = time => 12 + 0.012 * time * time,
        };
        foreach (var (hour, (sample, role, peaks)) in day.Index())
        {
            var trace = detector.Record(
                peaks.Select(peak => new SimulatedPeak(
                    timeOf(peak.Index),
                    0.013 + 0.0004 * timeOf(peak.Index),
                    peak.Area,
                    0.008
                )),
                hour
            );
            var submission = new Submission
            {
                Instrument = instrument,
                Recipe = recipe with { Role = role },
                Labels = new RunLabels($"Simulated {sample}", AcquiredAt: LastDay.AddHours(hour)),
            };
            await SubmitAsync(
                services,
                new SourceFile($"simulated-{sample.Replace(' ', '-')}.csv", TraceCsv.Write(trace, "pA")),
                submission,
                cancellationToken
            );
        }
    }

    // The paper's two series of runs, each as the table that it prints and as a trace simulated from those times.
    private static async Task LoadMicellarAsync(IServiceProvider services, CancellationToken cancellationToken)
    {
        var table = Table.Read(PaperTable("mekc-table4-sample.csv"));
        foreach (var (hour, series) in table.Rows.GroupBy(row => row.Text(table.Require("set"))).Index())
        {
            var rows = series
                .Select(row =>
                    (
                        Name: row.Text(table.Require("compound"))!,
                        Time: row.Number(table.Require("time_min"))!.Value,
                        Carbon: (int?)row.Number(table.Require("carbon")),
                        Index: row.Number(table.Require("index"))
                    )
                )
                .ToList();
            var solutes = rows.FindAll(row => row.Index is not null);
            var method = new Method
            {
                Technique = Technique.Mekc,
                Conditions = new()
                {
                    Phase = "SDS",
                    SurfactantMM = 50,
                    TemperatureC = 25,
                    VoltageKV = 20,
                },
                Electrophoresis = new() { DetectorLengthCm = 45.45, TotalLengthCm = 50.05 },
                Indexing = new()
                {
                    Series = HomologousSeries.Alkylbenzenes,
                    Spiked = true,
                    HoldUpTimeMin = rows[0].Time,
                    Members =
                    [
                        .. solutes
                            .Where(row => row.Carbon is not null)
                            .Select(row => new StatedMember { Carbon = row.Carbon!.Value, TimeMin = row.Time }),
                    ],
                },
                Identification = new()
                {
                    Compounds =
                    [
                        .. solutes.Select(row => new ExpectedCompound
                        {
                            Name = row.Name,
                            Index = row.Index,
                            Uncertainty = 1.5,
                        }),
                    ],
                },
            };
            var printed = string.Concat(
                solutes.Select(row => $"{row.Name},{row.Time},{row.Carbon}\n").Prepend("compound,time_min,carbon\n")
            );
            var trace = new SimulatedDetector { Minutes = 11, Baseline = time => 0.02 * time }.Record(
                solutes.Select((row, i) => new SimulatedPeak(row.Time, row.Time / 330, 14 + 9 * (i % 4))),
                hour
            );
            await Submit(
                $"muijselaar-table-4-{series.Key}.csv",
                Encoding.UTF8.GetBytes(printed),
                $"Muijselaar 1994, Table 4, {series.Key} capillary"
            );
            await Submit(
                $"simulated-mekc-{series.Key}.csv",
                TraceCsv.Write(trace, "mAU"),
                $"Simulated aromatics, {series.Key} capillary"
            );

            Task Submit(string name, byte[] content, string sample) =>
                SubmitAsync(
                    services,
                    new SourceFile(name, content),
                    new Submission
                    {
                        Instrument = "Demo CE",
                        Recipe = new RecipeRequest { Method = method },
                        Labels = new RunLabels(sample, AcquiredAt: LastDay.AddHours(hour - 2)),
                    },
                    cancellationToken
                );
        }
    }
}
