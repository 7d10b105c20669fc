using Retention.Formats;
using Retention.Formats.Delimited;
using Retention.Formats.Tables;
using Retention.Science;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Simulation;
using Retention.Science.Studies;

namespace Retention.Gateway.Demo;

/// <summary>A simulated trace, with the method that its submitter would give.</summary>
internal sealed record PaperRun(SourceFile File, Method Method);

/// <summary>
/// Simulates the runs behind the papers' tables. The papers print results and no traces, so markers and widths are
/// modelled.
/// </summary>
/// <param name="open">Gives one of the papers' tables by its file name.</param>
internal sealed class PaperRuns(Func<string, SourceFile> open)
{
    private const double GasConstant = 8.314462618;
    private const double SdsMM = 50;
    private static readonly string[] Alkylbenzenes =
    [
        "benzene",
        "toluene",
        "ethylbenzene",
        "propylbenzene",
        "butylbenzene",
    ];

    /// <summary>
    /// Muijselaar's sample with both markers, at each temperature of Table 7. Its alkylbenzenes are its ladder.
    /// </summary>
    public IEnumerable<PaperRun> Mekc()
    {
        var table = Table.Read(open("mekc-table7-distribution.csv"));
        var compound = table.Require("compound");
        var coefficient = table.Require("distribution_coefficient");
        foreach (var rows in table.Rows.GroupBy(row => row.RequireNumber(table.Require("temperature_c"))))
        {
            var temperature = Temperature.FromCelsius(rows.Key);
            var beta = Micelles.Sds(temperature)!.MicellarToAqueous(SdsMM);
            // Table 4's markers at 25 °C, slowed by the viscosity of water, whose activation energy is about 16 kJ/mol.
            var viscosity = Math.Exp(16_000 / GasConstant * (1 / temperature.Kelvin - 1 / 298.15));
            var flow = 3.29 * viscosity;
            var micelles = 9.96 * viscosity;
            var times = rows.ToDictionary(
                row => row.Text(compound)!,
                row => Time(row.RequireNumber(coefficient) * beta)
            );
            // The method's times only say which peak is which. All that enters a result is measured in the trace.
            var method = new Method
            {
                Technique = Technique.Mekc,
                Conditions = new()
                {
                    Phase = "SDS",
                    TemperatureC = rows.Key,
                    SurfactantMM = SdsMM,
                },
                Electrophoresis = new() { FlowWindow = new(Math.Round(0.9 * flow, 1), Math.Round(1.1 * flow, 1)) },
                Indexing = new()
                {
                    Series = HomologousSeries.Alkylbenzenes,
                    Members =
                    [
                        .. Alkylbenzenes.Select(
                            (name, i) => new StatedMember { Carbon = 6 + i, TimeMin = Math.Round(times[name], 2) }
                        ),
                    ],
                    MicelleMarkerMin = Math.Round(micelles, 1),
                },
            };
            // With 600,000 plates, benzene and benzaldehyde are still resolved at 40 °C.
            yield return new(
                Trace(
                    $"aromatics-{rows.Key}C",
                    "mAU",
                    plates: 600_000,
                    seed: (int)rows.Key,
                    [flow, .. times.Values, micelles]
                ),
                method
            );

            double Time(double k) => (1 + k) * flow / (1 + k * flow / micelles);
        }
    }

    /// <summary>Muijselaar's indices in SDS at 25 °C (Table 5), each with its dI/dT (Table 9).</summary>
    public Library MekcLibrary()
    {
        var indices = Table.Read(open("mekc-table5-surfactants.csv"));
        var slopes = Table.Read(open("mekc-table9-thermodynamics.csv"));
        var perK = slopes.Rows.ToDictionary(
            row => row.Text(slopes.Require("compound"))!,
            row => row.RequireNumber(slopes.Require("index_per_K"))
        );
        var entries = indices
            .Rows.Select(row =>
                (Name: row.Text(indices.Require("compound"))!, Index: row.RequireNumber(indices.Require("index_sds")))
            )
            .Select(entry => new LibraryEntry
            {
                Name = entry.Name,
                Phase = "SDS",
                Scale = HomologousSeries.Alkylbenzenes,
                Index = entry.Index,
                IndexUncertainty = 1,
                TemperatureC = 25,
                TemperatureModel = new() { IndexPerK = perK[entry.Name] },
                Source = "Muijselaar, Claessens and Cramers 1994, Tables 5 and 9",
            });
        return new() { Name = "aromatics-sds", Entries = [.. entries] };
    }

    /// <summary>
    /// Butanone with the C5 to C7 alkanes on DB-1, at each temperature of Ciążyńska-Halarewicz and Kowalska's Table I.
    /// </summary>
    public IEnumerable<PaperRun> Gc()
    {
        const double holdUp = 1;
        var table = Table.Read(open("gc-table1-index-temperature.csv"));
        foreach (
            var row in table.Rows.Where(row =>
                row.Text(table.Require("phase")) == "DB-1" && row.Text(table.Require("compound")) == "butanone"
            )
        )
        {
            var kelvin = row.RequireNumber(table.Require("temperature_k"));
            var method = new Method
            {
                Technique = Technique.GcIsothermal,
                Conditions = new() { Phase = "DB-1", TemperatureC = Math.Round(new Temperature(kelvin).Celsius, 2) },
                // Butanone could pass for the middle alkane, so the submitter says which peak that is.
                Indexing = new()
                {
                    FirstCarbon = 5,
                    LastCarbon = 7,
                    Anchor = new(6, Math.Round(Time(600), 2)),
                    HoldUpTimeMin = holdUp,
                },
                Identification = new() { Compounds = [new() { Name = "butanone", Index = 575 }] },
            };
            double[] indices = [500, row.RequireNumber(table.Require("index")), 600, 700];
            yield return new(
                Trace($"butanone-{kelvin}K", "pA", plates: 100_000, (int)kelvin, [.. indices.Select(Time)]),
                method
            );

            // Hexane has k = 2 at 353 K and dH = -29 kJ/mol. Each further CH2 adds dH = -4 kJ/mol and dS = -6 J/(mol
            // K).
            double Time(double index) =>
                holdUp
                * (
                    1
                    + 2
                        * Math.Exp(
                            (29_000 * (1 / kelvin - 1 / 353.0) + (index / 100 - 6) * (4000 / kelvin - 6)) / GasConstant
                        )
                );
        }
    }

    private static SourceFile Trace(string name, string unit, double plates, int seed, double[] times)
    {
        // Three points to the standard deviation of the narrowest peak.
        var detector = new SimulatedDetector
        {
            Minutes = Math.Ceiling(1.1 * times.Max()),
            Hertz = Math.Ceiling(3 * Math.Sqrt(plates) / (60 * times.Min())),
        };
        var trace = detector.Record(
            times.Select(time => new SimulatedPeak(time, time / Math.Sqrt(plates), Area: 40)),
            seed
        );
        return new($"simulated-{name}.csv", TraceCsv.Write(trace, unit));
    }
}
