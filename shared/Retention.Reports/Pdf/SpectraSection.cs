using Retention.Reports.Plots;
using Retention.Science.Analysis;
using ScottPlot;

namespace Retention.Reports.Pdf;

/// <summary>The parts of a run's report that show the evidence for its names.</summary>
internal static class SpectraSection
{
    private const float PlotHeight = 150;
    private const int PlotsInRow = 2;

    // A longer name would run out of a plot's title.
    private const int MaxTitleName = 26;

    /// <summary>
    /// A table of the named peaks that have candidates by spectrum: how well each fits, and what came next.
    /// </summary>
    public static void Matches(this Pages pages, RunResult run)
    {
        pages.Heading("Names by spectrum");
        pages.Table(
            [.. run.Peaks.Where(peak => peak.Name is not null && peak.SpectralCandidates.Count > 0)],
            new("Time (min)", peak => peak.TimeMin, "F3"),
            new("Name", peak => peak.Name),
            new("Status", peak => peak.NameStatus),
            new("Match", peak => peak.NamedCandidate()?.Match, "F2"),
            new("Index less library's", peak => peak.NamedCandidate()?.IndexDifference, "+0.0;-0.0;0.0"),
            new("Library", peak => peak.NamedCandidate()?.Library),
            new("Best other candidate", peak => peak.RunnerUp()?.Describe())
        );
    }

    /// <summary>Each named peak's spectrum, mirrored against the library's where a candidate has its name.</summary>
    public static void Spectra(this Pages pages, RunResult run)
    {
        List<EvaluatedPeak> named = [.. run.Peaks.Where(peak => peak is { Name: not null, Spectrum: not null })];
        pages.Heading("Spectra of named peaks");
        if (named.Count == 0)
        {
            pages.Text("No named peak has a mass spectrum.");
            return;
        }
        pages.Plots(PlotHeight, PlotsInRow, named.Select(PlotOf));
        pages.Text("The peak's spectrum points up, and the library's down.", Pages.Small);
    }

    private static Func<Plot> PlotOf(EvaluatedPeak peak)
    {
        var letters = peak.Name!.EnumerateRunes().ToList();
        var name = letters.Count > MaxTitleName ? string.Concat(letters.Take(MaxTitleName - 1)) + "…" : peak.Name;
        var status = peak.NameStatus is null ? "" : $" ({peak.NameStatus})";
        return () =>
            MirrorPlot.Create(
                $"{peak.TimeMin:F3} min: {name}{status}",
                peak.Spectrum!,
                peak.NamedCandidate()?.Spectrum
            );
    }
}
