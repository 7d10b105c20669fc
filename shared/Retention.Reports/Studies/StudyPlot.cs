using Retention.Formats.Studies;
using Retention.Reports.Plots;
using Retention.Science.Studies;
using Retention.Science.Studies.Prediction;
using ScottPlot;

namespace Retention.Reports.Studies;

/// <summary>
/// Plots of fits and predictions. Each group has its own axes: on shared ones, a minimum three units deep would not
/// show.
/// </summary>
public static class StudyPlot
{
    /// <summary>The most groups that one picture shows.</summary>
    public const int MostPanels = 60;

    // In characters, across the narrowest panel.
    private const int MaxSubtitleLength = 58;

    // The room that a compound's name takes, as shares of the data's spans.
    private const double NameWidth = 0.3;
    private const double NameHeight = 0.06;

    // Okabe and Ito's colours, which people with any common colour blindness can tell apart.
    private static readonly Color[] Inks =
    [
        Color.FromHex("#0072B2"),
        Color.FromHex("#E69F00"),
        Color.FromHex("#009E73"),
    ];
    private static readonly Color Alarm = Color.FromHex("#D55E00");
    private static readonly Color Points = Color.FromHex("#222222");
    private static readonly LinePattern[] Patterns = [LinePattern.Solid, LinePattern.Dashed, LinePattern.Dotted];

    /// <summary>
    /// A panel for each fit, and for a single fit its residuals too. The study must have at least one fit.
    /// </summary>
    public static byte[] Render(StudyResult result, PlotFormat format)
    {
        var kind = StudyKind.Named(result.Kind);
        return result.Fits is [var only]
            ? Panels.Render([Fit(only, kind), Residuals(only)], format)
            : Panels.Render([.. result.Fits.Take(MostPanels).Select(fit => Fit(fit, kind))], format);
    }

    /// <summary>A window diagram for each mixture; null where none has a pair to separate.</summary>
    public static byte[]? Render(PredictionResult result, PlotFormat format) =>
        result.Results.Where(mixture => mixture.Window is not null).Take(MostPanels).Select(Window).ToList()
            is [_, ..] panels
            ? Panels.Render(panels, format)
            : null;

    internal static Plot Fit(StudyFit fit, StudyKind kind)
    {
        var plot = Figure.Create(fit.Labels.Count > 0 ? fit.Describe() : kind.Title, fit.XTitle, fit.YTitle);
        var headlines = fit
            .Values.Where(value => value is { Role: ValueRole.Headline, Value: not null })
            .Take(2)
            .Select(value => $"{value.Label} {Digits.Spell(value)} {value.Unit}".TrimEnd())
            .ToList();
        plot.Axes.Title.Label.Text +=
            "\n" + string.Join(",  ", headlines.Take(headlines.Sum(text => text.Length) > MaxSubtitleLength ? 1 : 2));
        foreach (var (i, curve) in fit.Curves.Index())
        {
            var line = plot.Add.ScatterLine(curve.X.ToArray(), curve.Y.ToArray(), Inks[i % Inks.Length]);
            line.LineWidth = 1.5f;
            line.LinePattern = Patterns[i % Patterns.Length];
            line.LegendText = fit.Curves.Count > 1 ? curve.Name : "";
        }
        Mark(plot, fit, point => point.Y, withLegend: true);
        plot.Axes.Margins(0.1, 0.2);
        if (kind.ComparesCompounds)
            Name(
                plot,
                [
                    .. fit.Points.Where(point =>
                        point is { X: not null, Compound: not null } && (!point.Used || kind.Varied == Quantity.Index)
                    ),
                ]
            );
        if (fit.Curves.Count > 1 || fit.Points.Any(point => point is { Used: false, X: not null }))
        {
            plot.ShowLegend(EmptiestCorner(fit));
            plot.Legend.FontSize = 10;
            plot.Legend.ShadowColor = Colors.Transparent;
            plot.Legend.OutlineWidth = 0;
            plot.Legend.BackgroundColor = Colors.Transparent;
        }
        return plot;
    }

    /// <summary>
    /// Names the points furthest from the model first, and leaves out a name that would cover one of those.
    /// </summary>
    private static void Name(Plot plot, List<FitPoint> points)
    {
        if (points.Count == 0)
            return;
        var limits = plot.Axes.GetDataLimits();
        var width = NameWidth * limits.HorizontalSpan;
        var height = NameHeight * limits.VerticalSpan;
        var named = new List<FitPoint>();
        foreach (
            var point in points
                .OrderByDescending(point => Math.Abs(point.Residual!.Value))
                .DistinctBy(point => point.Compound)
        )
        {
            if (
                named.Exists(other =>
                    Math.Abs((other.X - point.X)!.Value) < width && Math.Abs((other.Y - point.Y)!.Value) < height
                )
            )
                continue;
            named.Add(point);
            var name = plot.Add.Text(Figure.Printable(point.Compound!), point.X!.Value, point.Y!.Value);
            name.LabelFontSize = 10;
            name.LabelAlignment = Alignment.MiddleLeft;
            name.OffsetX = 6;
        }
        plot.Axes.SetLimitsX(limits.Left - width / 4, limits.Right + width);
    }

    internal static Plot Residuals(StudyFit fit)
    {
        var plot = Figure.Create("Residuals", fit.XTitle, fit.YTitle);
        plot.Axes.Title.Label.Text += "\nobserved less fitted";
        plot.Add.HorizontalLine(0, 1, Inks[0]);
        Mark(plot, fit, point => point.Residual, withLegend: false);
        // An exact fit leaves only rounding, which must not be magnified into a pattern.
        var reach = fit.Points.Max(point =>
            point.X is null ? 0 : Math.Max(Math.Abs(point.Residual!.Value), 1e-4 * Math.Abs(point.Y!.Value))
        );
        plot.Axes.Margins(0.1, 0.2);
        if (reach > 0)
            plot.Axes.SetLimitsY(-1.2 * reach, 1.2 * reach);
        return plot;
    }

    private static void Mark(Plot plot, StudyFit fit, Func<FitPoint, double?> y, bool withLegend)
    {
        foreach (
            var set in fit
                .Points.Where(point => point.X is not null)
                .GroupBy(point => (point.Used, IsLeftOut: point.LeftOut is not null))
        )
        {
            var marks = plot.Add.ScatterPoints(
                set.Select(point => new Coordinates(point.X!.Value, y(point)!.Value)).ToArray(),
                set.Key.IsLeftOut ? Alarm : Points
            );
            marks.MarkerShape = set.Key switch
            {
                { IsLeftOut: true } => MarkerShape.Eks,
                { Used: true } => MarkerShape.FilledCircle,
                _ => MarkerShape.OpenCircle,
            };
            marks.MarkerSize = set.Key.IsLeftOut ? 9 : 6;
            var legend = set.Key.IsLeftOut ? "left out" : "only compared";
            marks.LegendText = withLegend && !set.Key.Used ? legend : "";
        }
    }

    private static Alignment EmptiestCorner(StudyFit fit)
    {
        var places = fit
            .Points.Where(point => point.X is not null)
            .Select(point => (X: point.X!.Value, Y: point.Y!.Value))
            .Concat(fit.Curves.SelectMany(curve => curve.X.Zip(curve.Y, (x, y) => (X: x, Y: y))))
            .ToList();
        var left = places.Min(p => p.X);
        var right = places.Max(p => p.X);
        var bottom = places.Min(p => p.Y);
        var top = places.Max(p => p.Y);
        (Alignment Place, double X, double Y)[] corners =
        [
            (Alignment.UpperLeft, left, top),
            (Alignment.UpperCenter, (left + right) / 2, top),
            (Alignment.UpperRight, right, top),
            (Alignment.LowerLeft, left, bottom),
            (Alignment.LowerRight, right, bottom),
        ];
        return corners
            .MaxBy(corner =>
                places.Min(p => double.Hypot((p.X - corner.X) / (right - left), (p.Y - corner.Y) / (top - bottom)))
            )
            .Place;
    }

    private static Plot Window(MixturePrediction mixture)
    {
        var window = mixture.Window!;
        var best = mixture.Best!;
        var range = mixture.Range;
        var plot = Figure.Create(
            mixture.Labels.Count > 0 ? mixture.Describe() : "The closest pair",
            $"{range.Label} ({range.Unit})",
            mixture.MeasureLabel!
        );
        plot.Axes.Title.Label.Text += FormattableString.Invariant($"\nbest at {best.Condition:0.#} {range.Unit}");
        plot.Add.ScatterLine(window.X.ToArray(), window.Y.ToArray(), Inks[0]).LineWidth = 1.5f;
        plot.Add.Marker(best.Condition, best.WorstPair!.Value, MarkerShape.FilledCircle, 9, Alarm);
        return plot;
    }
}
