using Retention.Science.Spectra;
using ScottPlot;

namespace Retention.Reports.Plots;

/// <summary>A peak's spectrum pointing up, above a library's pointing down.</summary>
internal static class MirrorPlot
{
    // In percent of the base peak: room for the labels beyond it.
    private const double Reach = 122;

    private static readonly Color Measured = Color.FromHex("#0B6285");
    private static readonly Color Reference = Color.FromHex("#B84E00");

    /// <param name="reference">Null draws the peak's spectrum alone.</param>
    public static Plot Create(string title, MassSpectrum measured, MassSpectrum? reference)
    {
        var plot = Figure.Create(title, "m/z", "% of base peak");
        plot.Axes.Title.Label.FontSize = 13;
        var layout = new SpectrumLayout(measured, reference);
        AddSticks(plot, layout.Sticks(measured), 1, Measured);
        if (reference is not null)
            AddSticks(plot, layout.Sticks(reference), -1, Reference);
        plot.Add.HorizontalLine(0, 1, Colors.Gray);
        plot.Axes.SetLimits(layout.FirstMass, layout.LastMass, reference is null ? 0 : -Reach, Reach);
        plot.Axes.Left.SetTicks([-100, -50, 0, 50, 100], ["100", "50", "0", "50", "100"]);
        return plot;
    }

    private static void AddSticks(Plot plot, IEnumerable<SpectrumStick> sticks, int direction, Color colour)
    {
        foreach (var stick in sticks)
        {
            var line = plot.Add.Line(stick.Mass, 0, stick.Mass, direction * stick.Percent);
            line.Color = colour;
            line.LineWidth = 1.2f;
            if (!stick.IsLabelled)
                continue;
            var label = plot.Add.Text($"{stick.Mass}", stick.Mass, direction * stick.Percent);
            label.LabelFontSize = 10;
            label.LabelAlignment = direction > 0 ? Alignment.LowerCenter : Alignment.UpperCenter;
        }
    }
}
