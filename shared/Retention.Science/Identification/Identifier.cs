using Retention.Science.Analysis;
using Retention.Science.Indices;
using Retention.Science.Methods;

namespace Retention.Science.Identification;

/// <summary>Gives each peak its candidates, and a name where one of them clearly wins.</summary>
internal static class Identifier
{
    private const string MethodLibrary = "method";

    // Squared distances that differ by less give odds of under 7 to 1, which settles nothing.
    private const double ClearMargin = 4;

    // Times on their own repeat to about this share from day to day.
    private const double TimeScatter = 0.01;

    // A ladder's member is known, so it takes only the name of a homologue with its defined index or, where indices come from
    // a line, with about the line's value: 598.4 for benzene.
    private const double SameIndex = 0.05;
    private const double SameOnLine = 3;

    public static void Apply(EvaluatedPeak[] peaks, Method method, Calibration? calibration, IReadOnlyList<Library> libraries, List<string> warnings)
    {
        var (settings, byMobility) = (method.Identification, method.Technique == Technique.Cze);
        if (libraries.Count == 0 && settings.Compounds.Count == 0)
            return;
        var canCompare = byMobility ? Array.Exists(peaks, peak => peak.Mobility is not null) : calibration is not null;
        if (!canCompare && peaks.Length > 0 && (libraries.Count > 0 || settings.Compounds.Any(compound => compound.TimeMin is null)))
            warnings.Add($"Without {(byMobility ? "effective mobilities" : "indices")}, peaks can be named only by the method's times.");

        var temperature = method.Conditions.TemperatureC is { } celsius && method.Technique != Technique.GcProgrammed
            ? Temperature.FromCelsius(celsius) : (Temperature?)null;
        var key = new ShelfKey(byMobility, method.Conditions.Phase, calibration?.Series, temperature,
            byMobility ? settings.MobilityUncertainty : settings.IndexUncertainty, settings.LibraryPhase, settings.LibraryScale);
        List<Shelf> shelves = canCompare ? [.. libraries.Select(library => Shelf.Of(library, key))] : [];
        warnings.AddRange(shelves.SelectMany(shelf => shelf.Warnings));
        shelves.Insert(0, Expected(settings, compound => byMobility ? compound.Mobility : compound.Index, _ => key.Uncertainty));
        var times = Expected(settings, compound => compound.TimeMin, time => TimeScatter * time);

        for (var i = 0; i < peaks.Length; i++)
        {
            var (peak, list) = (peaks[i], new Shortlist(settings.MostDistance));
            var member = calibration is { IsInternal: true } ? calibration.Members.FirstOrDefault(one => one.TimeMin == peak.TimeMin) : null;
            if ((byMobility ? peak.Mobility : peak.Index) is { } value)
            {
                var uncertainty = (byMobility ? peak.MobilityUncertainty : peak.IndexUncertainty) ?? 0;
                shelves.ForEach(shelf => shelf.Search(value, uncertainty, list));
                if (member is not null)
                    list.Candidates.RemoveAll(candidate => !IsMember(candidate, member, value, calibration!));
                if (member is not null && list.Candidates is [var homologue])
                    peaks[i] = peak = peak with { Name = peak.Name ?? homologue.Name };
            }
            times.Search(peak.TimeMin, peak.TimeUncertaintyMin ?? 0, list);
            if (list.Candidates.Count > 0)
                peaks[i] = peak with { Candidates = list.Candidates };
        }
        Name(peaks);
    }

    private static bool IsMember(Candidate candidate, LadderMember member, double index, Calibration calibration) =>
        SeriesNames.CouldBeMember(candidate.Name, calibration.Series, member.Carbon)
        && (Math.Abs(candidate.Expected - member.Index) <= SameIndex || (calibration.Model == IndexModel.Line && Math.Abs(candidate.Expected - index) <= SameOnLine));

    private static Shelf Expected(IdentificationSettings settings, Func<ExpectedCompound, double?> valueOf, Func<double, double> usual) => new(
        MethodLibrary,
        from compound in settings.Compounds
        let value = valueOf(compound)
        where value is not null
        select new Reference(value.Value, compound.Uncertainty ?? usual(value.Value), new LibraryEntry { Name = compound.Name }, false),
        []);

    private static void Name(EvaluatedPeak[] peaks)
    {
        static double Misfit(Candidate candidate) => candidate.Distance * candidate.Distance;
        // A compound is one peak: one that a table or the ladder has named, or else the one that it fits best.
        var best = new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase);
        foreach (var peak in peaks)
        {
            if (peak.Name is not null)
                best[peak.Name] = double.NegativeInfinity;
            foreach (var candidate in peak.Name is null ? peak.Candidates : [])
                best[candidate.Name] = Math.Min(Misfit(candidate), best.GetValueOrDefault(candidate.Name, double.MaxValue));
        }

        var claims = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        var contenders = new List<Candidate>[peaks.Length];
        for (var i = 0; i < peaks.Length; i++)
        {
            contenders[i] = [];
            foreach (var candidate in peaks[i].Name is null ? peaks[i].Candidates : [])
            {
                var leader = contenders[i].Count > 0 ? Misfit(contenders[i][0]) : double.MaxValue;
                if (Misfit(candidate) >= Math.Min(leader, best[candidate.Name]) + ClearMargin)
                    continue;
                contenders[i].Add(candidate);
                claims[candidate.Name] = claims.GetValueOrDefault(candidate.Name) + 1;
            }
        }

        for (var i = 0; i < peaks.Length; i++)
        {
            if (contenders[i] is [var only] && claims[only.Name] == 1)
                peaks[i] = (only.IsOtherTemperature ? peaks[i].Flagged(ResultFlags.OtherTemperature) : peaks[i]) with { Name = only.Name };
            else if (contenders[i].Count > 0)
                peaks[i] = peaks[i].Flagged(ResultFlags.AmbiguousName);
        }
    }
}
