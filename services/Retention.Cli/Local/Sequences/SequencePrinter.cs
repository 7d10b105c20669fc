using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using Retention.Cli.Local.Analyze;
using Retention.Cli.Terminal;
using Retention.Contracts.Sequences;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Quantitation;
using Retention.Science.Sequences;

namespace Retention.Cli.Local.Sequences;

/// <summary>A run with its place in a sequence.</summary>
internal sealed record InjectionReport : RunReport
{
    [SetsRequiredMembers]
    public InjectionReport(InjectionResult injection)
        : base(injection.Row.File, injection.Result!)
    {
        Injection = injection.Injection;
        Role = injection.Row.Role;
        Sample = injection.Row.Sample;
    }

    public int Injection { get; }

    public InjectionRole Role { get; }

    /// <summary>The run's id, in the platform.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Id { get; init; }
}

/// <summary>Prints a sequence for a person or as JSON.</summary>
internal static class SequencePrinter
{
    public static List<InjectionReport> Runs(SequenceResult sequence, SequenceDetail? stored = null) =>
        [
            .. sequence
                .Injections.Where(one => one.Result is not null)
                .Select(one => new InjectionReport(one) { Id = stored?.Injections[one.Injection - 1].Run.Id }),
        ];

    public static object Document(SequenceResult sequence, SequenceDetail? stored = null) =>
        new
        {
            stored?.Sequence.Id,
            stored?.Revision,
            Runs = Runs(sequence, stored),
            Refused = Refused(sequence),
            sequence.Lines,
            sequence.Suitability,
            sequence.Replicates,
            sequence.Samples,
            sequence.Warnings,
            stored?.Signatures,
            stored?.Notes,
            stored?.Later,
        };

    /// <summary>
    /// Prints the sequence, and gives the exit code: a refused file, an unsuitable system or a sample that does not
    /// pass fails it.
    /// </summary>
    public static int Show(SequenceResult sequence, bool asJson, SequenceDetail? stored = null)
    {
        if (asJson)
            Print.Json(Document(sequence, stored));
        else
            ShowText(sequence, Runs(sequence, stored), stored);
        List<string> errors =
        [
            .. Refused(sequence).Select(file => file.Error),
            .. sequence
                .Suitability.Where(verdict => !verdict.Passed)
                .Select(verdict => $"The system is not suitable. {string.Join(' ', verdict.Failures)}"),
            .. (sequence.Samples ?? []).Select(SpecificationText.Error).OfType<string>(),
        ];
        errors.ForEach(Print.Error);
        return errors.Count > 0 ? Exit.Refused : Exit.Success;
    }

    private static IEnumerable<RefusedFile> Refused(SequenceResult sequence) =>
        sequence.Injections.Where(one => one.Result is null).Select(one => new RefusedFile(one.Row.File, one.Error!));

    private static void ShowText(SequenceResult sequence, List<InjectionReport> runs, SequenceDetail? stored)
    {
        Print.Table(
            sequence.Injections,
            new("Injection", one => one.Injection, "F0"),
            new("Run", one => stored?.Injections[one.Injection - 1].Run.Id),
            new("File", one => one.Row.File),
            new("Role", one => ResultJson.Spell(one.Row.Role)),
            new("Sample", one => one.Row.Sample),
            new("Peaks", one => one.Result?.Peaks.Count, "F0"),
            new("Named", one => one.Result?.Peaks.Count(peak => peak.Name is not null), "F0"),
            new("Status", one => one.Result switch
                {
                    null => "refused",
                    _ when one.Row.Exclusion is not null => "excluded",
                    { Suitability.Passed: false } => "system unsuitable",
                    _ => null,
                })
        );
        foreach (var verdict in sequence.Suitability)
            RunText.ShowVerdict(verdict);
        foreach (var line in sequence.Lines)
            ShowLine(line);
        ShowAmounts([.. runs.Where(run => run.Role is InjectionRole.Sample or InjectionRole.Control)]);
        ShowReplicates(sequence.Replicates);
        foreach (var run in runs)
            SpecificationText.ShowProfile(
                $"Profile of injection {run.Injection}: {run.Sample ?? run.File}",
                run.Profile
            );
        RunText.Explain(runs.SelectMany(run => run.Profile?.Listed() ?? []).SelectMany(entry => entry.Flags));
        foreach (var sample in sequence.Samples ?? [])
            SpecificationText.ShowSample(sample);
        foreach (var warning in sequence.Warnings)
            Print.Warning(warning);
        // A blank has no homologues, and nobody expects indices of it.
        var warnings = runs.SelectMany(run =>
            run.Warnings.Where(text => run.Role != InjectionRole.Blank || text != RunEvaluator.NoLadder)
                .Select(text => (Text: text, run.Injection))
        );
        foreach (var same in warnings.GroupBy(warning => warning.Text, warning => warning.Injection))
            Print.Warning($"injection {string.Join(", ", same)}: {same.Key}");
    }

    private static void ShowLine(CalibrationLine line)
    {
        static string With(double value, double? error) =>
            Figures.Rounded(value) + (error is null ? "" : $" ± {Figures.Rounded(error, 2)}");
        string?[] facts =
        [
            $"slope {With(line.Slope, line.SlopeError)}",
            line.ThroughZero ? "through zero" : $"intercept {With(line.Intercept, line.InterceptError)}",
            line.Curvature is { } curvature ? $"curvature {With(curvature, line.CurvatureError)}" : null,
            line.RSquared is { } fit ? $"r² {fit:F5}" : null,
            line.DetectionLimit is null
                ? null
                : $"LOD {Figures.Rounded(line.DetectionLimit, 2)}, LOQ {Figures.Rounded(line.QuantitationLimit, 2)}",
        ];
        Print.Line($"\nCalibration of {line.Analyte}: {string.Join(", ", facts.OfType<string>())}");
        Print.Table(
            line.Points,
            new("Injection", point => point.Injection, "F0"),
            new("Amount", point => Figures.Rounded(point.Amount), IsNumber: true),
            new("Response", point => Figures.Rounded(point.Response), IsNumber: true),
            new("Residual", point => Figures.Rounded(point.Residual, 2), IsNumber: true),
            new("Recovery (%)", point => point.RecoveryPercent, "F1")
        );
    }

    private static void ShowReplicates(IReadOnlyList<ReplicateMean>? means)
    {
        if (means is null)
            return;
        Print.Line("\nReplicates");
        Print.Table(
            means,
            new("Sample", one => one.Sample),
            new("Analyte", one => one.Analyte),
            new("Injections", one => string.Join(", ", one.Injections)),
            new("Mean", one => one.Printed ?? Figures.Rounded(one.Mean), IsNumber: true),
            new("Unit", one => one.Unit),
            new("RSD (%)", one => one.RsdPercent, "F2"),
            new("Label claim (%)", one => one.LabelClaimPercent, "F1"),
            new("Flags", one => string.Join(", ", one.Flags))
        );
    }

    private static void ShowAmounts(List<InjectionReport> unknowns)
    {
        var rows = unknowns.SelectMany(run => run.Amounts.Select(amount => (Run: run, Amount: amount))).ToList();
        if (rows.Count == 0)
            return;
        var hasOneUnit = rows.TrueForAll(row => row.Amount.Unit == rows[0].Amount.Unit);
        Print.Line("\nAmounts");
        Print.Table(
            rows,
            new("Injection", row => row.Run.Injection, "F0"),
            new("Sample", row => row.Run.Sample ?? row.Run.File),
            new("Analyte", row => row.Run.LabelOf(row.Amount)),
            new(
                Figures.Headed("Amount", hasOneUnit ? rows[0].Amount.Unit : null),
                row => row.Amount.Printed ?? Figures.Rounded(row.Amount.Amount),
                IsNumber: true
            ),
            new(
                "±",
                row => row.Amount.Printed is null ? Figures.Rounded(row.Amount.AmountUncertainty, 2) : null,
                IsNumber: true
            ),
            new("Unit", row => hasOneUnit ? null : row.Amount.Unit),
            new("Label claim (%)", row => row.Amount.LabelClaimPercent, "F1"),
            new("Recovery (%)", row => row.Amount.RecoveryPercent, "F1"),
            new("Flags", row => string.Join(", ", row.Amount.Flags))
        );
        RunText.Explain(rows.SelectMany(row => row.Amount.Flags));
    }
}
