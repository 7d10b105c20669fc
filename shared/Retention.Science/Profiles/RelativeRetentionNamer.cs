using Retention.Science.Analysis;

namespace Retention.Science.Profiles;

/// <summary>Names a profile's unknown peaks by their retention relative to the main peak.</summary>
internal static class RelativeRetentionNamer
{
    // An unknown peak so many times larger, within so many windows, may be the compound after a drift.
    private const double FarLarger = 5;
    private const double NearbyWindows = 2;

    /// <summary>
    /// Each unknown peak goes to the nearest compound in whose window it lies. Where that could be wrong, the peak
    /// stays unknown and is flagged.
    /// </summary>
    /// <param name="isReported">Whether a peak would be over the reporting threshold as this compound.</param>
    public static EvaluatedPeak[] Apply(
        List<EvaluatedPeak> peaks,
        ProfileSettings settings,
        Func<EvaluatedPeak, double> retentionOf,
        Func<EvaluatedPeak, ProfileCompound, bool> isReported
    )
    {
        EvaluatedPeak[] named = [.. peaks];
        var sought = settings
            .Compounds.Where(compound => compound.RelativeRetention is not null)
            .Where(compound => !peaks.Exists(peak => peak.IsCalled(compound.Name)))
            .ToList();
        double Distance(int peak, ProfileCompound compound) =>
            Math.Abs(retentionOf(peaks[peak]) / compound.RelativeRetention!.Value - 1);
        List<ProfileCompound> Fitting(int peak) =>
            [.. sought.Where(one => Distance(peak, one) <= settings.Window).OrderBy(one => Distance(peak, one))];

        var claims = Enumerable
            .Range(0, peaks.Count)
            .Where(i => peaks[i].Name is null && Fitting(i).Count > 0)
            .ToLookup(i => Fitting(i)[0]);
        foreach (var claim in claims)
        {
            // Traces under the threshold do not contest a name.
            var rivals = claim
                .Where(i => isReported(peaks[i], claim.Key))
                .DefaultIfEmpty(claim.MinBy(i => Distance(i, claim.Key)))
                .ToList();
            var fitsMissingCompound = Fitting(rivals[0]).Exists(compound => !claims.Contains(compound));
            if (rivals.Count == 1 && !fitsMissingCompound)
                named[rivals[0]] = peaks[rivals[0]] with { Name = claim.Key.Name };
            else
                rivals.ForEach(i => named[i] = peaks[i].Flagged(ResultFlags.AmbiguousName));
        }

        bool IsOvershadowed(int peak, ProfileCompound compound) =>
            Enumerable
                .Range(0, peaks.Count)
                .Any(other =>
                    named[other].Name is null
                    && Distance(other, compound) <= NearbyWindows * settings.Window
                    && peaks[other].Area >= FarLarger * peaks[peak].Area
                    && isReported(peaks[other], compound)
                );
        foreach (var claim in claims)
        {
            foreach (var i in claim.Where(i => named[i].Name is not null && IsOvershadowed(i, claim.Key)))
                named[i] = named[i].Flagged(ResultFlags.LargerPeakNearby);
        }
        return named;
    }
}
