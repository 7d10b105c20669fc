using MathNet.Numerics.Statistics;
using Retention.Science.Analysis;
using Retention.Science.Indices;
using Retention.Science.Methods;

namespace Retention.Science.Instruments;

/// <summary>Where a named compound came out.</summary>
/// <param name="Window">The indices within which it is named, where a method or library named it by its index.</param>
public sealed record CompoundReading(string Name, double TimeMin, double? Index, Band? Window);

/// <summary>What one result says about the instrument that made it.</summary>
public sealed record Readings
{
    /// <summary>
    /// The hold-up time, if this run measured or estimated it: not one that was stated, or taken from another run.
    /// </summary>
    public double? HoldUpTimeMin { get; init; }

    /// <summary>The flow's mobility, on the same condition, in 1e-5 cm²/(V s).</summary>
    public double? FlowMobility { get; init; }

    /// <summary>The median plate number of a ladder's homologues, or of another run's named peaks.</summary>
    public double? Plates { get; init; }

    /// <summary>
    /// The mean tailing factor of the same peaks. An active column shows in one polar compound, which a median would
    /// hide.
    /// </summary>
    public double? Tailing { get; init; }

    /// <summary>The named peaks, without the run's own homologues.</summary>
    public IReadOnlyList<CompoundReading> Compounds { get; init; } = [];

    /// <summary>The readings of a result; null where it has none.</summary>
    public static Readings? Of(RunResult result, Method method, bool isLadder)
    {
        var members = result.Calibration is { IsInternal: true } own
            ? own.Members.Select(member => member.TimeMin).ToHashSet()
            : [];
        var named = result
            .Peaks.Where(peak => peak.Name is not null && !members.Contains(peak.TimeMin))
            .DistinctBy(peak => peak.Name, StringComparer.OrdinalIgnoreCase)
            .ToList();
        var probes = isLadder ? [.. result.Peaks.Where(peak => members.Contains(peak.TimeMin))] : named;
        // Where the marker was sought in vain, the result holds the method's time or the ladder's.
        var hasOwnMarker =
            method.Electrophoresis.FlowWindow is { } window
            && !result.Warnings.Contains(Measurement.NoFlowMarker(window));
        var readings = new Readings
        {
            HoldUpTimeMin = result.Calibration switch
            {
                { HoldUpSource: MarkerSource.Estimated, IsInternal: true } => result.Calibration.HoldUpTimeMin,
                _ when result.Migration is { } migration => hasOwnMarker ? migration.FlowMarkerMin : null,
                { HoldUpSource: MarkerSource.Measured } when hasOwnMarker => result.Calibration.HoldUpTimeMin,
                _ => null,
            },
            FlowMobility = hasOwnMarker ? result.Migration?.FlowMobility : null,
            Plates =
                probes.Select(peak => peak.Plates).Median() is var plates && double.IsFinite(plates) ? plates : null,
            Tailing = probes.Average(peak => peak.Tailing),
            Compounds =
            [
                .. named.Select(peak => new CompoundReading(
                    peak.Name!,
                    peak.TimeMin,
                    peak.Index,
                    WindowOf(peak, method)
                )),
            ],
        };
        return readings is { HoldUpTimeMin: null, FlowMobility: null, Plates: null, Tailing: null, Compounds: [] }
            ? null
            : readings;
    }

    // A candidate's distance is its offset in combined uncertainties, which gives those back.
    private static Band? WindowOf(EvaluatedPeak peak, Method method) =>
        peak.Index is { } index
        && peak.Candidates.FirstOrDefault(candidate => candidate.IsCalled(peak.Name!)) is { Distance: not 0 } match
        && !method.Identification.ExpectsByTime(match)
            ? Band.Around(
                match.Expected,
                method.Identification.MostDistance * Math.Abs((index - match.Expected) / match.Distance)
            )
            : null;
}
