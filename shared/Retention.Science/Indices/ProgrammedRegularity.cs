namespace Retention.Science.Indices;

/// <summary>
/// How smoothly a whole chain's spacing changes, for a programme or gradient. The search can look back only one member; this
/// judges the chains that it proposes more sharply. The method is our own: from the middle outwards, the slope of the logarithm
/// of the spacing is predicted from the two slopes before it.
/// </summary>
internal static class ProgrammedRegularity
{
    // In the middle of a ladder, the spacing changes by about this share for each carbon.
    private const double MiddleScatter = 0.12;

    // A slope is less certain where it is steep, and where it has just changed.
    private const double SlopeShare = 0.07;
    private const double ChangeShare = 0.4;

    // Outwards a ladder often runs into a hold, where the slope turns by about this much for each carbon: spacings shrink
    // towards the first hold, and grow in the last.
    private const double HoldShare = 0.15;
    private const double HoldTurn = 0.12;
    private const double HoldScatter = 0.08;

    // At about one member in fifty a new ramp begins, which can change the spacing by this much either way.
    private const double RampShare = 0.02;
    private const double RampScatter = 0.25;

    // Even at constant temperature, no spacing is more than about 2.7 times the one before.
    private const double MaxSlope = 1;

    // From apexes that are exact to a table that is rounded or an oven that wavers. The one that fits best counts.
    private static readonly Smoothness[] Kinds = [new(0.01, 1, 0.7), new(0.03, 1, 0.3), new(0.08, 0.5, 0)];

    /// <summary>For each member, the evidence that its place gives, as a natural logarithm. The two in the middle give none.</summary>
    /// <param name="step">The carbons between members when none is missing.</param>
    public static double[] Evidence(Numbering chain, double middleMin, int step) =>
        Kinds.Select(kind => Evidence(chain, middleMin, step, kind)).MaxBy(evidence => evidence.Sum())!;

    private static double[] Evidence(Numbering chain, double middleMin, int step, Smoothness kind)
    {
        var evidence = new double[chain.Members.Count];
        var middle = Math.Min(chain.NearestTo(middleMin), chain.Members.Count - 2);
        var laterSlope = Walk(chain, middle, 1, null, step, kind, evidence);
        Walk(chain, middle, -1, -laterSlope, step, kind, evidence);
        return evidence;
    }

    // Goes outwards from the middle interval, and gives the first slope that it met.
    private static double? Walk(
        Numbering chain,
        int middle,
        int direction,
        double? slope,
        int step,
        Smoothness kind,
        double[] evidence
    )
    {
        double? firstSlope = null;
        var change = 0.0;
        for (var i = middle + direction; i >= 0 && i < chain.Members.Count - 1; i += direction)
        {
            var carbons = CarbonsAt(chain, i);
            var carbonsBefore = CarbonsAt(chain, i - direction);
            var distance = (carbons + carbonsBefore) / 2.0;
            var steps = distance / step;
            var expected = Math.Clamp(kind.Persistence * slope + kind.Momentum * change * steps ?? 0, -MaxSlope, MaxSlope);
            // The mean of a geometric spacing over several carbons exceeds its value in the middle.
            var excess = expected * expected * (carbons * carbons - carbonsBefore * carbonsBefore) / 24;
            var observed = (Math.Log(chain.SpacingAt(i) / chain.SpacingAt(i - direction)) - excess) / distance;
            var scatter = slope is null
                ? MiddleScatter
                : kind.Scatter + SlopeShare * Math.Abs(expected) + ChangeShare * Math.Abs(change) * steps;
            var error = (observed - expected) * distance;
            var density =
                (1 - HoldShare - RampShare) * ChainModel.Student(error, scatter * distance)
                + HoldShare * ChainModel.Student(error - direction * HoldTurn * steps * distance, double.Hypot(scatter, HoldScatter * steps) * distance)
                + RampShare * ChainModel.Student(error, double.Hypot(scatter * distance, RampScatter));
            evidence[direction > 0 ? i + 1 : i] = Math.Log(density);
            change = (observed - slope) / steps ?? 0;
            slope = observed;
            firstSlope ??= observed;
        }
        return firstSlope;
    }

    private static int CarbonsAt(Numbering chain, int interval) =>
        chain.Members[interval + 1].Carbon - chain.Members[interval].Carbon;

    /// <summary>One degree of smoothness.</summary>
    /// <param name="Scatter">The error of a predicted slope where the spacing is even.</param>
    /// <param name="Persistence">The share of a slope that carries over.</param>
    /// <param name="Momentum">The share of its last change that carries over.</param>
    private sealed record Smoothness(double Scatter, double Persistence, double Momentum);
}
