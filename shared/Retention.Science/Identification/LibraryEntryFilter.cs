namespace Retention.Science.Identification;

/// <summary>
/// Chooses the entries of a library that may be compared with a run, and says what had to be assumed.
/// </summary>
internal static class LibraryEntryFilter
{
    // Indices move by well under one unit for each kelvin, so a smaller difference of temperature is none.
    private const double SameTemperatureK = 1;

    // An index curves with temperature, so a slope that states no range holds only this far from its own.
    private const double SlopeReachK = 50;
    private const int MaxListed = 6;

    /// <summary>A phase's or scale's name as it is compared: DB-5, db5 and DB 5 are one phase.</summary>
    public static string? Plain(string? name) =>
        name is null ? null : string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    public static SortedLibrary Filter(Library library, LibraryConditions key)
    {
        var warnings = new List<string>();
        double? Value(LibraryEntry entry)
        {
            if (key.ByMobility)
                return entry.Mobility;
            if (entry.IndexAt(key.Temperature) is > 0 and var index)
                return index;
            return null;
        }
        List<LibraryEntry> entries = [.. library.Entries.Where(entry => double.IsFinite(Value(entry) ?? double.NaN))];
        if (entries.Count == 0)
            warnings.Add(
                $"The library {library.Name} has no {(key.ByMobility ? "mobilities" : "indices")} that serve this run."
            );

        void Narrow(
            string what,
            string flag,
            string? run,
            Func<LibraryEntry, string?> stated,
            string? equivalents = null
        )
        {
            var groups = entries.GroupBy(stated).ToList();
            List<string> known = [.. groups.Select(group => group.Key).OfType<string>().DistinctBy(Plain)];
            var list = string.Join(", ", known.Take(MaxListed)) + (known.Count > MaxListed ? " and more" : "");
            var wanted = run ?? (known.Count == 1 ? known[0] : null);
            entries =
            [
                .. groups
                    .Where(group =>
                        group.Key is null
                        || Plain(group.Key) == Plain(wanted)
                        || PhaseClasses.Holds(equivalents, group.Key)
                    )
                    .SelectMany(group => group),
            ];
            if (run is null && known.Count == 1)
                warnings.Add(
                    $"The run states no {what}, so it is taken to be that of the library {library.Name}, "
                        + $"{list}. Give {flag}."
                );
            else if (run is null && known.Count > 1)
                warnings.Add(
                    $"The run states no {what}, so entries of the library {library.Name} for {list} are not "
                        + $"used. Give {flag}."
                );
            else if (known.Count > 0 && entries.Count == 0)
                warnings.Add($"The library {library.Name} has nothing for the {what} {run}, only for {list}.");
            else if (run is not null && groups.Exists(group => group.Key is null))
                warnings.Add(
                    $"Entries of the library {library.Name} that state no {what} are taken to be for the run's, {run}."
                );
        }

        Narrow("phase", "--phase", key.Phase, entry => entry.Phase ?? key.LibraryPhase, key.PhaseClass);
        string? OtherPhase(LibraryEntry entry) =>
            key.Phase is not null
            && (entry.Phase ?? key.LibraryPhase) is { } phase
            && phase != key.Phase
            && Plain(phase) != Plain(key.Phase)
                ? phase
                : null;
        if (!key.ByMobility)
        {
            var spelt = Enum.GetValues<Indices.HomologousSeries>()
                .ToDictionary(series => series, series => ResultJson.Spell(series));
            Narrow("index scale", "--series", key.Scale is { } own ? spelt[own] : null, entry =>
                (entry.Scale ?? key.LibraryScale) is { } scale ? spelt[scale] : null
            );
        }

        // An index from the run's own phase is better than one from an equivalent.
        var onOwnPhase = entries
            .Where(entry => OtherPhase(entry) is null)
            .Select(entry => entry.Name)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        entries.RemoveAll(entry => OtherPhase(entry) is not null && onOwnPhase.Contains(entry.Name));

        var references = AtNearestTemperature(entries, key)
            .Select(entry => new Reference(
                Value(entry)!.Value,
                (key.ByMobility ? entry.MobilityUncertainty : entry.IndexUncertainty) ?? key.Uncertainty,
                entry,
                Offset(entry, key) > SameTemperatureK
            )
            {
                EquivalentPhase = OtherPhase(entry),
            });
        return new SortedLibrary(library.Name, references, warnings);
    }

    // A compound that is listed at several temperatures would otherwise match over their whole range of indices.
    private static IEnumerable<LibraryEntry> AtNearestTemperature(List<LibraryEntry> entries, LibraryConditions key) =>
        key.Temperature is null
            ? entries
            : entries
                .GroupBy(entry => entry.Name, StringComparer.OrdinalIgnoreCase)
                .SelectMany(compound =>
                {
                    var least = compound.Min(entry => Offset(entry, key));
                    return compound.Where(entry => Offset(entry, key) <= least + SameTemperatureK);
                });

    /// <summary>In kelvin, how far the run lies from the temperatures for which the entry is known to hold.</summary>
    private static double Offset(LibraryEntry entry, LibraryConditions key) =>
        (key.Temperature, entry.TemperatureModel) switch
        {
            (null, _) => 0,
            ({ Celsius: var t }, { IndexPerK: not null, A: null, FromK: null, ToK: null }) when !key.ByMobility =>
                Math.Max(0, Math.Abs(t - entry.TemperatureC ?? 0) - SlopeReachK),
            ({ Kelvin: var t }, { } model) when !key.ByMobility => Math.Max(
                0,
                Math.Max(model.FromK - t ?? 0, t - model.ToK ?? 0)
            ),
            ({ Celsius: var t }, _) => Math.Abs(t - entry.TemperatureC ?? 0),
        };
}
