using MathNet.Numerics;
using Retention.Science.Analysis;

namespace Retention.Science.Electrophoresis;

/// <summary>
/// Sizes and isoelectric points, interpolated between markers. In a gel the logarithm of size is taken as linear in mobility,
/// that is in 1/t; in focusing the isoelectric point as linear in time.
/// </summary>
internal static class MarkerScale
{
    // A marker is the tallest peak within this share of its stated time, and nearer to it than to any other marker's.
    private const double Reach = 0.03;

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
                "There are no markers, so the peaks have no sizes or isoelectric points. Give two or more with --marker."
            );
            return;
        }
        ScaleMarker[] markers = [.. settings.Markers.OrderBy(marker => marker.TimeMin)];
        if (markers[0].TimeMin <= origin)
            throw new InputException(
                $"The marker at {markers[0].TimeMin:0.###} min is not after the voltage comes on, at {origin:0.###} min."
            );
        var found = Array.ConvertAll(markers, marker =>
            peaks
                .Where(peak => peak.TimeMin > origin && Math.Abs(peak.TimeMin / marker.TimeMin - 1) <= Reach)
                .Where(peak => ReferenceEquals(marker, markers.MinBy(other => Math.Abs(other.TimeMin - peak.TimeMin))))
                .OrderByDescending(peak => peak.Height ?? peak.Area)
                .ThenBy(peak => Math.Abs(peak.TimeMin - marker.TimeMin))
                .FirstOrDefault()
        );
        // If one is absent, the peaks near the others may be the sample's own.
        var absent = Array.IndexOf(found, null);
        if (absent >= 0)
            warnings.Add(
                $"No peak lies near the marker at {markers[absent].TimeMin:0.###} min, so all markers are used at their stated times."
            );
        double[] times = [.. markers.Select((marker, i) => absent < 0 ? found[i]!.TimeMin : marker.TimeMin)];

        var isGel = settings.Mode == ElectrophoresisMode.Gel;
        double Axis(double time) => isGel ? -1 / (time - origin) : time;
        var scale = Interpolate.Linear(
            times.Select(Axis),
            markers.Select(marker => isGel ? Math.Log(marker.Value) : marker.Value)
        );
        for (var i = 0; i < peaks.Length; i++)
        {
            var (peak, value) = (peaks[i], scale.Interpolate(Axis(peaks[i].TimeMin)));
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
            peaks[i] =
                peak.TimeMin < times[0] || peak.TimeMin > times[^1] ? peak.Flagged(ResultFlags.Extrapolated) : peak;
        }
    }
}
