using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Profiles;
using Retention.Science.Quantitation;

namespace Retention.Science.Specifications;

/// <summary>What a run's profile shows of the percentages that a specification limits.</summary>
internal sealed class ProfileFindings(RunResult run, Method method, AbsentCompounds absent)
{
    private readonly PeakProfile profile = run.Profile!;
    private readonly ProfileSettings settings = method.ProfileInUse!;

    public Finding Of(SpecificationLimit limit)
    {
        if (profile.Problem is { } problem)
            return Finding.Missing(problem);
        var finding = limit.Measure switch
        {
            SpecifiedMeasure.Total => OfEntry(profile.Total!),
            SpecifiedMeasure.AnyOther => OfOthers(),
            _ when profile.Groups.FirstOrDefault(group => limit.Names(group.Name)) is { } group => OfGroup(group),
            _ => OfCompound(limit.Name!),
        };
        var isTooWeak = finding.Low == 0 && limit.Most < SmallestDetectablePercent();
        return isTooWeak
            ? finding with
            {
                Doubts = [.. finding.Doubts, "The signal is too weak to show a peak at this limit."],
            }
            : finding;
    }

    private static Finding OfEntry(ProfileEntry entry) =>
        Finding.Of(entry.Percent).Flagged(entry.Flags.Except([ResultFlags.BelowThreshold]));

    private Finding Unreported()
    {
        var finding = settings.ReportingThresholdPercent is { } threshold
            ? Finding.Below(
                threshold,
                $"≤{Rounding.Text(threshold, settings.Decimals)}",
                "The reporting threshold is too high to decide this."
            )
            : new(0, 0) { Words = Finding.NotDetected };
        return finding.Flagged(profile.Flags);
    }

    private Finding OfCompound(string name)
    {
        var peaks = profile.Peaks.Where(peak => name.Equals(peak.Name, StringComparison.OrdinalIgnoreCase)).ToList();
        if (peaks.Count == 0)
            return NotFound(name);
        var reported = peaks.FindAll(peak => peak.IsReported);
        if (reported.Count > 0)
            return Finding.Sum(reported.ConvertAll(OfEntry));
        // A trace may have taken the name of a larger peak.
        return Unreported().Flagged(peaks[0].Flags.Where(flag => flag == ResultFlags.LargerPeakNearby));
    }

    private Finding NotFound(string name)
    {
        if (run.Peaks.Any(peak => peak.IsCalled(name)))
            return Finding.Missing($"The peak of {name} is left out of the profile.");
        if (absent.Suspects(name, run) is not { } suspects)
            return Finding.Missing(AbsentCompounds.CannotBeFound(name));
        var suspect = profile
            .Peaks.Where(entry => entry.Name is null && suspects.Exists(peak => peak.TimeMin == entry.TimeMin))
            .MaxBy(entry => entry.Percent);
        var finding = suspect is null
            ? new(0, 0) { Words = Finding.NotDetected }
            : Finding.Below(
                suspect.Percent / (settings.Compound(name)?.RelativeResponse ?? 1),
                Finding.NotDetected,
                AbsentCompounds.MayBe(name, suspect.TimeMin)
            );
        return finding.Flagged(profile.Flags);
    }

    // A member that may have been missed can only add to the sum.
    private Finding OfGroup(ProfileEntry group)
    {
        var unseen = settings
            .Members(group.Name)
            .Where(member => !profile.Peaks.Any(peak => settings.Compound(peak.Name) == member))
            .Select(member => NotFound(member.Name))
            .Select(finding =>
                finding.IsMissing
                    ? Finding.Below(double.PositiveInfinity, Finding.NotDetected, finding.Doubts[0])
                    : finding
            );
        var misnamed = profile
            .Peaks.Where(peak => group.Name!.Equals(peak.Group, StringComparison.OrdinalIgnoreCase))
            .SelectMany(peak => peak.Flags)
            .Where(flag => flag == ResultFlags.LargerPeakNearby);
        return Finding.Sum([OfEntry(group).Flagged(misnamed), .. unseen]);
    }

    private Finding OfOthers()
    {
        bool HasOwnLimit(string? name) =>
            method.Specification!.Limits.Any(limit =>
                limit.Measure == SpecifiedMeasure.AreaPercent && limit.Names(name)
            );
        var others = profile
            .Peaks.Where(peak => peak.IsReported && !settings.IsMain(peak.Name) && !HasOwnLimit(peak.Name))
            .ToList();
        if (others.MaxBy(peak => peak.Percent) is not { } largest)
            return Unreported();
        // A peak that is cut off may be larger than the largest.
        var cutOff = others
            .SelectMany(peak => peak.Flags)
            .Where(flag => flag is Peaks.PeakFlags.Clipped or Peaks.PeakFlags.Truncated);
        return OfEntry(largest).Flagged(cutOff);
    }

    /// <summary>
    /// The percentage at which a peak shaped like the largest would just be detected; null without a measure of noise.
    /// </summary>
    private double? SmallestDetectablePercent()
    {
        var largest = profile.Peaks.MaxBy(peak => peak.Percent)!;
        var signalToNoise = run.Peaks.First(peak => peak.TimeMin == largest.TimeMin).SignalToNoise;
        return largest.Percent * Quantifier.DetectionSignalToNoise / signalToNoise;
    }
}
