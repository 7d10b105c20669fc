using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Sequences;

namespace Retention.Science.Specifications;

/// <summary>
/// Tells a compound that is absent from one that was missed. A misspelt name or a drifted peak also gives "not found",
/// and must not pass an upper limit.
/// </summary>
internal sealed class AbsentCompounds(IEnumerable<InjectionResult> injections, Method method)
{
    // A peak within this many naming windows of a compound's place may be that compound, drifted.
    private const double Windows = 2;

    // The uncertainty of a listed time that states none, as a share of it.
    private const double UsualTimeUncertainty = 0.01;

    private readonly Dictionary<string, double> timesSeen = injections
        .SelectMany(one => one.Result?.Peaks ?? [])
        .Where(peak => peak.Name is not null)
        .GroupBy(peak => peak.Name!, StringComparer.OrdinalIgnoreCase)
        .ToDictionary(same => same.Key, same => same.Average(peak => peak.TimeMin), StringComparer.OrdinalIgnoreCase);

    /// <summary>The run's unnamed peaks that could be the compound; null if the run could not have named it.</summary>
    public List<EvaluatedPeak>? Suspects(string name, RunResult run)
    {
        if (PlaceOf(name, run) is not { } isNear)
            return null;
        return
        [
            .. run.Peaks.Where(peak =>
                peak.Name is null
                && (
                    isNear(peak)
                    || peak.Flags.Contains(ResultFlags.Drifted)
                    || peak.CandidateNames().Contains(name, StringComparer.OrdinalIgnoreCase)
                )
            ),
        ];
    }

    /// <summary>A warning for each compound of the profile whose settings may have missed its peak through its spelling.</summary>
    public static IEnumerable<string> UnknownToProfile(IEnumerable<InjectionResult> injections, Method method)
    {
        var known = injections
            .SelectMany(one => one.Result?.Peaks ?? [])
            .Select(peak => peak.Name)
            .Concat(method.Identification.Compounds.Select(compound => compound.Name));
        return (method.Profile?.Compounds ?? [])
            .Where(compound => compound.RelativeRetention is null)
            .Where(compound => compound is { RelativeResponse: not (null or 1) } or { Disregard: true })
            .Select(compound => compound.Name)
            .Except(known, StringComparer.OrdinalIgnoreCase)
            .Select(name => $"The profile corrects or disregards {name}. {CannotBeFound(name!)}");
    }

    public static string CannotBeFound(string name) =>
        $"Nothing shows that {name} could have been found: check its spelling, its entry under "
        + "identification.compounds, and any ladder.";

    public static string MayBe(string name, double? timeMin) =>
        $"The unnamed peak at {timeMin:0.###} min may be {name}.";

    private Predicate<EvaluatedPeak>? PlaceOf(string name, RunResult run)
    {
        var settings = method.Identification;
        var reach = Windows * settings.MostDistance;
        var profile = method.Profile;
        if (profile?.Compound(name)?.RelativeRetention is { } retention && run.Profile is { Problem: null } found)
            return peak =>
                found.Peaks.Any(entry =>
                    entry.TimeMin == peak.TimeMin
                    && entry.Name is null
                    && Math.Abs(entry.RelativeRetention!.Value / retention - 1) <= Windows * profile.Window
                );

        var listed = settings.Compounds.FirstOrDefault(one =>
            one.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
        );
        if (listed is { Index: { } index })
            return run.Calibration is null
                ? null
                : peak =>
                    Math.Abs(peak.Index - index ?? double.NaN)
                    <= reach * (listed.Uncertainty ?? settings.IndexUncertainty);
        if (listed is { Mobility: { } mobility })
            return run.Migration?.FlowMobility is null
                ? null
                : peak =>
                    Math.Abs(peak.Mobility - mobility ?? double.NaN)
                    <= reach * (listed.Uncertainty ?? settings.MobilityUncertainty);

        double? seen = timesSeen.TryGetValue(name, out var mean) ? mean : null;
        if ((listed?.TimeMin * Drift(run) ?? seen) is not { } time)
            return null;
        return peak => Math.Abs(peak.TimeMin - time) <= reach * (listed?.Uncertainty ?? UsualTimeUncertainty * time);
    }

    private double Drift(RunResult run) =>
        method.Identification.Reference is { } reference
            ? Quantitation.Quantifier.Find(run.Peaks, reference.Name)?.TimeMin / reference.TimeMin ?? 1
            : 1;
}
