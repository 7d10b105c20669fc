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
);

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

    private readonly double from,
        to;

    public Scale(IEnumerable<double> values)
    {
        var all = values.DefaultIfEmpty().ToList();
        var least = all.Min();
        var most = all.Max();
        // Residuals of an exact fit differ only by rounding.
        var margin =
            most - least > 1e-9 * Math.Max(Math.Abs(most), 1e-3)
                ? Margin * (most - least)
                : Math.Max(Math.Abs(most) / 100, 1e-3);
        from = least - margin;
        to = most + margin;
    }

    /// <summary>Where a value lies, in percent from the low end.</summary>
    public double Share(double value) => Math.Round(100 * (value - from) / (to - from), 3);

    public IEnumerable<(double Value, string Label)> Ticks(int most = MaxTicks, double leastStep = 0)
    {
        var rough = Math.Max((to - from) / most, leastStep);
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = power * Array.Find([1, 2, 5, 10], factor => factor * power >= rough);
        var decimals = Math.Max(0, -(int)Math.Floor(Math.Log10(step) + 1e-9));
        for (var i = Math.Ceiling(from / step); i * step <= to; i++)
            yield return (
                i * step,
                (
                    decimals > 5 || step >= 1e6
                        ? DisplayFormat.Figure(i * step, 3)
                        : DisplayFormat.Fixed(i * step, decimals)
                )!
            );
    }
}
