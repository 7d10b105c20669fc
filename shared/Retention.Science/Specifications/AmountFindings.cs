using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Profiles;
using Retention.Science.Quantitation;
using Retention.Science.Sequences;

namespace Retention.Science.Specifications;

/// <summary>What the injections of one set of conditions show of the amounts that a specification limits.</summary>
internal sealed class AmountFindings(
    List<InjectionResult> injections,
    Method method,
    IEnumerable<CalibrationLine> lines,
    AbsentCompounds absent
)
{
    private static readonly string[] FlagsOfSmallAmounts =
    [
        ResultFlags.NotFound,
        ResultFlags.BelowDetection,
        ResultFlags.BelowQuantitation,
        ResultFlags.BelowRange,
    ];

    private readonly QuantitationSettings settings = method.Quantitation;
    private readonly Func<SequenceRow, double> injected = SamplePreparation.RelativeInjection(
        injections,
        method.Quantitation
    );

    // With bracketing an analyte has many lines, and the least sensitive stands for all.
    private readonly Dictionary<string, Sensitivity> sensitivities = lines
        .GroupBy(line => line.Analyte)
        .ToDictionary(
            same => same.Key,
            same => new Sensitivity(
                same.Max(line => line.DetectionLimit),
                same.Max(line => line.QuantitationLimit),
                same.Max(line => line.LowestAmount)
            )
        );

    /// <param name="injection">It has a result.</param>
    public Finding Of(SpecificationLimit limit, InjectionResult injection)
    {
        var analytes = limit.AnalytesIn(method);
        var sum = Finding.Sum(analytes.ConvertAll(analyte => Of(analyte, injection)));
        return limit.Measure == SpecifiedMeasure.LabelClaim ? sum.Times(100 / analytes[0].LabelClaim!.Value) : sum;
    }

    private Finding Of(Analyte analyte, InjectionResult injection)
    {
        var amount = injection.AmountOf(analyte)!;
        if (amount.Unit != settings.ReportedUnit)
            return Finding.Missing(
                $"The amount is in {amount.Unit}, but the limit is in {settings.ReportedUnit}: give the sample's weight."
            );
        var row = injection.Row;
        var scale =
            (row.Dilution ?? settings.Dilution ?? 1) * SamplePreparation.Of(row, settings).Factor / injected(row);
        var sensitivity = sensitivities.GetValueOrDefault(analyte.Name)?.Times(scale);
        var doubts = amount.Flags.Except(FlagsOfSmallAmounts);
        if (amount.Flags.Contains(ResultFlags.NotFound))
            return NotFound(analyte.Name, injection.Result!, sensitivity).Flagged(doubts);
        if (amount.Amount is null)
            return Finding.Missing($"{analyte.Name} has no amount.").Flagged(amount.Flags);
        var peak = Quantifier.Find(injection.Result!.Peaks, analyte.Name)!;
        return Found(amount, peak, sensitivity).Flagged(doubts.Concat(ProfileCalculator.DoubtsOfName(peak)));
    }

    private static Finding Found(AnalyteAmount amount, EvaluatedPeak peak, Sensitivity? sensitivity)
    {
        var value = amount.Amount!.Value;
        Finding Below(double? ofLine, double signalToNoise, string words, string limit)
        {
            var ofNoise = value > 0 && peak.SignalToNoise > 0 ? value * signalToNoise / peak.SignalToNoise : null;
            var high = new[] { ofLine, ofNoise }.Max() ?? sensitivity?.Lowest ?? double.PositiveInfinity;
            return Finding.Below(high, words, $"The limit of {limit} of {amount.Name} is too high to decide this.");
        }

        if (amount.Flags.Contains(ResultFlags.BelowDetection))
            return Below(sensitivity?.Detection, Quantifier.DetectionSignalToNoise, "<LOD", "detection");
        if (amount.Flags.Contains(ResultFlags.BelowQuantitation))
            return Below(sensitivity?.Quantitation, Quantifier.QuantitationSignalToNoise, "<LOQ", "quantitation");
        if (!amount.Flags.Contains(ResultFlags.BelowRange))
            return Finding.Of(value);
        // The figure is extrapolated, but the amount is surely under the lowest standard.
        return new(value, Math.Max(value, sensitivity!.Lowest))
        {
            Widening = [ResultFlags.Explain(ResultFlags.BelowRange)!],
            IsExtrapolated = true,
        };
    }

    private Finding NotFound(string name, RunResult run, Sensitivity? sensitivity)
    {
        if (absent.Suspects(name, run) is not { } suspects)
            return Finding.Missing(AbsentCompounds.CannotBeFound(name));
        if (settings.InternalStandard is { } standard && Quantifier.Find(run.Peaks, standard) is null)
            return Finding.Missing(ResultFlags.Explain(ResultFlags.NoInternalStandard)!);

        static Finding Unbounded(string reason) => Finding.Below(double.PositiveInfinity, Finding.NotDetected, reason);
        if (run.Peaks.Count == 0)
            return Unbounded("The run has no peak at all, so nothing shows that the sample was injected.");
        if (suspects.Find(peak => !(peak.SignalToNoise < Quantifier.QuantitationSignalToNoise)) is { } suspect)
            return Unbounded(AbsentCompounds.MayBe(name, suspect.TimeMin));
        if (sensitivity is null)
            return Unbounded($"No standard shows how little {name} can be detected.");
        return Finding.Below(
            sensitivity.Detection ?? sensitivity.Lowest,
            Finding.NotDetected,
            $"The standards do not show that so little {name} can be detected."
        );
    }

    /// <summary>The limits of detection and quantitation, and the start of the calibrated range.</summary>
    private sealed record Sensitivity(double? Detection, double? Quantitation, double Lowest)
    {
        public Sensitivity Times(double scale) => new(Detection * scale, Quantitation * scale, Lowest * scale);
    }
}
