namespace Retention.Science.Instruments;

/// <summary>What a control chart follows.</summary>
public enum ChartMeasure
{
    /// <summary>In minutes.</summary>
    HoldUpTime,

    /// <summary>In 1e-5 cm²/(V s).</summary>
    FlowMobility,

    /// <summary>The plate number.</summary>
    Plates,

    /// <summary>The tailing factor.</summary>
    Tailing,

    /// <summary>One compound's retention index.</summary>
    Index,
}

/// <summary>Which runs a control chart follows.</summary>
public enum ChartSource
{
    /// <summary>Runs of the homologues.</summary>
    Ladder,

    /// <summary>Runs of the check sample.</summary>
    CheckSample,

    /// <summary>Any run.</summary>
    AnyRun,
}

/// <summary>A run as the charts see it.</summary>
/// <param name="Setup">Its method and conditions. Only runs that share them share a chart.</param>
public sealed record ChartedRun(
    string RunId,
    DateTimeOffset AcquiredAt,
    string Setup,
    ChartSource Source,
    Readings Readings
);

/// <summary>One of an instrument's control charts.</summary>
/// <param name="Compound">For an index, whose.</param>
public sealed record InstrumentChart(
    string Setup,
    ChartSource Source,
    ChartMeasure Measure,
    string? Compound,
    ControlChart Chart
)
{
    // For each run of a stable instrument, shared among all charts that the run is on, so that more compounds do not
    // bring more alarms.
    private const double FalseAlarms = 0.002;

    /// <summary>A heading, such as "Index of camphor".</summary>
    public string Title =>
        Measure switch
        {
            ChartMeasure.HoldUpTime => "Hold-up time",
            ChartMeasure.FlowMobility => "Flow mobility",
            ChartMeasure.Index => $"Index of {Compound}",
            _ => $"{(Measure == ChartMeasure.Plates ? "Plate number" : "Tailing")} in the "
                + $"{(Source == ChartSource.Ladder ? "ladder" : "check sample")}",
        };

    /// <summary>The charts of an instrument's runs, which may come in any order.</summary>
    public static IReadOnlyList<InstrumentChart> AllOf(IEnumerable<ChartedRun> runs) =>
        [
            .. runs.OrderBy(run => run.AcquiredAt)
                .ThenBy(run => run.RunId, StringComparer.Ordinal)
                .GroupBy(run => run.Setup)
                .SelectMany(setup => Of([.. setup])),
        ];

    private static IEnumerable<InstrumentChart> Of(List<ChartedRun> runs)
    {
        // A check that has no indices at all lacks its ladder, not its compounds.
        var checks = runs.FindAll(run =>
            run.Source == ChartSource.CheckSample
            && (run.Readings.Compounds is [] || run.Readings.Compounds.Any(one => one.Index is not null))
        );
        var compounds = checks
            .SelectMany(run => run.Readings.Compounds)
            .Select(one => one.Name)
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .ToList();
        var falseAlarms = FalseAlarms / (compounds.Count + 3);
        InstrumentChart Chart(
            ChartSource source,
            ChartMeasure measure,
            Func<Readings, double?> read,
            string? compound = null,
            Band? window = null
        )
        {
            List<ChartPoint> points =
            [
                .. from run in runs
                where source == ChartSource.AnyRun || run.Source == source
                let value = read(run.Readings)
                where value is not null
                select new ChartPoint(run.RunId, run.AcquiredAt, value.Value),
            ];
            var least = points.Count == 0 ? 0 : LeastDeviation(measure, Math.Abs(points[0].Value));
            return new(runs[0].Setup, source, measure, compound, ControlChart.Of(points, least, falseAlarms, window));
        }

        List<InstrumentChart> charts =
        [
            runs.Exists(run => run.Readings.FlowMobility is not null)
                ? Chart(ChartSource.AnyRun, ChartMeasure.FlowMobility, readings => readings.FlowMobility)
                : Chart(ChartSource.AnyRun, ChartMeasure.HoldUpTime, readings => readings.HoldUpTimeMin),
        ];
        foreach (var source in new[] { ChartSource.Ladder, ChartSource.CheckSample })
        {
            charts.Add(Chart(source, ChartMeasure.Plates, readings => readings.Plates));
            charts.Add(Chart(source, ChartMeasure.Tailing, readings => readings.Tailing));
        }
        foreach (var name in compounds)
        {
            CompoundReading? In(Readings readings) =>
                readings.Compounds.FirstOrDefault(one => one.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
            var found = checks.ConvertAll(run => In(run.Readings));
            var window = found.LastOrDefault(one => one?.Window is not null)?.Window;
            var chart = Chart(
                ChartSource.CheckSample,
                ChartMeasure.Index,
                readings => In(readings)?.Index,
                name,
                window
            );
            // A jump right out of the window takes the name away, and with it the point that would have signalled.
            var isMissing =
                found[^1] is null && found.TakeWhile(one => one is not null).Count() >= ControlChart.SettlingPoints;
            charts.Add(isMissing ? chart with { Chart = chart.Chart with { Signal = ChartSignal.Missing } } : chart);
        }
        return charts.Where(chart => chart.Chart.Points.Count > 0);
    }

    // About the least scatter from day to day that a good instrument shows. A baseline of one quiet afternoon would
    // show less.
    private static double LeastDeviation(ChartMeasure measure, double size) =>
        measure switch
        {
            ChartMeasure.HoldUpTime => 0.001 * size,
            ChartMeasure.FlowMobility => 0.003 * size,
            ChartMeasure.Plates => 0.015 * size,
            ChartMeasure.Tailing => 0.015,
            _ => 0.2,
        };
}
