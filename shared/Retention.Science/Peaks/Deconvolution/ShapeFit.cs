using Retention.Science.Signals;

namespace Retention.Science.Peaks.Deconvolution;

/// <summary>
/// What is fitted: heights in standard deviations of their noise, and the splines by which the baseline may move.
/// </summary>
/// <param name="Correlation">By what factor filtered noise inflates a gain in chi-squared.</param>
internal sealed record FitData(double[] X, double[] Y, Column[] Splines, PeakShape Shape, double Correlation)
{
    /// <summary>
    /// The heights above the drawn baseline, for a fit without the splines; null where there are none.
    /// </summary>
    public double[]? AboveDrawn { get; init; }
}

/// <summary>
/// A sum of shapes on a baseline, fitted by Levenberg and Marquardt's method. Each shape touches only the points near
/// it.
/// </summary>
internal sealed class ShapeFit
{
    private const int MostSteps = 60;

    // A step that gains less than this in chi-squared, or this share of it, changes no figure that matters.
    private const double LeastGain = 0.05;
    private const double LeastShareGained = 5e-4;

    private readonly Column[] columns;
    private readonly double likeness;

    private ShapeFit(FitData data, Component[] components, double[] levels, double likeness)
    {
        Data = data;
        Components = components;
        Levels = levels;
        this.likeness = likeness;
        Residuals = [.. data.Y];
        Baseline = new double[data.Y.Length];
        columns = new Column[Component.Parameters * components.Length + levels.Length];
        for (var k = 0; k < components.Length; k++)
            Subtract(components[k], columns.AsSpan(Component.Parameters * k));
        for (var k = 0; k < levels.Length; k++)
        {
            var (from, values) = columns[Component.Parameters * components.Length + k] = data.Splines[k];
            for (var i = 0; i < values.Length; i++)
            {
                Baseline[from + i] += levels[k] * values[i];
                Residuals[from + i] -= levels[k] * values[i];
            }
        }
        Cost = Misfit = new Column(0, Residuals).Dot(new Column(0, Residuals));
        for (var k = 1; k < components.Length; k++)
            Cost += likeness * (Math.Pow(Unlike(k, 2).Difference, 2) + Math.Pow(Unlike(k, 3).Difference, 2));
    }

    public FitData Data { get; }

    public Component[] Components { get; }

    /// <summary>The coefficients of the splines.</summary>
    public double[] Levels { get; }

    /// <summary>The splines' sum at each point.</summary>
    public double[] Baseline { get; }

    public double[] Residuals { get; }

    /// <summary>Chi-squared.</summary>
    public double Misfit { get; }

    private double Cost { get; }

    /// <param name="likeness">
    /// The weight that pulls neighbours to the same width and skew, as the inverse variance of their difference.
    /// </param>
    public static ShapeFit Solve(FitData data, IEnumerable<Component> start, double[]? levels, double likeness)
    {
        var fit = new ShapeFit(
            data,
            [.. start.OrderBy(component => component.Centre)],
            levels ?? new double[data.Splines.Length],
            likeness
        );
        var size = fit.columns.Length;
        var normal = new double[size * size];
        var factor = new double[size * size];
        var gradient = new double[size];
        var damping = 1e-3;
        fit.NormalEquations(normal, gradient);
        for (var tries = 0; tries < MostSteps && damping < 1e6; tries++)
        {
            if (fit.Step(normal, factor, gradient, damping) is not { } next || !(next.Cost <= fit.Cost))
            {
                damping = Math.Max(10 * damping, 1e-5);
                continue;
            }
            var settled = fit.Cost - next.Cost < LeastGain + LeastShareGained * next.Cost && damping <= 1e-3;
            fit = next;
            damping = damping / 10;
            if (settled)
                break;
            fit.NormalEquations(normal, gradient);
        }
        return fit;
    }

    /// <summary>The mean squared residual under a component, within two and a half widths of its centre.</summary>
    public double MisfitUnder(Component component)
    {
        var from = Sorted.FirstFrom(Data.X, component.Centre - 2.5 * component.Width);
        var under = new Column(0, Residuals[from..Sorted.FirstFrom(Data.X, component.Centre + 2.5 * component.Width)]);
        return under.Values.Length == 0 ? double.PositiveInfinity : under.Dot(under) / under.Values.Length;
    }

    /// <summary>
    /// Whether the residuals under a component exceed the noise by no more than a share of its height.
    /// </summary>
    public bool Describes(Component component, double share) =>
        Math.Sqrt(MisfitUnder(component)) < 1.5 + share * component.At(component.Apex(Data.Shape), Data.Shape);

    /// <summary>
    /// The component with its part of the residuals added to its area, so that an inexact shape loses none of the
    /// signal.
    /// </summary>
    public Component WithResiduals(Component component)
    {
        var (from, own) = columns[Component.Parameters * Array.IndexOf(Components, component)];
        var x = Data.X;
        var gained = 0.0;
        for (var i = from; i < from + own.Length; i++)
        {
            var all = Data.Y[i] - Baseline[i] - Residuals[i];
            // Far out in a tail, what is left over belongs to no shape.
            var part = own[i - from] / (all + 1e-3 * component.Area / component.Width);
            gained += part * Residuals[i] * (x[Math.Min(i + 1, x.Length - 1)] - x[Math.Max(i - 1, 0)]) / 2;
        }
        return component with { Area = Math.Max(component.Area / 2, component.Area + gained) };
    }

    /// <summary>
    /// The variance of each component's apex, for noise of unit variance; null where the fit does not determine them.
    /// </summary>
    public double[]? ApexVariances()
    {
        var size = columns.Length;
        var factor = new double[size * size];
        NormalEquations(factor, new double[size]);
        if (!Cholesky.Factor(factor, size))
            return null;
        return
        [
            .. Components.Select(
                (component, k) =>
                {
                    const double nudge = 1e-3;
                    var skew = component.Skew;
                    var gradient = new double[size];
                    var bySkew = (Data.Shape.Apex(skew + nudge) - Data.Shape.Apex(skew - nudge)) / (2 * nudge);
                    double[] own = [0, 1, component.Width * Data.Shape.Apex(skew), component.Width * bySkew];
                    own.CopyTo(gradient, Component.Parameters * k);
                    Cholesky.Solve(factor, gradient);
                    return new Column(Component.Parameters * k, own).Dot(new Column(0, gradient));
                }
            ),
        ];
    }

    private void Subtract(Component component, Span<Column> derivatives)
    {
        var (start, end) = component.Extent(Data.Shape);
        var from = Sorted.FirstFrom(Data.X, start);
        var count = Math.Max(0, Sorted.FirstFrom(Data.X, end) - from);
        var byArea = new double[count];
        var byCentre = new double[count];
        var byWidth = new double[count];
        var bySkew = new double[count];
        var scale = component.Area / component.Width;
        var perWidth = 1 / component.Width;
        for (var i = 0; i < count; i++)
        {
            var x = (Data.X[from + i] - component.Centre) * perWidth;
            var at = Data.Shape.At(x, component.Skew);
            Residuals[from + i] -= byArea[i] = scale * at.Height;
            (byCentre[i], byWidth[i], bySkew[i]) = (
                -scale * perWidth * at.ByX,
                -scale * (at.Height + x * at.ByX),
                scale * at.BySkew
            );
        }
        (derivatives[0], derivatives[1]) = (new Column(from, byArea), new Column(from, byCentre));
        (derivatives[2], derivatives[3]) = (new Column(from, byWidth), new Column(from, bySkew));
    }

    /// <summary>
    /// How a component's width (parameter 2) or skew (3) differs from the one before, and the derivative of that.
    /// </summary>
    private (double Difference, double Slope) Unlike(int k, int parameter) =>
        parameter == 2
            ? (Math.Log(Components[k].Width / Components[k - 1].Width), 1)
            : ((Components[k].Skew - Components[k - 1].Skew) / Data.Shape.SkewScale, 1 / Data.Shape.SkewScale);

    private void NormalEquations(double[] normal, double[] gradient)
    {
        var size = columns.Length;
        for (var i = 0; i < size; i++)
        {
            gradient[i] = columns[i].Dot(new Column(0, Residuals));
            for (var j = 0; j <= i; j++)
                normal[i * size + j] = columns[i].Dot(columns[j]);
        }
        for (var k = 1; k < Components.Length; k++)
        {
            for (var parameter = 2; parameter < Component.Parameters; parameter++)
            {
                var i = Component.Parameters * k + parameter;
                var j = Component.Parameters * (k - 1) + parameter;
                var (difference, slope) = Unlike(k, parameter);
                normal[i * size + i] += likeness * slope * slope;
                normal[j * size + j] += likeness * slope * slope;
                normal[i * size + j] -= likeness * slope * slope;
                gradient[i] -= likeness * slope * difference;
                gradient[j] += likeness * slope * difference;
            }
        }
    }

    private ShapeFit? Step(double[] normal, double[] factor, double[] gradient, double damping)
    {
        var size = gradient.Length;
        normal.CopyTo(factor, 0);
        for (var i = 0; i < size; i++)
            factor[i * size + i] += damping * factor[i * size + i] + 1e-9;
        if (!Cholesky.Factor(factor, size))
            return null;
        double[] step = [.. gradient];
        Cholesky.Solve(factor, step);
        var components = Components.Select(
            (component, k) => component.Moved(step.AsSpan(Component.Parameters * k), Data.Shape)
        );
        return new ShapeFit(
            Data,
            [.. components],
            [.. Levels.Select((level, k) => level + step[size - Levels.Length + k])],
            likeness
        );
    }
}
