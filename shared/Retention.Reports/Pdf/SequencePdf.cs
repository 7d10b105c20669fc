using Retention.Formats.Studies;
using Retention.Reports.Plots;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Identification;
using Retention.Science.Methods;
using Retention.Science.Quantitation;
using Retention.Science.Sequences;
using Retention.Science.Signals;
using Retention.Science.Specifications;
using ScottPlot;

namespace Retention.Reports.Pdf;

/// <summary>The report of a sequence.</summary>
public static class SequencePdf
{
    // Four fill a page, so this many are 30 pages.
    private const int MaxChromatograms = 120;
    private const float ChromatogramHeight = 145;

    /// <summary>The places of the injections whose chromatograms the report draws.</summary>
    public static IEnumerable<int> Drawn(SequenceResult sequence) =>
        sequence.Injections.Take(MaxChromatograms).Where(one => one.Result is not null).Select(one => one.Injection);

    /// <summary>
    /// The PDF: verdicts on samples, amounts, profiles, calibration lines, suitability, injections, chromatograms, the
    /// method where one is given, and provenance.
    /// </summary>
    /// <param name="traceOf">The trace of an injection that is <see cref="Drawn"/>; null for a table of peaks.</param>
    public static byte[] Write(
        string name,
        SequenceResult sequence,
        Method? method,
        Provenance provenance,
        Func<int, Trace?>? traceOf = null
    )
    {
        var refused = sequence
            .Injections.Where(one => one.Result is null)
            .Select(one => $"Injection {one.Injection} has no result. {one.Error}");
        var notPassing = (sequence.Samples ?? [])
            .Where(sample => sample.Verdict != Conformity.Passes)
            .GroupBy(sample => sample.Verdict, sample => sample.Sample)
            .Select(same =>
                $"Specification, {Conformity.Label(same.Key).ToLowerInvariant()}: {string.Join("; ", same)}."
            );
        var amounts = sequence
            .Injections.SelectMany(one => one.Result?.Amounts ?? [], (one, amount) => (Of: one, Amount: amount))
            .ToList();
        var unit = amounts.Find(row => row.Of.Row.Role == InjectionRole.Standard).Amount?.Unit;
        return Report.Write(
            "Sequence report",
            name,
            (provenance with { Notices = [.. provenance.Notices, .. refused, .. notPassing] }).Noting(
                sequence.Suitability
            ),
            pages =>
            {
                var unknowns = amounts.FindAll(row => row.Of.Row.Role is InjectionRole.Sample or InjectionRole.Control);
                var units = unknowns.Select(row => row.Amount.Unit).Distinct().ToList();
                if (sequence.Warnings.Count > 0)
                    pages.Text("This sequence has warnings. They follow the table of injections.");
                pages.Samples(sequence.Samples ?? [], method?.Specification?.Name);
                pages.Heading("Amounts");
                pages.Table(
                    unknowns,
                    new("Injection", row => row.Of.Injection, "F0"),
                    new("Sample", row => row.Of.Row.Sample ?? row.Of.Row.File),
                    new("Analyte", row => row.Of.Result!.LabelOf(row.Amount)),
                    new(
                        Report.Headed("Amount", units is [var only] ? only : null),
                        row => row.Amount.Printed ?? Digits.Measured(row.Amount.Amount, row.Amount.AmountUncertainty),
                        IsNumber: true
                    ),
                    new("Unit", row => units.Count > 1 ? row.Amount.Unit : null),
                    new("Label claim (%)", row => row.Amount.LabelClaimPercent, "F1"),
                    new("Recovery (%)", row => row.Amount.RecoveryPercent, "F1"),
                    new("Flags", row => Report.Flags(row.Amount.Flags))
                );
                if (unknowns.Exists(row => row.Amount is { AmountUncertainty: not null, Printed: null }))
                    pages.Text("±: one standard uncertainty.", Pages.Small);
                if (unknowns.Exists(row => row.Of.Result!.NameStatusOf(row.Amount) == NameStatus.Tentative))
                    pages.Text($"Tentative: {NameStatus.TentativeExplanation}", Pages.Small);
                pages.Explain(unknowns.SelectMany(row => row.Amount.Flags));
                Replicates(pages, sequence);
                foreach (var one in sequence.Injections)
                    pages.Profile($"Profile of {TitleOf(one)}", one.Result?.Profile);
                foreach (var line in sequence.Lines)
                    Calibration(pages, line, unit);
                foreach (var verdict in sequence.Suitability)
                    pages.Verdict(verdict);
                Injections(pages, sequence, method?.Quantitation ?? new());
                if (traceOf is not null)
                    Chromatograms(pages, sequence, traceOf);
                if (method is not null)
                    pages.Method(method);
            }
        );
    }

    private static string TitleOf(InjectionResult one) =>
        $"injection {one.Injection}: {one.Row.Sample ?? one.Row.File} ({ResultJson.Spell(one.Row.Role)}"
        + (one.Row.Exclusion is null ? ")" : ", excluded)");

    private static void Chromatograms(Pages pages, SequenceResult sequence, Func<int, Trace?> traceOf)
    {
        foreach (var place in Drawn(sequence))
        {
            if (traceOf(place) is not { } trace)
                continue;
            var injection = sequence.Injections[place - 1];
            pages.Heading($"Chromatogram of {TitleOf(injection)}");
            pages.Plots(ChromatogramHeight, 1, [() => TracePlot.Create("", trace, injection.Result!)]);
        }
        if (sequence.Injections.Count <= MaxChromatograms)
            return;
        pages.Heading("Further chromatograms");
        pages.Text($"Those after injection {MaxChromatograms} are in the reports of their runs.");
    }

    private static void Replicates(Pages pages, SequenceResult sequence)
    {
        if (sequence.Replicates is not { } means)
            return;
        // The longest label is the one that is marked.
        string AnalyteOf(ReplicateMean mean) =>
            mean.Injections.Select(place =>
                    sequence.Injections[place - 1].Result?.LabelOf(new() { Name = mean.Analyte })
                )
                .MaxBy(label => label?.Length)
            ?? mean.Analyte;
        pages.Heading("Replicates");
        pages.Table(
            means,
            new("Sample", one => one.Sample),
            new("Analyte", AnalyteOf),
            new("Injections", one => string.Join(", ", one.Injections)),
            new("Mean", one => one.Printed ?? Digits.Measured(one.Mean), IsNumber: true),
            new("Unit", one => one.Unit),
            new("RSD (%)", one => one.RsdPercent, "F2"),
            new("Label claim (%)", one => one.LabelClaimPercent, "F1"),
            new("Flags", one => Report.Flags(one.Flags))
        );
    }

    private static void Calibration(Pages pages, CalibrationLine line, string? unit)
    {
        var amount = Report.Headed("Amount", unit);
        pages.Heading($"Calibration of {line.Analyte}");
        pages.Plots(
            150,
            2,
            [
                () => Panel(amount, "Response", line, point => point.Response, line.ResponseAt),
                () => Panel(amount, "Residual", line, point => point.Residual, _ => 0),
            ]
        );
        pages.Facts([
            (
                "Line",
                $"slope {Digits.Measured(line.Slope, line.SlopeError)}, "
                    + (
                        line.ThroughZero
                            ? "through zero"
                            : $"intercept {Digits.Spell(line.Intercept, line.InterceptError)}"
                    )
                    + (line.Curvature is null ? "" : $", curvature {Digits.Spell(line.Curvature, line.CurvatureError)}")
                    + (line.RSquared is { } fit ? $", r² {fit:F5}" : "")
                    + (
                        line.Weighting == Weighting.None
                            ? ", unweighted"
                            : $", weighted {ChoiceLabel.Of(line.Weighting)}"
                    )
            ),
            (
                "Limits",
                line is { DetectionLimit: { } detection, QuantitationLimit: { } quantitation }
                    ? $"detection {Digits.Rough(detection)}, quantitation {Digits.Rough(quantitation)} {unit}"
                    : null
            ),
        ]);
        pages.Gap(3);
        pages.Table(
            line.Points,
            new("Injection", point => point.Injection, "F0"),
            new(amount, point => Digits.Measured(point.Amount), IsNumber: true),
            new("Response", point => Digits.Measured(point.Response), IsNumber: true),
            new("Recovery (%)", point => point.RecoveryPercent, "F1")
        );
    }

    private static Plot Panel(
        string xLabel,
        string yLabel,
        CalibrationLine line,
        Func<CalibrationPoint, double> y,
        Func<double, double> fitted
    )
    {
        var plot = Figure.Create("", xLabel, yLabel);
        const int Segments = 40;
        var along = Enumerable.Range(0, Segments + 1).Select(i => i * line.HighestAmount / Segments);
        var fit = plot.Add.ScatterLine(along.Select(at => new Coordinates(at, fitted(at))).ToArray());
        fit.Color = Color.FromHex("#0072B2");
        fit.LineWidth = 1.5f;
        plot
            .Add.ScatterPoints(
                line.Points.Select(point => new Coordinates(point.Amount, y(point))).ToArray(),
                Color.FromHex("#222222")
            )
            .MarkerSize = 6;
        plot.Axes.Margins(0.1, 0.2);
        return plot;
    }

    private static void Injections(Pages pages, SequenceResult sequence, QuantitationSettings settings)
    {
        pages.Heading("Injections");
        pages.Table(
            sequence.Injections,
            new("Injection", one => one.Injection, "F0"),
            new("Role", one => ChoiceLabel.Of(one.Row.Role)),
            new("Sample", one => one.Row.Sample),
            new("File", one => one.Row.File),
            new("Level", one => one.Row.Level, "F0"),
            new("Dilution", one => one.Row.Dilution, "0.####"),
            new("Weight", one => one.Row.DescribeWeight(settings)),
            new("Volume", one => one.Row.DescribeVolume(settings)),
            new("Peaks", one => one.Result?.Peaks.Count, "F0"),
            new("Remark", one => one.Result switch
                {
                    null => "no result",
                    { Suitability.Passed: false } => "system unsuitable",
                    _ => null,
                })
        );
        // A blank has no homologues, and nobody expects indices of it.
        var ofRuns =
            from one in sequence.Injections
            from text in one.Result?.Warnings ?? []
            where one.Row.Role != InjectionRole.Blank || text != RunEvaluator.NoLadder
            group one.Injection by text into same
            select $"Injection {string.Join(", ", same)}: {same.Key}";
        pages.Warnings(sequence.Warnings.Concat(ofRuns));
    }
}
