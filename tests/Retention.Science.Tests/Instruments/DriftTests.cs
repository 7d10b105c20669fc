using Retention.Science.Analysis;
using Retention.Science.Indices;
using Retention.Science.Instruments;
using Retention.Science.Peaks;
using Retention.Science.Simulation;

namespace Retention.Science.Tests.Instruments;

/// <summary>
/// Simulated instruments run a ladder and then four checks, again and again, so that neighbouring checks share their
/// ladder's error. Their peaks are indexed and named as any run's are.
/// </summary>
public sealed class DriftTests(ITestOutputHelper output)
{
    private const int Cycle = 5;

    [Fact]
    public void A_stable_instrument_raises_fewer_than_one_false_alert_in_200_runs()
    {
        const int instruments = 40,
            runs = 250;
        var alerts = Enumerable
            .Range(0, instruments)
            .Sum(seed => InstrumentChart.AllOf(Simulate(seed, _ => 0).Take(runs)).Sum(Excursions));

        output.WriteLine($"{alerts} false alerts in {instruments * runs} runs");
        Assert.InRange(alerts, 0, instruments * runs / 200 - 1);
    }

    [Theory]
    [InlineData(0.02, 60)]
    [InlineData(0.1, 60)]
    [InlineData(0.1, 0)]
    [InlineData(0.3, 0)]
    [InlineData(-0.1, 15)]
    public void A_slow_drift_is_caught_before_the_index_leaves_its_window(double unitsPerRun, int firstRun)
    {
        var shares = Enumerable
            .Range(100, 15)
            .Select(seed =>
            {
                var named = Simulate(seed, run => unitsPerRun * Math.Max(0, run - firstRun))
                    .TakeWhile(run => run.Source == ChartSource.Ladder || run.Readings.Compounds.Count == 3)
                    .ToList();
                var carvone = InstrumentChart.AllOf(named).Single(chart => chart.Compound == "carvone").Chart;
                var first = carvone.Points.First(point => point.Signal is not null && RunOf(point) > firstRun);
                return (double)(RunOf(first) - firstRun) / (named.Count - firstRun);
            })
            .ToList();

        output.WriteLine(
            $"{unitsPerRun} a run from run {firstRun}: caught after {shares.Average():P0} of the way to the "
                + $"edge, at worst {shares.Max():P0}"
        );
        Assert.All(shares, share => Assert.InRange(share, 0, 0.9));
    }

    [Fact]
    public void A_jump_out_of_the_window_signals_that_the_compound_is_missing() =>
        Assert.Equal(
            ChartSignal.Missing,
            InstrumentChart
                .AllOf(Simulate(1, run => run < 12 ? 0 : 20).Take(13))
                .Single(chart => chart.Compound == "carvone")
                .Chart.Signal
        );

    [Fact]
    public void The_order_of_arrival_does_not_matter()
    {
        var runs = Simulate(2, run => 0.05 * run).Take(60).ToArray();
        var ordered = InstrumentChart.AllOf(runs).SelectMany(chart => chart.Chart.Points).ToList();
        new Random(1).Shuffle(runs);

        Assert.Equal(ordered, InstrumentChart.AllOf(runs).SelectMany(chart => chart.Chart.Points));
    }

    private static int RunOf(ChartPoint point) => (int)(point.AcquiredAt - DateTimeOffset.UnixEpoch).TotalHours;

    // Each signal that follows a quiet stretch raises an alert.
    private static int Excursions(InstrumentChart chart) =>
        chart
            .Chart.Points.Index()
            .Count(point =>
                point.Item.Signal is not null
                && chart
                    .Chart.Points.Take(point.Index)
                    .TakeLast(ControlChart.SettlingPoints)
                    .All(before => before.Signal is null)
            );

    private static IEnumerable<ChartedRun> Simulate(int seed, Func<int, double> wear)
    {
        var instrument = new SimulatedInstrument(seed);
        var ladder = default(Ladder);
        for (var run = 0; ; run++)
        {
            var isLadder = run % Cycle == 0;
            var method = isLadder ? SimulatedInstrument.Method.ForLadder() : SimulatedInstrument.Method.ForSample();
            var measured = Measure(isLadder ? instrument.Ladder(run) : instrument.Check(run, wear(run)));
            ladder = isLadder ? Ladder.Assign(measured, method) : ladder;
            var readings = Readings.Of(
                RunEvaluator.Evaluate(measured, method, isLadder ? null : ladder, []),
                method,
                isLadder
            )!;
            yield return new ChartedRun(
                $"{run}",
                DateTimeOffset.UnixEpoch.AddHours(run),
                "",
                isLadder ? ChartSource.Ladder : ChartSource.CheckSample,
                readings
            );
        }
    }

    // The true peaks in place of integrated ones: ten thousand traces would take too long. The tailing is a stand-in
    // with 2% of scatter.
    private static Measurement Measure(IReadOnlyList<SimulatedPeak> peaks) =>
        new()
        {
            Peaks =
            [
                .. peaks.Select(peak => new Peak
                {
                    TimeMin = peak.CentreMin,
                    Area = peak.Area,
                    Plates = Math.Pow(peak.CentreMin / peak.SigmaMin, 2),
                    Tailing = 0.6 + 1.3 * peak.TailMin / peak.SigmaMin,
                }),
            ],
        };
}
