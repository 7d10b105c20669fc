using Retention.Formats.Methods;
using Retention.Science.Methods;
using Retention.Science.Sequences;
using Retention.Science.Signals;
using Retention.Science.Simulation;

namespace Retention.Gateway.Demo;

/// <summary>
/// A simulated day of isocratic LC: the assay and impurities of two lots of caffeine tablets. The second lot holds too
/// much theophylline. The limits are examples, and are not a pharmacopoeia's.
/// </summary>
internal static class SimulatedTablets
{
    private const double CaffeineMin = 3;
    private const double AreaPerMgL = 25;
    private const double TheophyllineResponse = 1.2;

    // A peak's standard deviation over its time: 10,000 plates.
    private const double RelativeWidth = 0.01;

    // Ten tablets in 250 ml, diluted twentyfold, so that the label claim gives 100 mg/l.
    private const double MgLPerMgInTablet = 2;

    private static readonly SimulatedDetector Detector = new()
    {
        Minutes = 5,
        Hertz = 5,
        Noise = 0.002,
    };

    public static Method Method { get; } =
        MethodFile.Parse(
            """
            technique: lc-isocratic
            identification:
              compounds: [{name: caffeine, timeMin: 3.0}]
            quantitation:
              unit: mg/l
              resultUnit: mg/tablet
              decimals: 1
              analytes: [{name: caffeine, levels: [80, 100, 120], labelClaim: 50}]
            suitability:
              leastRSquared: 0.999
              peaks: [{name: caffeine, leastPlates: 5000, mostTailing: 1.8}]
            profile:
              basis: main-peak
              mainPeak: caffeine
              reportingThresholdPercent: 0.05
              decimals: 2
              compounds:
                - {name: theobromine, relativeRetention: 0.5}
                - {name: theophylline, relativeRetention: 0.7, relativeResponse: 1.2}
            specification:
              name: Caffeine tablets, 50 mg (example)
              limits:
                - {name: caffeine, measure: label-claim, least: 95, most: 105, decimals: 1}
                - {name: theobromine, measure: area-percent, most: 0.2}
                - {name: theophylline, measure: area-percent, most: 0.2}
                - {measure: any-other, most: 0.1}
                - {measure: total, most: 0.5}
            """
        );

    /// <summary>The day's injections, in order.</summary>
    public static List<(SequenceRow Row, Trace Trace)> Inject()
    {
        double[] checks = [100.2, 99.8, 100.1, 99.7, 100.3];
        double[] standards = [80.1, 99.8, 120.1];
        List<(SequenceRow Row, SimulatedPeak[] Peaks)> day =
        [
            .. checks.Select((mgL, i) => Pure(Row($"check {i + 1}", InjectionRole.Suitability), mgL)),
            .. standards.Select(
                (mgL, i) => Pure(Row($"standard {i + 1}", InjectionRole.Standard) with { Level = i + 1 }, mgL)
            ),
            Tablets("lot A", 1, mg: 49.7, theophyllinePercent: 0.11),
            Tablets("lot A", 2, mg: 49.9, theophyllinePercent: 0.11),
            Tablets("lot B", 1, mg: 48.6, theophyllinePercent: 0.34),
            Tablets("lot B", 2, mg: 48.4, theophyllinePercent: 0.34),
        ];
        return [.. day.Select((one, seed) => (one.Row, Detector.Record(one.Peaks, seed)))];
    }

    private static SequenceRow Row(string name, InjectionRole role) =>
        new()
        {
            File = $"{name.Replace(' ', '-')}.csv",
            Sample = $"{name} (simulated)",
            Role = role,
        };

    private static (SequenceRow, SimulatedPeak[]) Pure(SequenceRow row, double mgL) => (row, [Peak(1, mgL)]);

    private static (SequenceRow, SimulatedPeak[]) Tablets(
        string lot,
        int replicate,
        double mg,
        double theophyllinePercent
    )
    {
        var row = Row($"{lot} {replicate}", InjectionRole.Sample) with
        {
            Sample = $"Caffeine tablets, {lot} (simulated)",
            Weight = 10,
            Volume = 250,
            VolumeUnit = "ml",
            Dilution = 20,
        };
        var mgL = MgLPerMgInTablet * mg;
        SimulatedPeak Impurity(double retention, double percent) => Peak(retention, mgL * percent / 100);
        return (
            row,
            [
                Impurity(0.5, 0.03),
                Impurity(0.7, TheophyllineResponse * theophyllinePercent),
                Peak(1, mgL),
                Impurity(1.35, 0.07),
            ]
        );
    }

    private static SimulatedPeak Peak(double relativeRetention, double mgL)
    {
        var time = relativeRetention * CaffeineMin;
        return new(time, RelativeWidth * time, AreaPerMgL * mgL);
    }
}
