using Retention.Formats.Studies;
using Retention.Reports.Plots;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Signals;

namespace Retention.Reports.Pdf;

/// <summary>The report of one run.</summary>
public static class RunPdf
{
    /// <summary>The role of the run's own file among the sources.</summary>
    public const string RawFile = "Raw file";

    private const string MobilityUnit = "10⁻⁵ cm²/(V·s)";

    /// <summary>
    /// The PDF: plot, peaks, ladder, amounts, suitability, method and provenance. A peak table has no trace.
    /// </summary>
    /// <param name="withSpectra">Whether to draw the mass spectra of the named peaks.</param>
    public static byte[] Write(
        RunReport run,
        Trace? trace,
        Method method,
        Provenance provenance,
        bool withSpectra = false
    ) =>
        Report.Write(
            "Run report",
            run.Sample ?? Path.GetFileName(run.File),
            provenance.Noting([run.Suitability]),
            pages =>
            {
                pages.Facts([
                    ("File", run.File),
                    ("Channel", run.Channel),
                    ("Technique", ChoiceLabel.Of(run.Technique)),
                ]);
                pages.Gap();
                pages.Plots(250, 1, [() => TracePlot.Create("", trace, run)]);
                Peaks(pages, run);
                pages.Matches(run);
                pages.Heading("Amounts");
                pages.Table(
                    run.Amounts,
                    new("Analyte", amount => run.LabelOf(amount)),
                    new("Response", amount => Digits.Measured(amount.Response), IsNumber: true),
                    new(
                        Report.Headed("Amount", run.Amounts is [var first, ..] ? first.Unit : null),
                        amount => amount.Printed ?? Digits.Measured(amount.Amount, amount.AmountUncertainty),
                        IsNumber: true
                    ),
                    new("Label claim (%)", amount => amount.LabelClaimPercent, "F1"),
                    new("Flags", amount => Report.Flags(amount.Flags))
                );
                pages.Explain(run.Amounts.SelectMany(amount => amount.Flags));
                pages.Profile("Profile", run.Profile);
                if (run.Suitability is { } verdict)
                    pages.Verdict(verdict);
                pages.Warnings(run.Warnings);
                if (run.Calibration is { } calibration)
                    Ladder(pages, calibration);
                pages.Heading("Migration");
                pages.Facts([
                    ("Voltage", With(run.Migration?.VoltageKV, null, "kV")),
                    ("Flow marker", With(run.Migration?.FlowMarkerMin, null, "min")),
                    ("Flow mobility", With(run.Migration?.FlowMobility, null, MobilityUnit)),
                    ("Micelle mobility", With(run.Migration?.MicelleMobility, null, MobilityUnit)),
                ]);
                if (withSpectra)
                    pages.Spectra(run);
                if (run.Reading is { } reading)
                    pages.Reading(reading);
                pages.Method(method);
            }
        );

    private static void Peaks(Pages pages, RunReport run)
    {
        pages.Heading("Peaks");
        if (run.Peaks.Count == 0)
            pages.Text("No peak was found.");
        // A column's largest value sets its decimals, so that they line up.
        string Decimals(Func<EvaluatedPeak, double?> size) =>
            $"F{Math.Clamp(5 - (int)Math.Log10(Math.Max(1e-9, run.Peaks.Max(peak => (double?)Math.Abs(size(peak) ?? 0)) ?? 0)), 0, 12)}";
        var common = CommonFlags.Of(run.Peaks);
        pages.Table(
            run.Peaks,
            new("Time (min)", peak => peak.TimeMin, "F3"),
            new("Name", NameOf),
            new("Index", peak => peak.Index, "F1"),
            new("±", peak => peak.IndexUncertainty, "F3"),
            new("k", peak => peak.RetentionFactor, "F3"),
            new(Report.Headed("Mobility", MobilityUnit), peak => peak.Mobility, "F2"),
            new(
                Report.Headed("Apparent mobility", MobilityUnit),
                peak => peak.Mobility is null ? peak.ApparentMobility : null,
                "F2"
            ),
            new(Report.Headed("Size", run.Migration?.SizeUnit), peak => Digits.Spell(peak.Size), IsNumber: true),
            new("pI", peak => peak.IsoelectricPoint, "F2"),
            new("Zone (s)", peak => peak.ZoneLengthS, "F2"),
            new(
                Report.Headed("Area", run.Unit is null ? null : $"{run.Unit}·s"),
                peak => peak.Area,
                Decimals(peak => peak.Area)
            ),
            new("Area %", peak => peak.AreaPercent, "F2"),
            new(Report.Headed("Height", run.Unit), peak => peak.Height, Decimals(peak => peak.Height)),
            new("Plates", peak => peak.Plates, "F0"),
            new("Tailing", peak => peak.Tailing, "F2"),
            new("Resolution", peak => peak.Resolution, "F2"),
            new("S/N", peak => peak.SignalToNoise, "F0"),
            new("Flags", peak => Report.Flags([.. peak.Flags.Except(common)]))
        );
        foreach (var flag in common)
            pages.Text(CommonFlags.Describe(run.Peaks, flag), Pages.Small);
        if (run.Peaks.Any(peak => peak.IndexUncertainty is not null))
            pages.Text(
                "±: one standard uncertainty of the index."
                    + (
                        run.Calibration is { IncludesDrift: false }
                            ? " Drift since the ladder's run is not included."
                            : ""
                    ),
                Pages.Small
            );
        if (run.Peaks.Any(peak => peak.NameStatus == NameStatus.Tentative))
            pages.Text($"Tentative: {NameStatus.TentativeExplanation}", Pages.Small);
        pages.Explain(run.Peaks.SelectMany(peak => peak.Flags));
    }

    private static string? NameOf(EvaluatedPeak peak)
    {
        if (peak.Name is not null)
            return peak.NameStatus is null ? peak.Name : $"{peak.Name} ({peak.NameStatus})";
        if (peak.Flags.Contains(ResultFlags.AmbiguousName))
            return string.Join(" or ", peak.CandidateNames().Take(3).Select(name => $"{name}?"));
        return peak.Carbon is { } carbon ? $"C{carbon}" : null;
    }

    private static void Ladder(Pages pages, Calibration calibration)
    {
        static string? Marker(double? time, double? uncertainty, MarkerSource? source) =>
            time is null ? null : $"{With(time, uncertainty, "min")}, {ResultJson.Spell(source!)}";

        pages.Heading(calibration.IsInternal ? "Ladder, within this run" : "Ladder");
        pages.Facts([
            ("Series", calibration.Series is { } series ? ChoiceLabel.Of(series) : null),
            (
                "Indices",
                calibration.Model == IndexModel.Line
                    ? "From one straight line through all members"
                    : "Interpolated between neighbouring members"
            ),
            (
                "Hold-up time",
                Marker(calibration.HoldUpTimeMin, calibration.HoldUpUncertaintyMin, calibration.HoldUpSource)
            ),
            (
                "Micelle time",
                Marker(calibration.MicelleTimeMin, calibration.MicelleUncertaintyMin, calibration.MicelleSource)
            ),
            (
                "Members (min)",
                string.Join(",  ", calibration.Members.Select(member => $"C{member.Carbon}\u00A0{member.TimeMin:F3}"))
            ),
        ]);
    }

    private static string? With(double? value, double? error, string unit) =>
        value is null ? null : $"{Digits.Spell(value, error)} {unit}";
}
