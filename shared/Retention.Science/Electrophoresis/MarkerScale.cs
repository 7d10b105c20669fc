using MathNet.Numerics;
using Retention.Science.Analysis;

namespace Retention.Science.Electrophoresis;

/// <summary>
/// Sizes and isoelectric points, interpolated between markers. In a gel the logarithm of size is taken as linear in
/// mobility, that is in 1/t; in focusing the isoelectric point as linear in time.
/// </summary>
internal static class MarkerScale
{
    public static void Apply(
        EvaluatedPeak[] peaks,
        ElectrophoresisSettings settings,
        double origin,
        List<string> warnings
    )
    {
        if (settings.Mode is not (ElectrophoresisMode.Gel or ElectrophoresisMode.Focusing))
            return;
        if (settings.Markers.Count == 0)
        {
            warnings.Add(
                "There are no markers, so the peaks have no sizes or isoelectric points. "
                    + "Give two or more with --marker."
            );
            return;
        }
        ScaleMarker[] markers = [.. settings.Markers.OrderBy(marker => marker.TimeMin)];
        RequireOneDirection(markers);
        if (markers[0].TimeMin <= origin)
            throw new InputException(
                $"The marker at {markers[0].TimeMin:0.###} min is not after the voltage comes on, "
                    + $"at {origin:0.###} min."
            );
        var (times, isAmbiguous) = Locate([.. peaks.Where(peak => peak.TimeMin > origin)], markers, warnings);
        var isGel = settings.Mode == ElectrophoresisMode.Gel;
        double Axis(double time) => isGel ? -1 / (time - origin) : time;
        var scale = Interpolate.Linear(
            times.Select(Axis),
            markers.Select(marker => isGel ? Math.Log(marker.Value) : marker.Value)
        );
        for (var i = 0; i < peaks.Length; i++)
        {
            var peak = peaks[i];
            var value = scale.Interpolate(Axis(peak.TimeMin));
            if (peak.TimeMin <= origin)
                continue;
            peak = isGel
                ? peak with
                {
                    Size = Math.Exp(value) is > 0 and < double.PositiveInfinity and var size ? size : null,
                }
                : peak with
                {
                    IsoelectricPoint = value is > 0 and <= 14 ? value : null,
                };
            if (isAmbiguous)
                peak = peak.Flagged(ResultFlags.AmbiguousMarker);
            peaks[i] =
                peak.TimeMin < times[0] || peak.TimeMin > times[^1] ? peak.Flagged(ResultFlags.Extrapolated) : peak;
        }
    }

    private static void RequireOneDirection(ScaleMarker[] markers)
    {
        var direction = Math.Sign(markers[^1].Value - markers[0].Value);
        foreach (var (early, late) in markers.Zip(markers.Skip(1)))
        {
            var continues = direction * (late.Value - early.Value) > 0 && late.TimeMin > early.TimeMin;
            if (!continues)
                throw new InputException(
                    "The markers' values must only rise or only fall with time, but "
                        + $"{early.Value:0.###} at {early.TimeMin:0.###} min is followed by "
                        + $"{late.Value:0.###} at {late.TimeMin:0.###} min. Check their values and times."
                );
        }
    }

    private static (double[] Times, bool IsAmbiguous) Locate(
        EvaluatedPeak[] peaks,
        ScaleMarker[] markers,
        List<string> warnings
    )
    {
        var candidates = ScaleMarkerChoice.Candidates(peaks, markers);
        // If one is absent, the peaks near the others may be the sample's own.
        var absent = Array.FindIndex(candidates, near => near.Count == 0);
        if (absent >= 0)
        {
            warnings.Add(
                $"No peak lies near the marker at {markers[absent].TimeMin:0.###} min, "
                    + "so all markers are used at their stated times."
            );
            return (Array.ConvertAll(markers, marker => marker.TimeMin), false);
        }
        var (times, rival) = ScaleMarkerChoice.Choose(candidates, markers);
        if (rival is null)
            return (times, false);
        var differing = Enumerable.Range(0, times.Length).First(i => times[i] != rival[i]);
        warnings.Add(
            $"The marker {markers[differing].Value:0.###} is taken to be the peak at {times[differing]:0.###} "
                + "min, but could be "
                + $"the one at {rival[differing]:0.###} min. State the markers' times as they are in this run."
        );
        return (times, true);
    }
}
