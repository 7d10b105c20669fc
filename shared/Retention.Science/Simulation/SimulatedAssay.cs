using MathNet.Numerics.Distributions;
using Retention.Science.Methods;
using Retention.Science.Quantitation;
using Retention.Science.Sequences;
using Retention.Science.Signals;

namespace Retention.Science.Simulation;

/// <summary>One simulated injection.</summary>
/// <param name="Row">Its row of the sequence table.</param>
/// <param name="Trace">What the detector recorded.</param>
/// <param name="Amounts">The true amounts before dilution, in the order of the method's analytes.</param>
public sealed record SimulatedInjection(SequenceRow Row, Trace Trace, IReadOnlyList<double> Amounts);

/// <summary>
/// A simulated day of programmed GC: three terpenes against an internal standard, with the alkanes spiked into each
/// solution but the blank. Times drift over the day, and the injected volume scatters.
/// </summary>
public sealed record SimulatedAssay
{
    private const string InternalStandard = "octanol";
    private const double InternalStandardIndex = 1071;
    private const double InternalStandardAmount = 50;
    private const double AlkaneArea = 120;
    private const double SigmaMin = 0.012;
    private const double VolumeScatter = 0.015;

    private static readonly double[] Levels = [10, 25, 50, 100];

    // Each one's index, and its area for one unit of amount.
    private static readonly (string Name, double Index, double Sensitivity)[] Analytes =
    [
        ("limonene", 1029, 4.1),
        ("camphor", 1144, 3.4),
        ("carvone", 1243, 3.1),
    ];

    private static readonly SimulatedDetector Detector = new()
    {
        Minutes = 6,
        Hertz = 5,
        Noise = 0.02,
    };

    /// <summary>The method that processes it.</summary>
    public static Method Method { get; } =
        new()
        {
            Conditions = new() { Phase = "DB-5" },
            Integration = new() { Ignore = [new(0, 0.8)] },
            Indexing = new() { FirstCarbon = 9, Spiked = true },
            Identification = new()
            {
                Compounds =
                [
                    .. Analytes
                        .Select(analyte => (analyte.Name, analyte.Index))
                        .Append((Name: InternalStandard, Index: InternalStandardIndex))
                        .Select(compound => new Identification.ExpectedCompound
                        {
                            Name = compound.Name,
                            Index = compound.Index,
                            Uncertainty = 2,
                        }),
                ],
            },
            Quantitation = new()
            {
                Analytes = [.. Analytes.Select(analyte => new Analyte { Name = analyte.Name, Levels = Levels })],
                Unit = "mg/l",
                InternalStandard = InternalStandard,
                InternalStandardAmount = InternalStandardAmount,
                Weighting = Weighting.InverseAmount,
            },
            Suitability = new()
            {
                Peaks =
                [
                    new()
                    {
                        Name = "limonene",
                        LeastResolution = 1.5,
                        MostTailing = 1.8,
                        LeastPlates = 5000,
                    },
                ],
            },
        };

    /// <summary>The same seed gives the same day.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>How much later everything comes out in the last injection than in the first, as a share.</summary>
    public double Drift { get; init; } = 0.02;

    /// <summary>
    /// Whether the inlet fouls before the last sample, so that peaks tail and the closing suitability check fails.
    /// </summary>
    public bool Fouls { get; init; }

    /// <summary>The day's injections, in order.</summary>
    public IReadOnlyList<SimulatedInjection> Inject()
    {
        var random = new Random(Seed);
        double[] All(double amount) => [.. Analytes.Select(_ => amount)];
        (SequenceRow, double[]) Row(
            string name,
            InjectionRole role,
            double[] amounts,
            int? level = null,
            double? dilution = null
        ) =>
            (
                new()
                {
                    File = $"{name}.csv",
                    Sample = $"{name} (simulated)",
                    Role = role,
                    Level = level,
                    Dilution = dilution,
                },
                amounts
            );
        (SequenceRow, double[]) Check(int number) => Row($"check-{number}", InjectionRole.Suitability, All(Levels[2]));
        (SequenceRow, double[]) Oil(char lot, double dilution) =>
            Row(
                $"oil-{lot}",
                InjectionRole.Sample,
                [.. Analytes.Select(_ => dilution * Math.Round(15 + 75 * random.NextDouble(), 1))],
                dilution: dilution
            );
        (SequenceRow Row, double[] Amounts)[] plan =
        [
            Row("alkanes", InjectionRole.Ladder, All(0)),
            Row("blank", InjectionRole.Blank, All(0)),
            .. Enumerable.Range(1, 5).Select(Check),
            .. Levels.Select(
                (amount, i) => Row($"standard-{i + 1}", InjectionRole.Standard, All(amount), level: i + 1)
            ),
            Oil('a', 1),
            Oil('b', 10),
            Row("control", InjectionRole.Control, All(Levels[1]), level: 2),
            Check(6),
            Oil('c', 10),
            Check(7),
        ];
        return
        [
            .. plan.Select(
                (step, i) =>
                    new SimulatedInjection(
                        step.Row,
                        Record(
                            step.Row,
                            step.Amounts,
                            stretch: 1 + Drift * i / (plan.Length - 1),
                            volume: Normal.Sample(random, 1, VolumeScatter),
                            tail: SigmaMin * (Fouls && i >= plan.Length - 2 ? 2.5 : 0.4),
                            random.Next()
                        ),
                        step.Amounts
                    )
            ),
        ];
    }

    private static Trace Record(SequenceRow row, double[] amounts, double stretch, double volume, double tail, int seed)
    {
        // The alkanes' spacing narrows a little along the ramp.
        static double Time(double index) => 1.3 + 0.9 * (index / 100 - 9) - 0.012 * Math.Pow(index / 100 - 9, 2);
        SimulatedPeak Peak(double index, double area) => new(stretch * Time(index), SigmaMin, volume * area, tail);
        List<SimulatedPeak> peaks = [new(stretch * 0.4, SigmaMin, volume * 9000, 2 * SigmaMin)];
        if (row.Role != InjectionRole.Blank)
            peaks.AddRange(Enumerable.Range(9, 6).Select(carbon => Peak(100 * carbon, AlkaneArea)));
        if (row.Role is not (InjectionRole.Blank or InjectionRole.Ladder))
        {
            peaks.Add(Peak(InternalStandardIndex, 3.6 * InternalStandardAmount));
            peaks.AddRange(
                Analytes.Select(
                    (analyte, i) => Peak(analyte.Index, analyte.Sensitivity * amounts[i] / (row.Dilution ?? 1))
                )
            );
        }
        return Detector.Record(peaks, seed);
    }
}
