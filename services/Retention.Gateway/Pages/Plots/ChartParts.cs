namespace Retention.Gateway.Pages.Plots;

/// <summary>A point of a chart.</summary>
/// <param name="Title">What pointing at it says.</param>
/// <param name="Link">The page of its run.</param>
/// <param name="Class"><c>hollow</c> for a point that is not used, <c>alarm</c> for one that is out of control.</param>
/// <param name="Error">Half the length of its whisker.</param>
public sealed record Dot(
    double X,
    double Y,
    string Title,
    string? Link = null,
    string? Class = null,
    double? Error = null
)
{
    /// <summary>A short text that stands above it.</summary>
    public string? Label { get; init; }
}

/// <summary>Points and curves of one colour.</summary>
/// <param name="Name">Its entry in the legend, if it has one.</param>
public sealed record ChartSeries(string? Name, IReadOnlyList<Dot> Dots, params IReadOnlyList<Curve> Curves);

public sealed record Curve(IEnumerable<(double X, double Y)> Points, bool IsFaint = false);

/// <summary>A level that is marked across a chart.</summary>
public sealed record Rule(double Y, string? Class = null);

/// <summary>An axis that holds some values, with a margin and round ticks.</summary>
internal sealed class Scale
{
    private const double Margin = 0.06;
    private const int MaxTicks = 7;

    // A spread below this share of the values is rounding error, as in the residuals of an exact fit.
    private const double Rounding = 1e-9;

    // Gives the axis a length where all values are zero.
    private const double MinSize = 1e-3;

    // Beyond these, a tick's label shows significant digits.
    private const int MaxDecimals = 5;
    private const double MaxFixedStep = 1e6;

    private readonly double from;
    private readonly double to;

    public Scale(IEnumerable<double> values)
    {
        var all = values.DefaultIfEmpty().ToList();
        var min = all.Min();
        var max = all.Max();
        var hasSpread = max - min > Rounding * Math.Max(Math.Abs(max), MinSize);
        var margin = hasSpread ? Margin * (max - min) : Math.Max(Math.Abs(max) / 100, MinSize);
        from = min - margin;
        to = max + margin;
    }

    /// <summary>Where a value lies, in percent from the low end.</summary>
    public double Share(double value) => Math.Round(100 * (value - from) / (to - from), 3);

    public IEnumerable<(double Value, string Label)> Ticks(int maxTicks = MaxTicks, double minStep = 0)
    {
        var rough = Math.Max((to - from) / maxTicks, minStep);
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = power * Array.Find([1, 2, 5, 10], factor => factor * power >= rough);
        var decimals = Math.Max(0, -(int)Math.Floor(Math.Log10(step) + Rounding));
        for (var i = Math.Ceiling(from / step); i * step <= to; i++)
            yield return (
                i * step,
                (
                    decimals > MaxDecimals || step >= MaxFixedStep
                        ? DisplayFormat.Figure(i * step, 3)
                        : DisplayFormat.Fixed(i * step, decimals)
                )!
            );
    }
}
