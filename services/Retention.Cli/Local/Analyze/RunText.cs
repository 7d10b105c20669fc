using Retention.Cli.Local.Inspect;
using Retention.Cli.Local.Sequences;
using Retention.Cli.Terminal;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Electrophoresis;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Peaks;
using Retention.Science.Suitability;

namespace Retention.Cli.Local.Analyze;

/// <summary>One run as aligned tables.</summary>
internal static class RunText
{
    public static void Show(RunReport run, string title, IEnumerable<string> notes, bool withMembers)
    {
        string?[] facts =
        [
            run.Sample,
            run.Channel,
            ResultJson.Spell(run.Technique),
            Figures.Count(run.Peaks.Count, "peak"),
            run.Peaks.Any(peak => peak.SpectralCandidates.Count > 0)
                ? $"{run.Peaks.Count(peak => peak.Name is not null)} named"
                : null,
        ];
        Print.Line($"{title}: {string.Join(", ", facts.OfType<string>())}");
        // A reason with line ends in it could otherwise pass for a signature.
        foreach (var note in notes)
            Print.Line(note.ReplaceLineEndings(" "));
        if (run.Reading is { } reading)
            ReadingText.ShowBriefly(reading);
        if (run.Migration is { } migration)
            ShowMigration(migration);
        if (run.Calibration is { } calibration)
            ShowCalibration(calibration, withMembers);
        if (run.Peaks.Count > 0)
            ShowPeaks(run);
        if (run.Amounts.Count > 0)
        {
            Print.Line();
            Print.Table(
                run.Amounts,
                new("Analyte", amount => run.LabelOf(amount)),
                new("Response", amount => Figures.Rounded(amount.Response), IsNumber: true),
                new(
                    Figures.Headed("Amount", run.Amounts[0].Unit),
                    amount => amount.Printed ?? Figures.Rounded(amount.Amount),
                    IsNumber: true
                ),
                new("Label claim (%)", amount => amount.LabelClaimPercent, "F1"),
                new("Flags", amount => string.Join(", ", amount.Flags))
            );
        }
        SpecificationText.ShowProfile("Profile", run.Profile);
        if (run.Suitability is { } verdict)
            ShowVerdict(verdict);
        Explain(run.Peaks.SelectMany(peak => peak.Flags).Concat(run.Amounts.SelectMany(amount => amount.Flags)));
        if (run.Peaks.Any(peak => peak.NameStatus == NameStatus.Tentative))
            Print.Line($"\n{NameStatus.Tentative}: {NameStatus.TentativeExplanation}");
        foreach (var warning in run.Warnings)
            Print.Warning($"{run.File}: {warning}");
    }

    public static void ShowVerdict(SuitabilityVerdict verdict)
    {
        var injections = verdict.Injections.Count > 0 ? $" in injections {string.Join(", ", verdict.Injections)}" : "";
        Print.Line($"\nSystem suitability{injections}: {(verdict.Passed ? "passed" : "FAILED")}");
        Print.Table(
            verdict.Checks,
            new("Measure", check => check.Measure),
            new("Peak", check => check.Peak),
            new("Injection", check => check.Injection, "F0"),
            new(
                "Value",
                check =>
                    check.Value is { } value && double.IsInteger(value)
                        ? $"{value:F0}"
                        : Figures.Rounded(check.Value, check.SignificantDigits()),
                IsNumber: true
            ),
            new("Least", check => check.Least, "0.######"),
            new("Most", check => check.Most, "0.######"),
            new("Verdict", check => check.Passed ? "passed" : "FAILED")
        );
    }

    public static void Explain(IEnumerable<string> flags)
    {
        var lines = flags.Distinct().Select(flag => $"{flag}: {ResultFlags.Explain(flag)}").ToList();
        if (lines.Count > 0)
            Print.Line($"\n{string.Join('\n', lines)}");
    }

    private static void ShowMigration(Migration migration)
    {
        string?[] facts =
        [
            migration.VoltageKV is { } voltage ? $"{voltage:0.##} kV" : null,
            migration.OriginMin > 0 ? $"counted from {migration.OriginMin:F3} min" : null,
            migration.FlowMarkerMin is { } marker ? $"flow marker at {marker:F3} min" : null,
            migration.FlowMobility is { } flow ? $"flow mobility {flow:F2}" : null,
            migration.MicelleMobility is { } micelles ? $"micelle mobility {micelles:F2}" : null,
        ];
        if (string.Join(", ", facts.OfType<string>()) is { Length: > 0 } text)
            Print.Line($"Migration: {text}{(migration.FlowMobility is null ? "" : " (1e-5 cm²/(V s))")}");
    }

    private static void ShowCalibration(Calibration calibration, bool withMembers)
    {
        static void Marker(string name, double? time, double? uncertainty, MarkerSource? source, string more = "")
        {
            if (time is not null)
                Print.Line(
                    $"{name}: {time:F3}{(uncertainty >= 0.0005 ? $" ± {uncertainty:F3}" : "")} min, "
                        + $"{ResultJson.Spell(source!)}{more}"
                );
        }

        var members = calibration.Members;
        var seriesName = calibration.Series is { } series and not HomologousSeries.Other
            ? ResultJson.Spell(series)
            : "homologues";
        Print.Line(
            $"Ladder: {members.Count} {seriesName}, "
                + $"C{members[0].Carbon} to "
                + $"C{members[^1].Carbon}{(calibration.IsInternal ? ", in this run" : "")}; "
                + $"indices by {ResultJson.Spell(calibration.Model)}"
        );
        Marker("Hold-up time", calibration.HoldUpTimeMin, calibration.HoldUpUncertaintyMin, calibration.HoldUpSource);
        Marker(
            "Micelle time",
            calibration.MicelleTimeMin,
            calibration.MicelleUncertaintyMin,
            calibration.MicelleSource,
            calibration.MicelleMarkerMin is { } marker ? $"; its marker is at {marker:F3} min" : ""
        );
        if (!withMembers)
            return;
        if (calibration.Source.Count > 0)
            Print.Line($"Numbered by {string.Join(" and ", calibration.Source)}.");
        if (!calibration.IncludesDrift)
            Print.Line(
                "The ± is one standard uncertainty, without drift from the ladder's run to this one. "
                    + "Give --repeatability to include that."
            );
        Print.Line();
        Print.Table(
            members,
            new("Member", member => $"C{member.Carbon}"),
            new("Time (min)", member => member.TimeMin, "F3"),
            new("Index", member => member.Index, "0.#"),
            new("Residual", member => member.Residual, "+0.0;-0.0;0.0"),
            new("Name", member => member.Name)
        );
    }

    private static void ShowPeaks(RunReport run)
    {
        var common = CommonFlags.Of(run.Peaks);
        // A search of spectra is made for its names, which these columns would push off the screen.
        var showsShapes = run.Peaks.All(peak => peak.SpectralCandidates.Count == 0);
        Print.Line();
        Print.Table(
            run.Peaks,
            new("Time (min)", peak => peak.TimeMin, "F3"),
            new("Index", peak => peak.Index, "F1"),
            new(
                run.Calibration is { IncludesDrift: false } ? "± (no drift)" : "±",
                peak => peak.IndexUncertainty,
                "F2"
            ),
            new("k", peak => Figures.Rounded(peak.RetentionFactor), IsNumber: true),
            new("Mobility", peak => peak.Mobility, "F2"),
            new("Apparent mobility", peak => peak.Mobility is null ? peak.ApparentMobility : null, "F2"),
            new("Radius (nm)", peak => peak.HydratedRadiusNm, "F3"),
            new(Figures.Headed("Size", run.Migration?.SizeUnit), peak => Figures.Rounded(peak.Size), IsNumber: true),
            new("pI", peak => peak.IsoelectricPoint, "F2"),
            new("Zone (s)", peak => peak.ZoneLengthS, "F2"),
            new(
                Figures.Headed("Area", run.Unit is null ? null : $"{run.Unit}·s"),
                peak => Figures.Rounded(peak.Area),
                IsNumber: true
            ),
            new("± Area", peak => Figures.Rounded(peak.AreaUncertainty, 2), IsNumber: true),
            new("Area %", peak => peak.AreaPercent, "F2"),
            new(Figures.Headed("Height", run.Unit), peak => Figures.Rounded(peak.Height), IsNumber: true),
            new("Plates", peak => showsShapes ? peak.Plates : null, "F0"),
            new("Tailing", peak => showsShapes ? peak.Tailing : null, "F2"),
            new("Resolution", peak => showsShapes ? peak.Resolution : null, "F2"),
            new("S/N", peak => peak.SignalToNoise, "F0"),
            new("Name", Named),
            new("Status", peak => peak.NameStatus),
            new("Match", peak => peak.NamedCandidate()?.Match, "F2"),
            new("Δ index", peak => peak.NamedCandidate()?.IndexDifference, "+0.0;-0.0;0.0"),
            new("Runner-up", peak => peak.RunnerUp()?.Describe()),
            new("Flags", peak => string.Join(", ", peak.Flags.Except(common)))
        );
        foreach (var flag in common)
            Print.Line(CommonFlags.Describe(run.Peaks, flag));
    }

    // A peak that is left unnamed shows its candidates, each with its match and difference of index, or else its
    // distance in uncertainties.
    private static string? Named(EvaluatedPeak peak)
    {
        if (peak.Name is not null)
            return peak.Name;
        if (peak.Flags.Contains(ResultFlags.AmbiguousName))
        {
            const int MaxCandidates = 3;
            var candidates = peak
                .SpectralCandidates.Select(candidate => (candidate with { Name = $"{candidate.Name}?" }).Describe())
                .Concat(peak.Candidates.Select(candidate => $"{candidate.Name}? ({candidate.Distance:+0.0;-0.0;0.0})"))
                .Take(MaxCandidates);
            return string.Join(" or ", candidates);
        }
        return peak.Carbon is { } carbon ? $"C{carbon}" : null;
    }
}
