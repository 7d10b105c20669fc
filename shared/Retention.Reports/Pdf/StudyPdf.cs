using Retention.Formats.Studies;
using Retention.Reports.Studies;
using Retention.Science;
using Retention.Science.Studies;

namespace Retention.Reports.Pdf;

/// <summary>The report of a study.</summary>
public static class StudyPdf
{
    // As many values with their errors as fit across a page, beside the groups' names.
    private const int ValuesInTable = 6;

    /// <summary>The PDF: every group's values, then each fit with its residuals and points, and provenance.</summary>
    public static byte[] Write(
        string name,
        StudyResult result,
        StudyOptions options,
        IReadOnlyList<string> warnings,
        Provenance provenance
    )
    {
        var kind = StudyKind.Named(result.Kind);
        var noted = provenance with
        {
            Notices = [.. provenance.Notices, .. result.Refusals.Select(refusal => $"Not fitted: {refusal}")],
        };
        return Report.Write("Study report", name, noted, pages =>
        {
            pages.Facts([
                ("Study", kind.Title),
                ("Model", kind.Formula),
                (
                    "Constants",
                    string.Join(
                        ", ",
                        options.Constants.Select(constant => Constant(kind, constant.Key, constant.Value))
                    )
                ),
                ("Reference", options.Reference),
                ("SDS in", options.SdsMedium == default ? null : ChoiceLabel.Of(options.SdsMedium)),
            ]);
            Results(pages, result.Fits);
            pages.Warnings(
                warnings.Concat(
                    result
                        .Fits.SelectMany(fit => fit.Warnings, (fit, text) => (fit, text))
                        .GroupBy(one => one.text, one => one.fit.Describe())
                        .Select(same =>
                            same.Count() == result.Fits.Count ? same.Key : $"{string.Join("; ", same)}: {same.Key}"
                        )
                )
            );
            foreach (var fit in result.Fits)
                Fit(pages, fit, kind);
        });
    }

    private static string Constant(StudyKind kind, string name, double value) =>
        kind.Reads.FirstOrDefault(quantity => quantity.Name == name) is { } known
            ? $"{known.Label} {value:G10} {known.Unit}".TrimEnd()
            : $"{name} {value:G10}";

    // A group's description gives the units.
    private static string GroupHeading(string label)
    {
        if (label == Observation.CelsiusLabel)
            return Quantity.Temperature.Label;
        if (label == Quantity.Concentration.Name)
            return Quantity.Concentration.Label;
        return label;
    }

    private static void Results(Pages pages, IReadOnlyList<StudyFit> fits)
    {
        pages.Heading("Results");
        var groups = new Field<StudyFit>(
            string.Join(", ", fits.SelectMany(fit => fit.Labels.Keys).Distinct().Select(GroupHeading)),
            fit => fit.Describe()
        );
        var values = fits.SelectMany(fit => fit.Values)
            .Where(value => value.Value is not null)
            .DistinctBy(value => value.Name)
            .OrderBy(value => value.Role)
            .ToList();
        // Evenly, so that no table is left with a single column.
        var tables = Math.Max(1, (values.Count + ValuesInTable - 1) / ValuesInTable);
        foreach (var some in values.Chunk(Math.Max(1, (values.Count + tables - 1) / tables)))
            pages.Table(
                fits,
                [
                    groups,
                    .. some.Select(value => new Field<StudyFit>(
                        value.Title,
                        fit => Digits.Spell(fit[value.Name]),
                        IsNumber: true
                    )),
                ]
            );
        if (fits.Count > 0)
            pages.Text("±: one standard error.", Pages.Small);
    }

    private static void Fit(Pages pages, StudyFit fit, StudyKind kind)
    {
        pages.Heading(fit.Labels.Count > 0 ? fit.Describe() : "Fit");
        pages.Plots(
            170,
            2,
            [() => Untitled(StudyPlot.Fit(fit, kind)), () => Untitled(StudyPlot.Residuals(fit), "residual")]
        );
        pages.Text(
            string.Join(
                "  ·  ",
                fit.Findings.Select(finding => $"{finding.Label}: {(finding.Holds ? "yes" : "no")}")
                    .Prepend($"Valid for {fit.Range}")
            ),
            Pages.Small
        );
        pages.Gap(3);
        // Three digits of the largest residual; of an exact fit, six of the values.
        var size = fit.Points.Max(point => Math.Max(Math.Abs(point.Residual ?? 0) / 10, Math.Abs(point.Y ?? 0) / 1e4));
        pages.Table(
            fit.Points,
            new("compound", point => kind.ComparesCompounds ? point.Compound : null),
            new(fit.XTitle, point => Digits.Spell(point.X), IsNumber: true),
            new(fit.YTitle, point => Digits.Beside(point.Y, size), IsNumber: true),
            new("residual", point => Digits.Beside(point.Residual, size), IsNumber: true),
            new("from", point => point.Source?.Place),
            new("run", point => point.Source?.Run),
            new("not fitted", point => point.LeftOut ?? (point.Used ? null : "only compared"))
        );
    }

    // The heading above says what the plot's title would.
    private static ScottPlot.Plot Untitled(ScottPlot.Plot plot, string? yLabel = null)
    {
        plot.Axes.Title.IsVisible = false;
        plot.Axes.Left.Label.Text = yLabel ?? plot.Axes.Left.Label.Text;
        return plot;
    }
}
