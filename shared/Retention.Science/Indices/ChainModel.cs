using Retention.Science.Peaks;

namespace Retention.Science.Indices;

/// <summary>
/// How much more likely a peak is as the next homologue than as a stranger, in natural logarithms. Homologues resemble
/// their neighbours in size and width, and their spacing changes smoothly. Every law has heavy tails (Student's t), so
/// that one change of ramp or one member at double strength costs less than the rest of the ladder earns.
/// </summary>
/// <param name="Scatter">The usual error of the logarithm of a spacing predicted from the two before it.</param>
/// <param name="Persistence">The share of the spacing's trend that carries over to the next member.</param>
/// <param name="UsualTrend">
/// The usual change of the logarithm of the spacing for each carbon, towards earlier members.
/// </param>
/// <param name="WidthsGrow">Whether peaks widen in proportion to their time.</param>
internal sealed record ChainModel(double Scatter, double Persistence, double UsualTrend, bool WidthsGrow)
{
    // Neighbours agree in size to about 40%, while strangers range over two decades: ln(4.6/(2.7 x 0.35)) = 1.6.
    private const double SizeScatter = 0.35;
    private const double SizeReward = 1.6;
    private const double WidthScatter = 0.3;

    // Now and then a member is of any size at all: it has half evaporated, or was weighed in as a landmark.
    private const double MaxSizeCost = 2.3;

    // Where odd and even members differ in strength, or one is weak, a member resembles the next but one.
    public const double AlternationCost = 0.7;

    // No spacing is more regular than this: ln(1/(2.6 x 0.03)).
    public const double MaxRegularity = 2.6;

    // About one member in twenty-five is missing; once a mixture has skipped two, it mostly goes on doing so.
    public const double MissingCost = 3.2;
    private const double RepeatedGapCost = 0.7;

    // Where the spacing changes fast, as at the start of a ramp, its change is also less certain.
    private const double TrendScatter = 0.25;
    private const double FirstTrendScatter = 0.2;

    // In a programme the trend may also end, after a change of ramp, or steepen towards the first hold, where it
    // becomes that of an isothermal run. Each happens once or twice in a ladder.
    private const double EndingShare = 0.1;
    private const double SteepeningShare = 0.3;
    private const double Steepening = 2;
    private const double SteepestTrend = -0.8;
    private const double TurnScatter = 0.1;

    // More rarely still, a new ramp changes the spacing by any factor up to about three.
    private const double NewRampShare = 0.03;
    private const double NewRampScatter = 0.5;

    public bool IsProgrammed => Persistence < 1;

    /// <summary>
    /// Whether <see cref="SpacingRegularity"/> applies: not in MEKC, whose members crowd towards the micelles.
    /// </summary>
    public bool HasSharperRegularity => UsualTrend <= 0;

    public static ChainModel For(Technique technique) =>
        technique switch
        {
            // On a ramp the spacing is nearly even, and any trend dies away.
            Technique.GcProgrammed or Technique.LcGradient => new(0.03, 0.9, 0, false),
            // 1/(t - t0) is geometric in MEKC, where real series leave the line by several index units.
            Technique.Mekc => new(0.15, 1, 0.9, true),
            // t - t0 grows by a factor of about 1.8 with each carbon.
            _ => new(0.04, 1, -0.6, true),
        };

    public static double GapCost(int gap, bool repeatsTwoGaps)
    {
        if (gap == 1)
            return 0;
        return repeatsTwoGaps ? RepeatedGapCost : MissingCost + (gap - 2) * MissingCost / 2;
    }

    /// <summary>
    /// The evidence from size and width that two peaks are neighbours. A table of times alone says nothing against it.
    /// </summary>
    public double Likeness(Peak one, Peak other)
    {
        // Areas hold where peaks widen, heights where a detector is not linear; either will do.
        var area = LogRatio(one.Area, other.Area);
        var height = LogRatio(one.Height, other.Height);
        var size = area is { } a && height is { } h ? Math.MinMagnitude(a, h) : area ?? height ?? 0;
        var width = LogRatio(one.WidthHalfMin, other.WidthHalfMin) ?? 0;
        if (WidthsGrow)
            width = Math.MinMagnitude(width, width - (LogRatio(one.TimeMin, other.TimeMin) ?? 0));
        return SizeReward - Math.Min(MaxSizeCost, Tail(size / SizeScatter)) - Tail(width / WidthScatter) / 2;
    }

    /// <summary>The evidence from spacing, and the trend that it leaves.</summary>
    /// <param name="logRatio">
    /// The logarithm of this interval's length for each carbon over that of the interval before.
    /// </param>
    /// <param name="trend">The trend so far; null after a single interval.</param>
    /// <param name="carbons">The carbons that this interval spans.</param>
    /// <param name="carbonsBefore">The carbons that the interval before spans.</param>
    /// <param name="step">The carbons between members when none is missing.</param>
    public (double Evidence, double Trend) Regularity(
        double logRatio,
        double? trend,
        int carbons,
        int carbonsBefore,
        int step
    )
    {
        var distance = (carbons + carbonsBefore) / 2.0;
        var expected = trend * Persistence ?? UsualTrend;
        // The mean of a geometric spacing over several carbons exceeds its value in the middle.
        var change = logRatio - expected * expected * (carbons * carbons - carbonsBefore * carbonsBefore) / 24;
        return (Math.Log(Density(change, expected, trend, distance, step)), change / distance);
    }

    /// <summary>
    /// The cost of lying so many standard deviations off, under Student's t with 3 degrees of freedom.
    /// </summary>
    public static double Tail(double deviations) => 2 * Math.Log(1 + deviations * deviations / 3);

    private double Density(double change, double expected, double? trend, double distance, int step)
    {
        var error = change - expected * distance;
        if (!IsProgrammed)
            return Student(error, distance * (trend is null ? FirstTrendScatter : Scatter / Math.Sqrt(step)));
        var newRamp = NewRampShare * Student(change, NewRampScatter);
        if (trend is not { } before)
            return newRamp + Student(error, FirstTrendScatter * distance);
        var scatter = (Scatter + TrendScatter * Math.Abs(expected)) * distance / Math.Sqrt(step);
        var steeper = Math.Max(SteepestTrend, Steepening * Math.Min(before, 0) - TurnScatter);
        var steepeningShare = before < TurnScatter / 4 ? SteepeningShare : EndingShare;
        return newRamp
            + (1 - EndingShare - steepeningShare) * Student(error, scatter)
            + EndingShare * Student(change, TurnScatter * distance)
            + steepeningShare * Student(change - steeper * distance, (TurnScatter + Math.Abs(steeper) / 5) * distance);
    }

    /// <summary>Student's density with 7 degrees of freedom; 2.6 is its reciprocal at the centre.</summary>
    public static double Student(double error, double scatter)
    {
        var root = 1 + error * error / (7 * scatter * scatter);
        return 1 / (2.6 * scatter * root * root * root * root);
    }

    private static double? LogRatio(double? one, double? other) =>
        one > 0 && other > 0 ? Math.Log(one.Value / other.Value) : null;
}
