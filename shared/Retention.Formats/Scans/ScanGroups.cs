namespace Retention.Formats.Scans;

/// <summary>The scans of one kind, by their positions among all scans of the file.</summary>
internal sealed record ScanGroup(ScanKind Kind, int[] Positions)
{
    /// <summary>This kind's share of values that are given for every scan of the file.</summary>
    public double[] Pick(IReadOnlyList<double> values) => Array.ConvertAll(Positions, position => values[position]);
}

/// <summary>Sorts a run's scans into kinds, since totals of different kinds make a zigzag and no trace.</summary>
internal static class ScanGroups
{
    // Methods alternate between a few scan ranges at most.
    private const int MaxCycleLength = 8;

    // Fewer repeats of a cycle could be chance.
    private const int MinCycles = 8;

    /// <summary>
    /// The groups, with the main survey scan first: the sample before a reference, lower levels first, full scans
    /// before selected ions, lower functions first, and otherwise in order of appearance. A lone scan of its kind is no
    /// trace.
    /// </summary>
    /// <param name="kinds">Each scan's kind.</param>
    /// <param name="settings">
    /// Each scan's mass range and the like. They part a kind only where they repeat in a strict cycle.
    /// </param>
    /// <param name="warnings">Told where there are several kinds.</param>
    public static List<ScanGroup> Of<TSetting>(
        IReadOnlyList<ScanKind> kinds,
        IReadOnlyList<TSetting> settings,
        List<string> warnings
    )
    {
        var groups = Enumerable
            .Range(0, kinds.Count)
            .GroupBy(position => kinds[position])
            .SelectMany(group => SplitByCycle(new ScanGroup(group.Key, [.. group]), settings))
            .OrderBy(group => group.Kind.IsReference)
            .ThenBy(group => group.Kind.Level)
            .ThenBy(group => group.Kind.IsSelectedIon)
            .ThenBy(group => group.Kind.Function)
            .ToList();
        Limits.Check(groups.Count, Limits.Channels, "kinds of scan");
        if (groups.Exists(group => group.Positions.Length > 1))
        {
            var lone = groups.RemoveAll(group => group.Positions.Length == 1);
            if (lone > 0)
                warnings.Add($"Scans that are the only ones of their kind were left out: {lone}.");
        }
        if (groups.Count > 1)
            warnings.Add(
                $"The file holds {groups.Count} kinds of scan, and each is a channel. "
                    + $"The total ion current is that of the {groups[0].Kind} scans alone."
            );
        return groups;
    }

    /// <summary>The name of the channel of a kind other than the first.</summary>
    public static string ChannelName(ScanKind kind) => $"TIC {kind}";

    private static IEnumerable<ScanGroup> SplitByCycle<TSetting>(ScanGroup group, IReadOnlyList<TSetting> settings)
    {
        if (!IsCyclic(group.Positions, settings))
            return [group];
        return group
            .Positions.GroupBy(position => settings[position])
            .Select((step, i) => new ScanGroup(group.Kind with { CycleStep = i + 1 }, [.. step]));
    }

    // Some writers give each scan the range of the ions that it happens to hold, so a mere difference proves nothing.
    private static bool IsCyclic<TSetting>(int[] positions, IReadOnlyList<TSetting> settings)
    {
        bool RepeatsAfter(int length) =>
            Enumerable
                .Range(length, positions.Length - length)
                .All(i =>
                    EqualityComparer<TSetting>.Default.Equals(settings[positions[i]], settings[positions[i - length]])
                );

        var longest = Math.Min(MaxCycleLength, positions.Length / MinCycles);
        return Enumerable.Range(1, longest).FirstOrDefault(RepeatsAfter) > 1;
    }
}
