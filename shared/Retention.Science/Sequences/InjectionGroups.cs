namespace Retention.Science.Sequences;

/// <summary>The standards or checks that were injected together, and which of them bracket an injection.</summary>
internal static class InjectionGroups
{
    /// <summary>
    /// The injections of one role, in groups that no sample or control interrupts. Excluded ones do not count.
    /// </summary>
    public static List<List<InjectionResult>> Of(IEnumerable<InjectionResult> injections, InjectionRole role)
    {
        List<List<InjectionResult>> groups =
        [
            [],
        ];
        foreach (var injection in injections)
        {
            if (injection.Row.IsUsed(role))
                groups[^1].Add(injection);
            else if (injection.Row is { IsUnknown: true, IsExcluded: false })
                groups.Add([]);
        }
        return groups.FindAll(group => group.Count > 0);
    }

    /// <summary>The group that holds an injection, or else those just before and after it.</summary>
    public static List<List<InjectionResult>> Around(List<List<InjectionResult>> groups, int injection)
    {
        var next = FirstEndingFrom(groups, injection);
        if (next < groups.Count && groups[next][0].Injection <= injection)
            return [groups[next]];
        return groups[Math.Max(0, next - 1)..Math.Min(groups.Count, next + 1)];
    }

    // By bisection, since every injection asks and a long sequence has hundreds of groups.
    private static int FirstEndingFrom(List<List<InjectionResult>> groups, int injection)
    {
        var low = 0;
        var high = groups.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (groups[middle][^1].Injection < injection)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }
}
