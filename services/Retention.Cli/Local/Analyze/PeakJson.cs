using Retention.Science.Analysis;
using Retention.Science.Peaks;
using Retention.Science.Spectra;

namespace Retention.Cli.Local.Analyze;

/// <summary>Writes a peak for <see cref="QuickJson"/> without reflection, since a batch has half a million fields.</summary>
internal static class PeakJson
{
    public static void Write(JsonOutput json, EvaluatedPeak peak)
    {
        json.Number("{\"index\":"u8, peak.Index);
        json.Number(",\"indexUncertainty\":"u8, peak.IndexUncertainty);
        json.Number(",\"retentionFactor\":"u8, peak.RetentionFactor);
        json.Number(",\"selectivity\":"u8, peak.Selectivity);
        json.Number(",\"effectivePlates\":"u8, peak.EffectivePlates);
        json.Number(",\"plateHeightMm\":"u8, peak.PlateHeightMm);
        json.Number(",\"reducedPlateHeight\":"u8, peak.ReducedPlateHeight);
        json.Number(",\"platesPerMetre\":"u8, peak.PlatesPerMetre);
        json.Number(",\"correctedArea\":"u8, peak.CorrectedArea);
        json.Number(",\"apparentMobility\":"u8, peak.ApparentMobility);
        json.Number(",\"mobility\":"u8, peak.Mobility);
        json.Number(",\"mobilityUncertainty\":"u8, peak.MobilityUncertainty);
        json.Number(",\"hydratedRadiusNm\":"u8, peak.HydratedRadiusNm);
        json.Number(",\"diffusionLimitPlates\":"u8, peak.DiffusionLimitPlates);
        json.Number(",\"size\":"u8, peak.Size);
        json.Number(",\"isoelectricPoint\":"u8, peak.IsoelectricPoint);
        json.Number(",\"zoneLengthS\":"u8, peak.ZoneLengthS);
        QuickJson.List(json.Raw(",\"candidates\":"u8), peak.Candidates);
        QuickJson.List(json.Raw(",\"spectralCandidates\":"u8), peak.SpectralCandidates);
        json.Raw(",\"nameStatus\":"u8).Text(peak.NameStatus);
        json.Raw(",\"nameBasis\":"u8).Text(peak.NameBasis);
        json.Number(",\"timeMin\":"u8, peak.TimeMin);
        json.Number(",\"timeUncertaintyMin\":"u8, peak.TimeUncertaintyMin);
        json.Number(",\"startMin\":"u8, peak.StartMin);
        json.Number(",\"endMin\":"u8, peak.EndMin);
        json.Number(",\"area\":"u8, peak.Area);
        json.Number(",\"areaUncertainty\":"u8, peak.AreaUncertainty);
        json.Number(",\"areaPercent\":"u8, peak.AreaPercent);
        json.Number(",\"height\":"u8, peak.Height);
        json.Number(",\"widthHalfMin\":"u8, peak.WidthHalfMin);
        json.Number(",\"widthTenthMin\":"u8, peak.WidthTenthMin);
        json.Number(",\"widthTwentiethMin\":"u8, peak.WidthTwentiethMin);
        json.Number(",\"widthTangentMin\":"u8, peak.WidthTangentMin);
        json.Number(",\"centroidMin\":"u8, peak.CentroidMin);
        json.Number(",\"varianceMin2\":"u8, peak.VarianceMin2);
        json.Number(",\"plates\":"u8, peak.Plates);
        json.Number(",\"platesTangent\":"u8, peak.PlatesTangent);
        json.Number(",\"platesMoments\":"u8, peak.PlatesMoments);
        json.Number(",\"platesFoleyDorsey\":"u8, peak.PlatesFoleyDorsey);
        json.Number(",\"tailing\":"u8, peak.Tailing);
        json.Number(",\"asymmetry\":"u8, peak.Asymmetry);
        json.Number(",\"resolution\":"u8, peak.Resolution);
        json.Number(",\"resolutionTangent\":"u8, peak.ResolutionTangent);
        json.Number(",\"peakToValley\":"u8, peak.PeakToValley);
        json.Number(",\"resolutionFromHidden\":"u8, peak.ResolutionFromHidden);
        json.Number(",\"signalToNoise\":"u8, peak.SignalToNoise);
        Corners(json.Raw(",\"baseline\":"u8), peak.Baseline);
        json.Raw(",\"name\":"u8).Text(peak.Name);
        json.Number(",\"carbon\":"u8, peak.Carbon);
        json.Number(",\"assignedIndex\":"u8, peak.AssignedIndex);
        QuickJson.Value(json.Raw(",\"spectrum\":"u8), peak.Spectrum, typeof(MassSpectrum));
        QuickJson.List(json.Raw(",\"flags\":"u8), peak.Flags);
        json.Raw("}"u8);
    }

    private static void Corners(JsonOutput json, IReadOnlyList<BaselinePoint> corners)
    {
        json.Raw("["u8);
        for (int i = 0, count = corners.Count; i < count; i++)
        {
            var corner = corners[i];
            json.Number(i == 0 ? "{\"timeMin\":"u8 : "},{\"timeMin\":"u8, corner.TimeMin);
            json.Number(",\"signal\":"u8, corner.Signal);
        }
        json.Raw(corners.Count == 0 ? "]"u8 : "}]"u8);
    }
}
