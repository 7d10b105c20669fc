using Retention.Cli.Terminal;
using Retention.Formats.Studies;
using Retention.Science.Studies;

namespace Retention.Cli.Local.Studies;

/// <summary>A study's fits as tables for a person.</summary>
internal static class StudyPrinter
{
    // More values than this do not fit a terminal's width, so coefficients and statistics then get tables of their own.
    private const int MaxInOneTable = 7;

    public static void Tables(StudyResult result, bool withPoints)
    {
        if (result.Fits is not [var first, ..])
            return;
        var kind = StudyKind.Named(result.Kind);
        Print.Line($"{kind.Title}: {kind.Formula}");
        var values = first.Values.Where(value => result.Fits.Any(fit => fit[value.Name].Value is not null)).ToList();
        var tables = values
            .GroupBy(value => values.Count > MaxInOneTable ? value.Role : ValueRole.Headline)
            .OrderBy(table => table.Key);
        foreach (var table in tables)
        {
            var range = new Column<StudyFit>("valid for", fit =>
                table.Key == ValueRole.Headline ? fit.Range.ToString() : null
            );
            Print.Line();
            Print.Table(
                result.Fits,
                [
                    .. Labels(result.Fits),
                    .. table.Select(value => new Column<StudyFit>(
                        value.Title,
                        fit => Digits.Spell(fit[value.Name]),
                        IsNumber: true
                    )),
                    range,
                ]
            );
        }
        if (withPoints || kind.ComparesCompounds)
        {
            foreach (var fit in result.Fits)
                Points(fit, kind);
        }
    }

    /// <summary>
    /// Writes warnings and refusals to standard error. A warning that many groups share is given once.
    /// </summary>
    public static void WarningsAndRefusals(StudyResult result, string subject)
    {
        foreach (
            var shared in result
                .Fits.SelectMany(fit => fit.Warnings, (fit, text) => (fit, text))
                .GroupBy(w => w.text, w => w.fit.Describe())
        )
            Print.Warning(
                shared.Count() == result.Fits.Count ? shared.Key : $"{string.Join("; ", shared)}: {shared.Key}"
            );
        Refusals(result.Refusals, subject);
    }

    public static void Refusals(IEnumerable<GroupRefusal> refusals, string subject)
    {
        foreach (var refusal in refusals)
            Print.Error($"{subject}: {refusal}");
    }

    private static IEnumerable<Column<StudyFit>> Labels(IEnumerable<StudyFit> fits) =>
        fits.SelectMany(fit => fit.Labels.Keys)
            .Distinct()
            .Select(label => new Column<StudyFit>(label, fit => fit.Labels.GetValueOrDefault(label)));

    private static void Points(StudyFit fit, StudyKind kind)
    {
        Print.Line();
        if (fit.Labels.Count > 0)
            Print.Line(fit.Describe());
        // Four digits of the largest residual; of an exact fit, six of the values.
        var size = fit.Points.Max(point => Math.Max(Math.Abs(point.Residual ?? 0) / 100, Math.Abs(point.Y ?? 0) / 1e4));
        Print.Table(
            fit.Points,
            [
                new("compound", point => kind.ComparesCompounds ? point.Compound : null),
                new(fit.XTitle, point => Digits.Spell(point.X), IsNumber: true),
                new(fit.YTitle, point => Digits.Beside(point.Y, size), IsNumber: true),
                new("fitted", point => Digits.Beside(point.Fitted, size), IsNumber: true),
                new("residual", point => Digits.Beside(point.Residual, size), IsNumber: true),
                .. fit
                    .Points.SelectMany(point => point.Values)
                    .DistinctBy(value => value.Name)
                    .Select(value => new Column<FitPoint>(
                        value.Title,
                        point =>
                            point.Values.Where(own => own.Name == value.Name).Select(Digits.Spell).FirstOrDefault(),
                        IsNumber: true
                    )),
                new("from", point => point.Source?.Place),
                new("run", point => point.Source?.Run),
                new("revision", point => point.Source?.Revision, "0"),
                new("not fitted", point => point.LeftOut ?? (point.Used ? null : "only compared")),
            ]
        );
    }
}
