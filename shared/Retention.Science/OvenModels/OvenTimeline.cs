namespace Retention.Science.OvenModels;

/// <summary>The column's state at one moment, in the terms that every compound needs.</summary>
/// <param name="PressureRatio">The outlet's pressure over the inlet's.</param>
/// <param name="InletOverMean">The inlet's pressure over the column's mean.</param>
/// <param name="DiffusionOverFlow">
/// T^1.75/(u p): times a compound's Fuller factor, it is D/u anywhere in the column.
/// </param>
internal readonly record struct OvenNode(
    double TimeS,
    double Kelvin,
    double LogKelvin,
    double HoldUpS,
    double PressureRatio,
    double InletOverMean,
    double DiffusionOverFlow
);

/// <summary>Cuts a programme into the steps of the solver. A hold is one step, since nothing changes in it.</summary>
internal static class OvenTimeline
{
    // A compound's speed changes by about 3% for each kelvin, so a trapezoid over 1 K is good to 1 in 10,000.
    public const double UsualStepK = 1;

    /// <summary>
    /// The nodes from injection to the end of the last ramp. The last node's state holds from then on.
    /// </summary>
    public static OvenNode[] Of(GcConditions conditions, InstrumentCorrection correction, double stepK)
    {
        OvenNode Node(double timeS, double celsius)
        {
            var kelvin = correction.ActualKelvin(celsius);
            var logKelvin = Math.Log(kelvin);
            var flow = GasFlow.At(conditions, kelvin);
            var holdUp = flow.HoldUpS * Math.Exp(correction.LogHoldUp);
            var velocityTimesPressure = conditions.LengthM * flow.MeanPa / holdUp;
            return new OvenNode(
                timeS,
                kelvin,
                logKelvin,
                holdUp,
                flow.OutletPa / flow.InletPa,
                flow.InletPa / flow.MeanPa,
                Math.Exp(1.75 * logKelvin) / velocityTimesPressure
            );
        }

        var oven = conditions.Oven;
        List<OvenNode> nodes = [Node(0, oven.StartC)];
        var time = 60 * oven.HoldMin + correction.LagS;
        var from = oven.StartC;
        foreach (var ramp in oven.Ramps)
        {
            var steps = (int)Math.Ceiling((ramp.ToC - from) / stepK);
            var duration = 60 * (ramp.ToC - from) / ramp.RateKPerMin;
            for (var step = 0; step <= steps; step++)
            {
                var share = (double)step / Math.Max(steps, 1);
                var at = time + share * duration;
                // A negative lag puts the start of a ramp before the injection.
                if (at > nodes[^1].TimeS)
                    nodes.Add(Node(at, from + share * (ramp.ToC - from)));
                else if (at < 0 && step < steps)
                    nodes[0] = Node(0, Math.Min(ramp.ToC, from - time * ramp.RateKPerMin / 60));
            }
            time += duration + 60 * ramp.HoldMin;
            from = ramp.ToC;
        }
        return [.. nodes];
    }
}
