using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Spectra;

namespace Retention.Science.Indices;

/// <summary>Carbon numbers that one source reads from a run's own peaks.</summary>
/// <param name="Source">The source as a warning names it, such as "the mass spectra".</param>
/// <param name="Members">Two or more of the run's peaks with their carbon numbers, in order of time.</param>
/// <param name="Series">The series that the source shows, if it shows one.</param>
internal sealed record CarbonEvidence(
    string Source,
    IReadOnlyList<(Peak Peak, int Carbon)> Members,
    HomologousSeries? Series = null
)
{
    /// <summary>
    /// What the run itself says of its homologues, the most trusted source first. That source numbers the ladder; the
    /// other sources and all that the method states are checked against it.
    /// </summary>
    /// <param name="peaks">The run's peaks in order of time, from which members are taken.</param>
    public static List<CarbonEvidence> Gather(Measurement run, IReadOnlyList<Peak> peaks, Method method)
    {
        List<CarbonEvidence> evidence = [];
        List<(Peak Peak, int Carbon)> labelled =
        [
            .. peaks.Where(peak => peak.Carbon is not null).Select(peak => (peak, peak.Carbon!.Value)),
        ];
        if (labelled.Count > 0)
            evidence.Add(new("the table's carbon numbers", labelled));
        if (HomologueLabels.Members(peaks) is { Count: > 0 } named)
            evidence.Add(new("the table's labels", named, SeriesOf(named)));
        if (run.Facts.MassRange is not null && SpectralLadder.Find(peaks, method) is { } bySpectra)
            evidence.Add(bySpectra);
        return evidence;
    }

    private static HomologousSeries? SeriesOf(IEnumerable<(Peak Peak, int Carbon)> named) =>
        named.Select(member => HomologueLabels.SeriesOf(member.Peak.Name)).FirstOrDefault(series => series is not null);
}
