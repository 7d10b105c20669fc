using MathNet.Numerics;
using Retention.Science.Methods;

namespace Retention.Science.OvenModels;

/// <summary>Finds the programme whose last peak comes soonest while all neighbours keep a resolution.</summary>
public static class ProgrammeOptimiser
{
    /// <summary>What must be said wherever a programme is proposed.</summary>
    public const string Advice =
        "This programme is advice: confirm it by one run. The search favours programmes where the model's "
        + "error flatters it, "
        + "so ask for 0.3 more resolution than you need, and fit again with that run.";

    /// <summary>The slowest ramp that is proposed, which is also the step between rates.</summary>
    public const double MinRateKPerMin = 0.1;

    /// <summary>The highest limit on the rate that can be given.</summary>
    public const double MaxRateKPerMin = OvenRamp.MaxRateKPerMin;

    // What most ovens can hold up to 300 °C.
    private const double UsualMaxRateKPerMin = 30;

    private const int MapPoints = 120;
    private const double MapFromKPerMin = 1;

    // The oven runs on after the last apex for this many of its widths, and for this share of its time in case it comes
    // late.
    private const double EndWidths = 3;
    private const double EndShare = 0.02;

    /// <summary>
    /// The prediction for the shortest programme. The column, the carrier and the first temperature stay, and the oven
    /// goes no higher.
    /// </summary>
    /// <param name="model">The compounds to separate.</param>
    /// <param name="conditions">The present method's conditions.</param>
    /// <param name="resolution">What all neighbours must keep.</param>
    /// <param name="maxRateKPerMin">The fastest that the oven can heat.</param>
    /// <param name="progress">Is told the share of the search that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Ends the search.</param>
    /// <exception cref="InputException">
    /// No programme reaches the resolution; the message says what the best one gives.
    /// </exception>
    public static OvenPrediction Optimise(
        OvenModel model,
        GcConditions conditions,
        double resolution,
        double maxRateKPerMin,
        Action<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        OvenPredictor.RequirePhase(model, conditions);
        Require.Positive(resolution, "the resolution");
        Require.Between(maxRateKPerMin, MinRateKPerMin, MaxRateKPerMin, "the highest heating rate");
        var space = new ProgrammeSpace(conditions.Oven.StartC, conditions.Oven.FinalCelsius(), maxRateKPerMin);
        var search = new ProgrammeSearch(model, conditions, space, resolution, progress, cancellationToken);
        var best = search.Run();
        var endMin = (1 + EndShare) * best.Last.TimeS / 60 + EndWidths * PeakSpacing.WidthHalfMin(best.Last, model);
        if (endMin > OvenProgramme.MaxHoldMin)
        {
            throw new InputException(
                $"the last compound needs over a day with the oven at {conditions.Oven.FinalCelsius()} °C or "
                    + "below. Let the method's oven go higher."
            );
        }
        var prediction = OvenPredictor.Predict(model, conditions with { Oven = EndAt(best.Oven, endMin) });
        if (prediction.ClosestPair is { } pair && pair.Resolution < resolution)
        {
            throw new InputException(
                $"no programme was found that reaches a resolution of {resolution}. "
                    + $"The best gives {Math.Floor(100 * pair.Resolution) / 100:0.00}, "
                    + $"between {pair.First} and {pair.Second}: {prediction.Oven}."
            );
        }
        return prediction with { Warnings = [.. prediction.Warnings, Advice] };
    }

    /// <summary>
    /// A limit on the rate where none is given: that of a usual oven, or the programme's own if it is faster.
    /// </summary>
    public static double UsualMaxRate(OvenProgramme oven) =>
        oven.Ramps.Select(ramp => ramp.RateKPerMin).Append(UsualMaxRateKPerMin).Max();

    /// <summary>
    /// The least resolution of single ramps, from the conditions' first hold to their last temperature, against the
    /// rate.
    /// </summary>
    /// <returns>Nothing where the model has one compound, or the programme no ramp.</returns>
    public static IReadOnlyList<RateMapPoint> MapRates(OvenModel model, GcConditions conditions, double maxRateKPerMin)
    {
        OvenPredictor.RequirePhase(model, conditions);
        Require.Between(maxRateKPerMin, MinRateKPerMin, MaxRateKPerMin, "the highest heating rate");
        var oven = conditions.Oven;
        if (model.Compounds.Count < 2 || oven.FinalCelsius() == oven.StartC)
            return [];
        var slowest = Math.Min(MapFromKPerMin, maxRateKPerMin / 10);
        return
        [
            .. Generate
                .LogSpaced(MapPoints, Math.Log10(slowest), Math.Log10(maxRateKPerMin))
                .Select(rate =>
                {
                    var single = oven with { Ramps = [new OvenRamp { RateKPerMin = rate, ToC = oven.FinalCelsius() }] };
                    var (least, last) = PeakSpacing.Summarise(model, conditions with { Oven = single });
                    return new RateMapPoint(rate, least, last.TimeS / 60);
                }),
        ];
    }

    /// <summary>A programme of bare ramps, cut short or held so that it ends just after a time.</summary>
    private static OvenProgramme EndAt(OvenProgramme oven, double endMin)
    {
        static double RoundUp(double minutes) => Math.Ceiling(10 * minutes) / 10;

        if (oven.Ramps.Count == 0 || endMin <= oven.HoldMin)
            return oven with { HoldMin = RoundUp(endMin), Ramps = [] };
        List<OvenRamp> ramps = [];
        var leftMin = endMin - oven.HoldMin;
        var celsius = oven.StartC;
        foreach (var ramp in oven.Ramps.TakeWhile(_ => leftMin > 0))
        {
            var reached = Math.Min(ramp.ToC, Math.Ceiling(celsius + leftMin * ramp.RateKPerMin));
            ramps.Add(ramp with { ToC = reached });
            leftMin -= (reached - celsius) / ramp.RateKPerMin;
            celsius = reached;
        }
        ramps[^1] = ramps[^1] with { HoldMin = leftMin > 0 ? RoundUp(leftMin) : 0 };
        return oven with { Ramps = ramps };
    }
}
