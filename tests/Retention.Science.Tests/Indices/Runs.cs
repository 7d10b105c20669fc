using System.Globalization;
using Retention.Science.Analysis;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Peaks;

namespace Retention.Science.Tests.Indices;

/// <summary>Runs made of bare peaks.</summary>
internal static class Runs
{
    public static Measurement Of(params IEnumerable<Peak> peaks) =>
        new() { Peaks = [.. peaks.OrderBy(peak => peak.TimeMin)] };

    public static Measurement At(params IEnumerable<double> times) =>
        Of(times.Select(time => new Peak { TimeMin = time, TimeUncertaintyMin = 0 }));

    public static Ladder Ladder(Method method, int firstCarbon, params IEnumerable<double> times) =>
        Science.Indices.Ladder.Assign(
            Of(
                times.Select(
                    (time, i) =>
                        new Peak
                        {
                            TimeMin = time,
                            TimeUncertaintyMin = 0,
                            Carbon = firstCarbon + i,
                        }
                )
            ),
            method
        );

    public static RunResult Evaluate(
        Measurement run,
        Method method,
        Ladder? ladder = null,
        params Library[] libraries
    ) => RunEvaluator.Evaluate(run, method, ladder, libraries);

    /// <summary>
    /// The rows of one of Muijselaar's tables that start with this cell: compound, carbon, time and further figures.
    /// </summary>
    public static List<(Peak Peak, double?[] Figures)> Paper(string table, string set)
    {
        static double? Number(string cell) =>
            cell.Length == 0 ? null : double.Parse(cell, CultureInfo.InvariantCulture);
        return
        [
            .. File.ReadLines(Checkout.PaperTable(table))
                .Select(line => line.Split(','))
                .Where(cells => cells[0] == set)
                .Select(cells =>
                    (
                        new Peak
                        {
                            Name = cells[1],
                            Carbon = (int?)Number(cells[2]),
                            TimeMin = Number(cells[3])!.Value,
                        },
                        cells[4..].Select(Number).ToArray()
                    )
                ),
        ];
    }
}
