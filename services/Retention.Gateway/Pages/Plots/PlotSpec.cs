using Retention.Contracts.Runs;
using Retention.Science;
using Retention.Science.Analysis;

namespace Retention.Gateway.Pages.Plots;

/// <summary>What the script draws; <c>trace.js</c> states the same shapes.</summary>
/// <param name="Top">A second axis, above a single run.</param>
/// <param name="Layout">How several runs share the height: <c>stacked</c>, <c>scaled</c> or <c>shared</c>.</param>
public sealed record PlotSpec(
    string XLabel,
    string YLabel,
    IReadOnlyList<PlotRun> Runs,
    PlotAxis? Top = null,
    string Layout = "shared"
)
{
    internal const string IndexLabel = "Retention index";
    internal const string MobilityLabel = $"Mobility ({DisplayLabels.MobilityUnit})";

    /// <param name="result">Null draws the trace alone.</param>
    internal static PlotSpec Of(Run run, int? revision, RunResult? result)
    {
        var isTable = run.Acquisition is { Points: null };
        var top = result is null ? null : TopAxisOf(result);
        return new PlotSpec(
            "Time (min)",
            isTable ? "Peaks of the table" : SignalLabel(run.Acquisition?.Unit),
            [PlotRun.Of(run, revision, result)],
            top,
            isTable ? "scaled" : "shared"
        );
    }

    private static PlotAxis? TopAxisOf(RunResult result)
    {
        if (RunScales.Index(result) is { } index)
            return new PlotAxis(IndexLabel, index);
        return RunScales.Mobility(result) is { } mobility ? new PlotAxis(MobilityLabel, mobility) : null;
    }

    internal static string SignalLabel(string? unit) => string.IsNullOrEmpty(unit) ? "Signal" : $"Signal ({unit})";
}

public sealed record PlotAxis(string Label, double[][] Knots);

/// <param name="Url">Where its points are; null for a table of peaks.</param>
/// <param name="Knots">Carries its times to the plot's axis; null where that is time.</param>
public sealed record PlotRun(string Label, string? Url, IReadOnlyList<PlotPeak> Peaks, double[][]? Knots = null)
{
    /// <summary>The outline of a trace that is not stored, and so has no address.</summary>
    public byte[]? Points { get; init; }

    internal static PlotRun Of(Run run, int? revision, RunResult? result) =>
        new(
            DisplayLabels.Name(run, run.RevisionNumbered(revision ?? 0)),
            run.Acquisition?.Points is null ? null : Links.With($"{Links.Run(run.Id)}/trace", ("revision", revision)),
            [.. result?.Peaks.Select(peak => PlotPeak.Of(peak, result.Technique)) ?? []]
        );
}

/// <param name="Size">The height of its stick, where there is no trace.</param>
/// <param name="Value">Its index, else its mobility, else its time.</param>
public sealed record PlotPeak(double Time, double Size, double[][] Baseline, string? Name, string Value, bool IsManual)
{
    internal static PlotPeak Of(EvaluatedPeak peak, Technique technique) =>
        new(
            peak.TimeMin,
            peak.AreaPercent ?? peak.Area ?? peak.Height ?? 1,
            [.. peak.Baseline.Select(point => (double[])[point.TimeMin, point.Signal])],
            peak.Name ?? (peak.Carbon is { } carbon ? $"C{carbon}" : null),
            DisplayFormat.Fixed(peak.Index, 0)
                ?? DisplayFormat.Fixed(technique == Technique.Cze ? peak.Mobility : null, 1)
                ?? $"{peak.TimeMin:0.00}′",
            peak.Flags.Contains(Science.Peaks.PeakFlags.Manual)
        );
}
