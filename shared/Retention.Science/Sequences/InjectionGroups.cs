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
        var before = groups.FindLast(group => group[0].Injection <= injection);
        var after = groups.Find(group => group[^1].Injection >= injection);
        return [.. new[] { before, after }.OfType<List<InjectionResult>>().Distinct()];
    }
}
