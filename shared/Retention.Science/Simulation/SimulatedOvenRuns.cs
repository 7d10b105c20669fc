using MathNet.Numerics.Distributions;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.OvenModels;
using Retention.Science.Signals;

namespace Retention.Science.Simulation;

/// <summary>
/// A simulated oil, spiked with alkanes, under any oven programme. Its parameters are illustrative, not reference data.
/// </summary>
public static class SimulatedOvenRuns
{
    private const double TimeScatterS = 0.1;

    private static readonly (
        string Name,
        int? Carbon,
        double CharacteristicC,
        double ThetaK,
        double HeatCapacity,
        double Area
    )[] Compounds =
    [
        ("nonane", 9, 91.0, 29.0, 66, 60),
        ("alpha-pinene", null, 100.5, 32.6, 66, 140),
        ("myrcene", null, 109.3, 31.0, 74, 50),
        ("decane", 10, 110.5, 30.2, 74, 60),
        ("limonene", null, 118.6, 33.2, 75, 320),
        ("undecane", 11, 128.7, 31.3, 82, 60),
        ("fenchone", null, 133.4, 35.6, 80, 90),
        ("camphor", null, 140.7, 35.9, 85, 180),
        ("menthone", null, 140.9, 34.0, 88, 110),
        ("dodecane", 12, 145.6, 32.3, 90, 60),
        ("carvone", null, 157.0, 35.7, 93, 240),
        ("tridecane", 13, 161.4, 33.2, 97, 60),
    ];

    /// <summary>The true parameters.</summary>
    public static OvenModel Truth { get; } =
        OvenModelFitter.FromParameters(
            [
                .. Compounds.Select(compound => new ModelCompound
                {
                    Name = compound.Name,
                    Carbon = compound.Carbon,
                    CharacteristicC = compound.CharacteristicC,
                    ThetaK = compound.ThetaK,
                    HeatCapacityJMolK = compound.HeatCapacity,
                }),
            ],
            MethodAt(5)
        );

    /// <summary>The conditions of one ramp on a 30 m column, with helium into a mass spectrometer.</summary>
    public static Method MethodAt(double rateKPerMin) =>
        new()
        {
            Conditions = new() { Phase = "DB-5" },
            Column = new()
            {
                LengthM = 30,
                DiameterMm = 0.25,
                FilmUm = 0.25,
            },
            Carrier = new()
            {
                Gas = CarrierGas.Helium,
                FlowMlMin = 1,
                Outlet = ColumnOutlet.Vacuum,
            },
            Oven = new()
            {
                StartC = 50,
                HoldMin = 1,
                Ramps =
                [
                    new()
                    {
                        RateKPerMin = rateKPerMin,
                        ToC = 200,
                        HoldMin = 1,
                    },
                ],
            },
            Indexing = new() { Series = HomologousSeries.Alkanes },
        };

    /// <summary>That method with the rough times by which it names the peaks and numbers the alkanes.</summary>
    public static Method NamingMethodAt(double rateKPerMin)
    {
        var method = MethodAt(rateKPerMin);
        var peaks = OvenPredictor.Predict(Truth, GcConditions.Of(method)).Peaks;
        return method with
        {
            Indexing = method.Indexing with
            {
                Spiked = true,
                Members =
                [
                    .. from peak in peaks
                    where peak.Carbon is not null
                    select new StatedMember
                    {
                        Carbon = peak.Carbon.GetValueOrDefault(),
                        TimeMin = Math.Round(peak.TimeMin, 2),
                    },
                ],
            },
            Identification = new()
            {
                Compounds =
                [
                    .. peaks.Select(peak => new ExpectedCompound
                    {
                        Name = peak.Name,
                        TimeMin = Math.Round(peak.TimeMin, 2),
                        Uncertainty = 0.01,
                    }),
                ],
            },
        };
    }

    /// <summary>
    /// The trace under a method's conditions. The same seed gives the same scatter of times, and the same noise.
    /// </summary>
    public static Trace Record(Method method, int seed)
    {
        var random = new Random(seed);
        var conditions = GcConditions.Of(method);
        var areas = Compounds.ToDictionary(compound => compound.Name, compound => compound.Area);
        var peaks = OvenPredictor
            .Predict(Truth, conditions)
            .Peaks.Select(peak => new SimulatedPeak(
                peak.TimeMin + Normal.Sample(random, 0, TimeScatterS / 60),
                peak.WidthHalfMin / PeakSpacing.WidthHalfPerSigma,
                areas[peak.Name]
            ));
        return new SimulatedDetector { Minutes = conditions.Oven.DurationMin() }.Record([.. peaks], seed);
    }
}
