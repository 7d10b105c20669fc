using Retention.Science.Analysis;
using Retention.Science.Quantitation;

namespace Retention.Science.Identification;

/// <summary>Guards names that go by time against drift.</summary>
internal static class TimeDrift
{
    private const double UsualReferenceWindowPercent = 10;

    // The reference is the largest peak in its window, by a margin that ordinary variation does not undo.
    private const double ReferenceMargin = 2;

    // An unnamed peak this many times larger, within this many uncertainties of the expected time, may be the compound.
    private const double RivalSize = 5;
    private const double RivalDistance = 8;

    /// <summary>
    /// Names the reference peak, and gives the settings with every time scaled as the reference's is.
    /// </summary>
    public static IdentificationSettings FollowReference(
        EvaluatedPeak[] peaks,
        IdentificationSettings settings,
        List<string> warnings
    )
    {
        if (settings.Reference is not { TimeMin: { } expected } reference)
            return settings;
        var window = expected * (settings.ReferenceWindowPercent ?? UsualReferenceWindowPercent) / 100;
        var found = Array.Find(peaks, peak => peak.IsCalled(reference.Name));
        if (found is null)
        {
            var near = peaks
                .Where(peak => peak.Name is null && Math.Abs(peak.TimeMin - expected) <= window)
                .OrderByDescending(Size)
                .ToList();
            if (near.Count == 0 || (near.Count > 1 && Size(near[0]) <= ReferenceMargin * Size(near[1])))
            {
                var cause = near.Count == 0 ? "No peak" : "More than one peak";
                warnings.Add($"{cause} could be the reference {reference.Name}, so times are not corrected for drift.");
                return settings;
            }
            found = near[0];
            peaks[Array.IndexOf(peaks, found)] = found with { Name = reference.Name };
        }
        var scale = found.TimeMin / expected;
        return settings with
        {
            Compounds =
            [
                .. settings.Compounds.Select(compound => compound with { TimeMin = compound.TimeMin * scale }),
            ],
        };
    }

    /// <summary>Flags a peak that got its name by time while a far larger one beside it got none.</summary>
    /// <param name="given">The peaks' names before the method's times were applied.</param>
    public static void FlagRivals(
        EvaluatedPeak[] peaks,
        string?[] given,
        IdentificationSettings settings,
        List<string> warnings
    )
    {
        // Once times follow a reference, little drift is left to allow for.
        var isCorrected =
            settings.ReferencePeak is { } reference && given.Contains(reference, StringComparer.OrdinalIgnoreCase);
        var distance = isCorrected ? settings.MostDistance : Math.Max(RivalDistance, settings.MostDistance);
        foreach (var compound in settings.Compounds)
        {
            if (compound.TimeMin is not { } expected)
                continue;
            var i = Array.FindIndex(peaks, peak => peak.IsCalled(compound.Name));
            if (i < 0 || given[i] is not null || Size(peaks[i]) <= 0)
                continue;
            var window = distance * (compound.Uncertainty ?? Identifier.TimeScatter * expected);
            var rival = peaks
                .Where(peak => peak.Name is null && Math.Abs(peak.TimeMin - expected) <= window)
                .MaxBy(Size);
            if (rival is null || Size(rival) < RivalSize * Size(peaks[i]))
                continue;
            peaks[i] = peaks[i].Flagged(ResultFlags.LargerPeakNearby);
            warnings.Add(
                $"The peak at {peaks[i].TimeMin:0.###} min is named {compound.Name}, "
                    + $"but an unnamed one at {rival.TimeMin:0.###} min is "
                    + $"{Size(rival) / Size(peaks[i]):0} times larger. If times have drifted, the name is wrong: "
                    + "set identification.referencePeak, or list the larger peak as a compound."
            );
        }
    }

    private static double Size(EvaluatedPeak peak) => Quantifier.Size(peak, ResponseKind.Area) ?? peak.Height ?? 0;
}
