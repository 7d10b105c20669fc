namespace Retention.Science.OvenModels;

/// <summary>When and how a compound leaves the column.</summary>
/// <param name="SigmaS">The standard deviation of its peak on an ideal column; 0 where it was not asked for.</param>
internal readonly record struct Elution(double TimeS, double Kelvin, double SigmaS);

/// <summary>
/// Follows a compound through the column under one set of conditions: dx/dt = u(x, t)/(1 + k).
/// </summary>
/// <remarks>
/// The position is kept as y, the share of the hold-up time that the gas needs to get there. While the pressure profile
/// keeps its shape, dy/dt = 1/(tM (1 + k)) exactly, which is summed by trapezoids. At constant flow into an ambient
/// outlet the shape changes with temperature, so y is converted to each step's profile. The width is Golay's, without
/// the film's term.
/// </remarks>
internal sealed class ElutionSolver
{
    // A compound with this ln k stands still for longer than any run, and the bound keeps its time finite.
    private const double MaxLogRetention = 40;

    private readonly OvenNode[] nodes;
    private readonly GasProperties gas;
    private readonly double logRetentionShift;
    private readonly double lengthM;
    private readonly double diameterM;

    /// <param name="phaseRatio">That of the column for which the compounds' parameters hold.</param>
    public ElutionSolver(
        GcConditions conditions,
        double phaseRatio,
        InstrumentCorrection correction = default,
        double stepK = OvenTimeline.UsualStepK
    )
    {
        nodes = OvenTimeline.Of(conditions, correction, stepK);
        gas = GasProperties.Of(conditions.Carrier.Gas);
        logRetentionShift = Math.Log(phaseRatio / conditions.PhaseRatio);
        lengthM = conditions.LengthM;
        diameterM = conditions.DiameterMm / 1000;
    }

    /// <summary>The time of a compound that is not retained.</summary>
    public double HoldUpS => Follow((-MaxLogRetention, 0, 0), diffusion: null).TimeS;

    public double TimeS(RetentionParameters compound) => Follow(compound.Coefficients(), diffusion: null).TimeS;

    public Elution Elute(RetentionParameters compound) =>
        Follow(compound.Coefficients(), gas.DiffusionFactor(compound.CharacteristicK));

    /// <summary>
    /// The position y under another ratio of outlet to inlet pressure, at the same distance along the column.
    /// </summary>
    private static double Convert(double position, double fromRatio, double toRatio)
    {
        var pressure = LocalPressure(position, fromRatio);
        var distance = (1 - pressure * pressure) / (1 - fromRatio * fromRatio);
        var squared = 1 - distance * (1 - toRatio * toRatio);
        return (1 - squared * Math.Sqrt(Math.Max(0, squared))) / (1 - toRatio * toRatio * toRatio);
    }

    /// <summary>The pressure at a position, over the inlet's.</summary>
    private static double LocalPressure(double position, double ratio) =>
        Math.Cbrt(1 - position * (1 - ratio * ratio * ratio));

    /// <summary>
    /// The integral of <see cref="LocalPressure"/> from a position to the outlet, but for a constant.
    /// </summary>
    private static double PressureIntegral(double position, double ratio)
    {
        var pressure = LocalPressure(position, ratio);
        return 0.75 * pressure * pressure * pressure * pressure / (1 - ratio * ratio * ratio);
    }

    private Elution Follow((double A, double B, double C) curve, double? diffusion)
    {
        var position = 0.0;
        var variance = 0.0;
        var ratio = nodes[0].PressureRatio;
        var pressureIntegral = PressureIntegral(0, ratio);
        var (speed, spreading) = Rates(nodes[0], curve, diffusion);
        for (var i = 0; ; i++)
        {
            var isLastHold = i == nodes.Length - 1;
            ref readonly var node = ref nodes[i];
            ref readonly var next = ref nodes[isLastHold ? i : i + 1];
            var (nextSpeed, nextSpreading) = Rates(next, curve, diffusion);
            var stepRatio = (node.PressureRatio + next.PressureRatio) / 2;
            if (stepRatio != ratio)
            {
                position = Convert(position, ratio, stepRatio);
                ratio = stepRatio;
                pressureIntegral = diffusion is null ? 0 : PressureIntegral(position, ratio);
            }

            var duration = isLastHold ? double.PositiveInfinity : next.TimeS - node.TimeS;
            var remaining = 1 - position;
            var advance = duration * (speed + nextSpeed) / 2;
            var elutes = !(advance < remaining);
            // Within a step the speed rises linearly, so the time to the outlet is the root of a quadratic.
            var elapsed = duration;
            if (elutes)
            {
                var acceleration = (nextSpeed - speed) / duration;
                elapsed =
                    2 * remaining / (speed + Math.Sqrt(Math.Max(0, speed * speed + 2 * acceleration * remaining)));
            }
            var share = elapsed / duration;
            position = elutes ? 1 : position + advance;
            if (diffusion is not null)
            {
                var reached = PressureIntegral(position, ratio);
                variance += (spreading + share * (nextSpreading - spreading) / 2) * (pressureIntegral - reached);
                pressureIntegral = reached;
            }
            if (elutes)
            {
                return new Elution(
                    node.TimeS + elapsed,
                    node.Kelvin + share * (next.Kelvin - node.Kelvin),
                    Math.Sqrt(variance) / (speed + share * (nextSpeed - speed))
                );
            }
            speed = nextSpeed;
            spreading = nextSpreading;
        }
    }

    /// <summary>dy/dt, and H pi/(pm L), with H the plate height.</summary>
    private (double Speed, double Spreading) Rates(
        in OvenNode node,
        (double A, double B, double C) curve,
        double? diffusion
    )
    {
        var logRetention = curve.A + curve.B / node.Kelvin + curve.C * node.LogKelvin + logRetentionShift;
        var k = Math.Exp(Math.Min(logRetention, MaxLogRetention));
        var speed = 1 / (node.HoldUpS * (1 + k));
        if (diffusion is not { } factor)
            return (speed, 0);
        var diffusionOverVelocity = factor * node.DiffusionOverFlow;
        var massTransfer = diameterM * diameterM * (1 + 6 * k + 11 * k * k) / (96 * (1 + k) * (1 + k));
        var plateHeight = 2 * diffusionOverVelocity + massTransfer / diffusionOverVelocity;
        return (speed, plateHeight * node.InletOverMean / lengthM);
    }
}
