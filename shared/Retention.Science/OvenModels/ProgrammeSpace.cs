using Retention.Science.Methods;

namespace Retention.Science.OvenModels;

/// <summary>
/// The programmes that the search may choose: a first hold, two ramps of any rate, and a third at the highest. Each is
/// a point whose coordinates run from 0 to 1, and has values that can be typed into an instrument.
/// </summary>
internal sealed class ProgrammeSpace(double startC, double finalC, double maxRateKPerMin)
{
    /// <summary>
    /// The hold, the first rate, its corner, the second rate, and its corner as a share of what is left.
    /// </summary>
    public const int Dimensions = 5;

    private const double MaxHoldMin = 30;
    private const double SlowestKPerMin = 0.5;

    private readonly double slowest = Math.Max(
        ProgrammeOptimiser.MinRateKPerMin,
        Math.Min(SlowestKPerMin, maxRateKPerMin / 10)
    );

    public static double[] SingleRamp(double hold, double rate) => [hold, rate, 1, rate, 1];

    /// <summary>A random point; if it is to start fast, one with no hold and the highest first rate.</summary>
    public static double[] Draw(Random random, bool startsFast)
    {
        double[] point = [.. Enumerable.Range(0, Dimensions).Select(_ => random.NextDouble())];
        return startsFast ? [0, 1, .. point[2..]] : point;
    }

    public OvenProgramme At(double[] point)
    {
        var firstCorner = Corner(startC, point[2]);
        (double Rate, double ToC)[] steps =
        [
            (Rate(point[1]), firstCorner),
            (Rate(point[3]), Corner(firstCorner, point[4])),
            (maxRateKPerMin, finalC),
        ];
        List<OvenRamp> ramps = [];
        foreach (var (rate, toC) in steps)
        {
            if (toC <= (ramps.LastOrDefault()?.ToC ?? startC))
                continue;
            if (ramps.LastOrDefault()?.RateKPerMin == rate)
                ramps.RemoveAt(ramps.Count - 1);
            ramps.Add(new OvenRamp { RateKPerMin = rate, ToC = toC });
        }
        // The cube gives short holds, which are the usual ones, most of the range.
        return new OvenProgramme
        {
            StartC = startC,
            HoldMin = Math.Round(MaxHoldMin * Math.Pow(point[0], 3), 1),
            Ramps = ramps,
        };
    }

    private double Corner(double fromC, double share) =>
        share >= 1 ? finalC : Math.Clamp(Math.Round(fromC + share * (finalC - fromC)), fromC, finalC);

    private double Rate(double share) =>
        Math.Min(maxRateKPerMin, Math.Round(slowest * Math.Pow(maxRateKPerMin / slowest, share), 1));
}
