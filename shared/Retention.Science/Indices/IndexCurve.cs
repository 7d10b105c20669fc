using MathNet.Numerics;

namespace Retention.Science.Indices;

/// <summary>
/// Index against time for one set of members and markers. Its axis x is t in a programme or gradient (van den Dool and
/// Kratz), log k at constant conditions (Kováts), and log k with the micelles' time in MEKC
/// (Muijselaar, Anal. Chem. 66 (1994) 635).
/// </summary>
internal sealed class IndexCurve
{
    // Beyond the ladder each spacing may differ from the one before by about this share, whatever the last members
    // show: a programme may reach a hold or another ramp, while log k only curves slightly.
    private const double ProgrammedSpacingChange = 0.04;
    private const double ConstantSpacingChange = 0.005;

    private readonly Technique technique;
    private readonly IndexModel model;
    private readonly double[] x;
    private readonly double[] indices;

    public IndexCurve(
        Technique technique,
        IndexModel model,
        double[] times,
        double[] indices,
        double? holdUp,
        double? micelle
    )
    {
        this.technique = technique;
        this.model = model;
        this.indices = indices;
        HoldUp = holdUp;
        Micelle = micelle;
        x = Array.ConvertAll(times, Axis);
        (Intercept, Slope) = Fit.Line(Array.ConvertAll(indices, index => index / 100), x);
    }

    public double? HoldUp { get; }

    public double? Micelle { get; }

    /// <summary>The a of x = a z + b.</summary>
    public double Slope { get; }

    /// <summary>The b of x = a z + b.</summary>
    public double Intercept { get; }

    /// <summary>The index at a time; not finite where the time lies outside the markers.</summary>
    public double IndexAt(double time)
    {
        if (model == IndexModel.Line)
            return OnLine(time);
        var at = Axis(time);
        var found = Array.BinarySearch(x, at);
        var low = Math.Clamp(found < 0 ? ~found - 1 : found, 0, x.Length - 2);
        return indices[low] + (indices[low + 1] - indices[low]) * (at - x[low]) / (x[low + 1] - x[low]);
    }

    /// <summary>What lying beyond the ladder adds to an index's standard uncertainty; 0 within it.</summary>
    public double ExtrapolationUncertainty(double time)
    {
        var at = Axis(time);
        if (at >= x[0] && at <= x[^1])
            return 0;
        var carbons = Math.Abs(IndexAt(time) - (at < x[0] ? indices[0] : indices[^1])) / 100;
        var change = technique.IsProgrammed() ? ProgrammedSpacingChange : ConstantSpacingChange;
        return double.Hypot(Bend(time), 100 * change * carbons * (carbons + 1) / 2);
    }

    // How far the parabola through the three end members leaves the straight extrapolation.
    private double Bend(double time)
    {
        var at = Axis(time);
        if (model == IndexModel.Line || x.Length < 3)
            return 0;
        var end = at < x[0] ? ..3 : ^3..;
        return Interpolate.Polynomial(x[end], indices[end]).Interpolate(at) - IndexAt(time);
    }

    /// <summary>
    /// A member's distance from the line, or where no line is expected, from the cubic through its neighbours.
    /// </summary>
    public double? Residual(int member)
    {
        if (model == IndexModel.Line || !technique.IsProgrammed())
            return x.Length > 2 ? 100 * (x[member] - Intercept) / Slope - indices[member] : null;
        if (x.Length < 4)
            return null;
        var others = Enumerable.Range(0, x.Length).Where(i => i != member).OrderBy(i => Math.Abs(i - member));
        int[] near = [.. others.Take(member == 0 || member == x.Length - 1 ? 3 : 4)];
        var expected = Interpolate
            .Polynomial(near.Select(i => indices[i]), near.Select(i => x[i]))
            .Interpolate(indices[member]);
        var low = Math.Max(0, member - 1);
        var high = Math.Min(x.Length - 1, member + 1);
        return (x[member] - expected) * (indices[high] - indices[low]) / (x[high] - x[low]);
    }

    public double OnLine(double time) => 100 * (Axis(time) - Intercept) / Slope;

    private double Axis(double time) =>
        technique.IsProgrammed() ? time : Math.Log10(RetentionFactors.At(time, HoldUp!.Value, Micelle));
}
