using Retention.Science.Methods;
using Retention.Science.OvenModels;
using Retention.Science.Simulation;

namespace Retention.Science.Tests.OvenModels;

/// <summary>Conditions and simulated times that the tests of oven models share.</summary>
internal static class OvenCases
{
    public static OvenModel Truth => SimulatedOvenRuns.Truth;

    public static GcConditions Ramp(double rateKPerMin) => GcConditions.Of(SimulatedOvenRuns.MethodAt(rateKPerMin));

    public static OvenProgramme Oven(
        double startC,
        double holdMin,
        params (double Rate, double ToC, double HoldMin)[] ramps
    ) =>
        new()
        {
            StartC = startC,
            HoldMin = holdMin,
            Ramps =
            [
                .. ramps.Select(ramp => new OvenRamp
                {
                    RateKPerMin = ramp.Rate,
                    ToC = ramp.ToC,
                    HoldMin = ramp.HoldMin,
                }),
            ],
        };

    public static GcConditions Stepped => Ramp(5) with { Oven = Oven(45, 2, (13, 90, 3), (6, 140, 1), (25, 250, 5)) };

    /// <summary>The true times under single ramps, each run named by its rate.</summary>
    public static List<MeasuredTime> Times(params double[] rates) =>
        [
            .. from rate in rates
            let conditions = Ramp(rate)
            from peak in OvenPredictor.Predict(Truth, conditions).Peaks
            select new MeasuredTime(peak.Name, $"r{rate}", conditions, peak.TimeMin) { Carbon = peak.Carbon },
        ];

    public static List<MeasuredTime> Mistyped(
        this List<MeasuredTime> times,
        string compound,
        string run,
        double byMin
    ) =>
        times.ConvertAll(time =>
            time.Compound == compound && time.Run == run ? time with { TimeMin = time.TimeMin + byMin } : time
        );

    public static ModelCompound Named(this OvenModel model, string name) =>
        model.Compounds.Single(compound => compound.Name == name);

    public static ProgrammedPeak Named(this OvenPrediction prediction, string name) =>
        prediction.Peaks.Single(peak => peak.Name == name);

    public static double WorstErrorS(this OvenPrediction prediction, GcConditions actual) =>
        OvenPredictor
            .Predict(Truth, actual)
            .Peaks.Max(peak => 60 * Math.Abs(peak.TimeMin - prediction.Named(peak.Name).TimeMin));
}
