using Retention.Science.Analysis;
using Retention.Science.Identification;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Quantitation;

namespace Retention.Science.Profiles;

/// <summary>
/// Turns a run's peaks into percentages: 100 × area / relative response / basis. Sums add the unrounded percentages of
/// the peaks over the reporting threshold.
/// </summary>
internal sealed class ProfileCalculator(RunResult run, Method method, ProfileSettings settings)
{
    // A doubtful baseline moves an area by 5% or more, which matters to a sum from about this share of it.
    private const double MinShareThatMatters = 0.1;

    private const int PrintedDigits = 3;

    private readonly EvaluatedPeak? main = settings.MainPeak is { } name ? Quantifier.Find(run.Peaks, name) : null;

    /// <summary>The profile of a run that has its amounts; null if the method asks for none.</summary>
    public static PeakProfile? Of(RunResult run, Method method) =>
        method.ProfileInUse is { } settings ? new ProfileCalculator(run, method, settings).Calculate() : null;

    private PeakProfile Calculate()
    {
        var profile = new PeakProfile { Basis = settings.Basis };
        if (Problem() is { } problem)
            return profile with { Problem = problem };

        var peaks = run.Peaks.Where(Counts).ToList();
        if (main is not null)
            peaks =
            [
                .. RelativeRetentionNamer
                    .Apply(peaks, settings, RetentionOf, (peak, compound) =>
                        IsReported(100 * Area(peak) / (compound.RelativeResponse ?? 1) / LeastBasis())
                    )
                    .Where(Counts),
            ];

        // In normalisation the peaks under the threshold leave the sum too, which can only raise the others.
        var wholeBasis = BasisOf(peaks);
        var reported = peaks.FindAll(peak => IsReported(100 * Corrected(peak) / wholeBasis));
        if (reported.Count == 0 && settings.Basis == ProfileBasis.AllPeaks)
            return profile with { Problem = "No peak is over the reporting threshold." };
        var basis = BasisOf(reported);
        var shared = DoubtsOfBasis(reported).Distinct().ToList();
        var isReported = new HashSet<EvaluatedPeak>(reported, ReferenceEqualityComparer.Instance);

        ProfileEntry Sum(string name, Predicate<EvaluatedPeak> includes, bool restsOnNames)
        {
            var parts = reported.FindAll(includes);
            var percent = 100 * parts.Sum(Corrected) / basis;
            var ofNames = restsOnNames ? parts.SelectMany(DoubtsOfName) : [];
            return new()
            {
                Name = name,
                Percent = percent,
                Printed = Print(percent),
                Flags = [.. DoubtsOfSum(parts).Union(ofNames).Union(shared)],
            };
        }

        var groups = settings.Compounds.Select(one => one.Group).OfType<string>();
        return profile with
        {
            Flags = shared,
            Peaks = peaks.ConvertAll(peak => EntryOf(peak, basis, isReported.Contains(peak), shared)),
            Groups =
            [
                .. groups
                    .Distinct(StringComparer.OrdinalIgnoreCase)
                    .Select(group =>
                        Sum(group, peak => settings.Members(group).Exists(one => peak.IsCalled(one.Name)), true)
                    ),
            ],
            Total = main is null ? null : Sum($"all but {main.Name}", peak => !settings.IsMain(peak.Name), false),
        };
    }

    private AnalyteAmount? MainAmount => run.Amounts.FirstOrDefault(amount => settings.IsMain(amount.Name));

    private string? Problem()
    {
        if (settings.MainPeak is not null && !(Quantifier.Size(main, ResponseKind.Area) > 0))
            return $"The main peak, {settings.MainPeak}, was not found.";
        if (run.Peaks.Any(peak => Quantifier.Size(peak, ResponseKind.Area) is null && !IsMarker(peak)))
            return "Some peaks have no area.";
        if (!run.Peaks.Any(Counts))
            return "There is no peak to count.";
        if (settings.Basis == ProfileBasis.LabelClaim && !(MainAmount?.LabelClaimPercent > 0))
            return $"{settings.MainPeak} has no amount in the unit of its label claim.";
        return null;
    }

    private static bool IsMarker(EvaluatedPeak peak) =>
        peak.Flags.Any(flag =>
            flag is ResultFlags.FlowMarker or ResultFlags.MicelleMarker or ResultFlags.BeforeVoltage
        );

    // What the analyst added is no part of the sample.
    private bool Counts(EvaluatedPeak peak)
    {
        var isSpiked = method.Indexing.Spiked && peak.Carbon is not null;
        var isInternalStandard = method.Quantitation.InternalStandard is { } name && peak.IsCalled(name);
        var isDisregarded = settings.Compound(peak.Name)?.Disregard == true;
        return Area(peak) > 0 && !IsMarker(peak) && !isSpiked && !isInternalStandard && !isDisregarded;
    }

    private static double Area(EvaluatedPeak peak) => Quantifier.Size(peak, ResponseKind.Area) ?? 0;

    private double Corrected(EvaluatedPeak peak) => Area(peak) / (settings.Compound(peak.Name)?.RelativeResponse ?? 1);

    private double RetentionOf(EvaluatedPeak peak)
    {
        var origin = run.Migration?.OriginMin ?? 0;
        return (peak.TimeMin - origin) / (main!.TimeMin - origin);
    }

    /// <summary>The area that is 100%.</summary>
    private double BasisOf(List<EvaluatedPeak> peaks) =>
        settings.Basis switch
        {
            ProfileBasis.MainPeak => Area(main!),
            // The amount is in proportion to the area, so the main peak's own area cancels, even if it is clipped.
            ProfileBasis.LabelClaim => 100 * Area(main!) / MainAmount!.LabelClaimPercent!.Value,
            _ => peaks.Sum(Corrected),
        };

    // Until the peaks have their names, their sum may hold a solvent that is to be disregarded.
    private double LeastBasis() => BasisOf([main!]);

    private bool IsReported(double percent) =>
        settings.ReportingThresholdPercent is not { } threshold
        || Rounding.Apply(percent, settings.Decimals) > threshold;

    private string Print(double percent) =>
        Rounding.Text(percent, settings.Decimals ?? Math.Max(2, Rounding.DecimalsFor(percent, PrintedDigits)));

    private ProfileEntry EntryOf(EvaluatedPeak peak, double basis, bool isReported, List<string> shared)
    {
        var compound = settings.Compound(peak.Name);
        var percent = 100 * Corrected(peak) / basis;
        var doubts = peak.Flags.Where(Quantifier.IsDoubt).Union(DoubtsOfName(peak)).Union(shared);
        return new()
        {
            Name = peak.Name,
            TimeMin = peak.TimeMin,
            RelativeRetention = main is null ? null : RetentionOf(peak),
            RelativeResponse = compound?.RelativeResponse,
            Group = compound?.Group,
            Percent = percent,
            Printed = isReported
                ? Print(percent)
                : $"≤{Rounding.Text(settings.ReportingThresholdPercent!.Value, settings.Decimals)}",
            Flags = [.. isReported ? doubts : doubts.Prepend(ResultFlags.BelowThreshold)],
        };
    }

    /// <summary>The flags that say that a peak may be another compound than its name.</summary>
    public static IEnumerable<string> DoubtsOfName(EvaluatedPeak peak)
    {
        var doubts = peak.Flags.Where(flag => flag is ResultFlags.Drifted or ResultFlags.AmbiguousName);
        return peak.NameStatus == NameStatus.Tentative ? doubts.Append(ResultFlags.TentativeName) : doubts;
    }

    // A clipped or truncated peak may be any amount too small, however little of it was measured.
    private IEnumerable<string> DoubtsOfSum(List<EvaluatedPeak> parts)
    {
        var doubts = parts
            .SelectMany(peak => peak.Flags)
            .Where(flag => flag is PeakFlags.Clipped or PeakFlags.Truncated);
        var doubtful = parts.Where(peak => peak.Flags.Contains(PeakFlags.DoubtfulBaseline)).Sum(Corrected);
        return doubtful > MinShareThatMatters * parts.Sum(Corrected)
            ? doubts.Append(PeakFlags.DoubtfulBaseline)
            : doubts;
    }

    private IEnumerable<string> DoubtsOfBasis(List<EvaluatedPeak> reported)
    {
        var isInDoubt = settings.Basis switch
        {
            ProfileBasis.MainPeak => main!.Flags.Any(Quantifier.IsDoubt),
            ProfileBasis.AllPeaks => DoubtsOfSum(reported).Any(),
            _ => false,
        };
        var mayBeWrongPeak =
            main is not null && (main.Flags.Contains(ResultFlags.LargerPeakNearby) || DoubtsOfName(main).Any());
        if (isInDoubt || mayBeWrongPeak)
            yield return ResultFlags.DoubtfulBasis;
        if (run.Suitability?.Passed == false)
            yield return ResultFlags.Unsuitable;
        if (settings.Basis != ProfileBasis.LabelClaim)
            yield break;
        // The standards are dilute, so the main peak lies above their range by design.
        foreach (var flag in MainAmount!.Flags.Except([.. main!.Flags, ResultFlags.AboveRange]))
            yield return flag;
    }
}
