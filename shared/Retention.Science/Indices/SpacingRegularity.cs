namespace Retention.Science.Indices;

/// <summary>
/// How smoothly a whole chain's spacing changes. The search can look back only one member; this judges the chains that
/// it proposes more sharply. The method is our own: from the middle outwards, the slope of the logarithm of the spacing
/// against the carbon number is predicted from the two slopes before it.
/// </summary>
/// <param name="chain">The chain.</param>
/// <param name="step">The carbons between members when none is missing.</param>
/// <param name="isProgrammed">Whether the conditions change during the run.</param>
internal sealed class SpacingRegularity(Numbering chain, int step, bool isProgrammed)
{
    // In the middle of a ladder the slope is about 0 in a programme, and about 0.6 at constant conditions.
    private const double ProgrammedMiddleScatter = 0.12;
    private const double ConstantSlope = 0.6;
    private const double ConstantMiddleScatter = 0.2;

    // Even in a hold, no spacing is more than about 2.5 times the one before.
    private const double MaxSlope = 0.9;
    private const double TooSteepCost = 4;

    // In a programme a slope is less certain where it is steep, and where it has just changed.
    private const double SlopeShare = 0.07;
    private const double ChangeShare = 0.4;

    // Outwards a ladder often runs into a hold, where the slope turns by about this much: spacings shrink quickly
    // towards the first hold, and grow slowly in the last.
    private const double FirstHoldShare = 0.2;
    private const double FirstHoldTurn = -0.23;
    private const double LastHoldShare = 0.1;
    private const double LastHoldTurn = 0.09;
    private const double HoldScatterShare = 0.75;

    // At about one member in seventy a new ramp begins, which can change the spacing by this much either way.
    private const double RampShare = 0.015;
    private const double RampScatter = 0.2;

    // From apexes that are exact to a table that is rounded or an oven that wavers. The one that fits best counts.
    private static readonly Smoothness[] ProgrammedKinds = [new(0.01, 1, 0.7), new(0.03, 1, 0.3), new(0.06, 0.5, 0)];
    private static readonly Smoothness[] ConstantKinds = [new(0.02, 1, 0), new(0.06, 1, 0)];

    /// <summary>
    /// For each member, the evidence that its place gives, as a natural logarithm. The two in the middle give none.
    /// </summary>
    public double[] Evidence(double middleMin)
    {
        var middle = Math.Min(chain.NearestTo(middleMin), chain.Members.Count - 2);
        return (isProgrammed ? ProgrammedKinds : ConstantKinds)
            .Select(kind => Evidence(middle, kind))
            .MaxBy(each => each.Sum())!;
    }

    private double[] Evidence(int middle, Smoothness kind)
    {
        var evidence = new double[chain.Members.Count];
        var laterSlope = Walk(middle, direction: 1, slope: null, kind, evidence);
        Walk(middle, direction: -1, -laterSlope, kind, evidence);
        return evidence;
    }

    // Goes outwards from the middle interval, and gives the first slope that it met.
    private double? Walk(int middle, int direction, double? slope, Smoothness kind, double[] evidence)
    {
        double? firstSlope = null;
        var change = 0.0;
        for (var i = middle + direction; i >= 0 && i < chain.Members.Count - 1; i += direction)
        {
            var carbons = CarbonsAt(i);
            var carbonsBefore = CarbonsAt(i - direction);
            var distance = (carbons + carbonsBefore) / 2.0;
            var steps = distance / step;
            var usual = isProgrammed ? 0 : direction * ConstantSlope;
            var expected = (kind.Persistence * slope + kind.Momentum * change * steps) ?? usual;
            if (isProgrammed)
                expected = Math.Clamp(expected, -MaxSlope, MaxSlope);
            // The mean of a geometric spacing over several carbons exceeds its value in the middle.
            var excess = expected * expected * (carbons * carbons - carbonsBefore * carbonsBefore) / 24;
            var observed = (Math.Log(chain.SpacingAt(i) / chain.SpacingAt(i - direction)) - excess) / distance;
            var scatter = slope is null ? MiddleScatter : Scatter(kind, expected, change * steps);
            var density = Density(observed - expected, scatter, direction, distance) / distance;
            evidence[direction > 0 ? i + 1 : i] =
                Math.Log(density) - (isProgrammed && Math.Abs(observed) > MaxSlope ? TooSteepCost : 0);
            change = (observed - slope) / steps ?? 0;
            slope = observed;
            firstSlope ??= observed;
        }
        return firstSlope;
    }

    private double MiddleScatter => isProgrammed ? ProgrammedMiddleScatter : ConstantMiddleScatter;

    private double Scatter(Smoothness kind, double slope, double change) =>
        isProgrammed ? kind.Scatter + SlopeShare * Math.Abs(slope) + ChangeShare * Math.Abs(change) : kind.Scatter;

    private double Density(double error, double scatter, int direction, double distance)
    {
        var smooth = ChainModel.Student(error, scatter);
        if (!isProgrammed)
            return smooth;
        var ramp = ChainModel.Student(error, double.Hypot(scatter, RampScatter / distance));
        var holdShare = direction < 0 ? FirstHoldShare : LastHoldShare;
        var turn = direction < 0 ? FirstHoldTurn : LastHoldTurn;
        var hold = ChainModel.Student(error - turn, double.Hypot(scatter, HoldScatterShare * turn));
        return (1 - holdShare - RampShare) * smooth + holdShare * hold + RampShare * ramp;
    }

    private int CarbonsAt(int interval) => chain.Members[interval + 1].Carbon - chain.Members[interval].Carbon;

    /// <summary>One degree of smoothness.</summary>
    /// <param name="Scatter">The error of a predicted slope where the spacing is even.</param>
    /// <param name="Persistence">The share of a slope that carries over.</param>
    /// <param name="Momentum">The share of its last change that carries over.</param>
    private sealed record Smoothness(double Scatter, double Persistence, double Momentum);
}
