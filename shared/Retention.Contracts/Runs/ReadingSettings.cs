using Retention.Science.Methods;

namespace Retention.Contracts.Runs;

/// <summary>The unit of time and the meanings of columns, which describe a run's file and outlast its method.</summary>
internal static class ReadingSettings
{
    /// <summary>The next method, with the old one's unit of time and meanings wherever it states none.</summary>
    public static Method CarryOver(Method old, Method next) =>
        next with
        {
            TimeUnit = next.TimeUnit ?? old.TimeUnit,
            ReadAs = Merge(old.ReadAs, next.ReadAs),
        };

    private static IReadOnlyList<ColumnMeaning> Merge(
        IReadOnlyList<ColumnMeaning> old,
        IReadOnlyList<ColumnMeaning> next
    )
    {
        // Another order alone would count as a change, and have the run processed again.
        if (next.All(old.Contains))
            return old;
        var restated = next.Select(meaning => meaning.Heading).ToHashSet(StringComparer.OrdinalIgnoreCase);
        // Of two meanings that name one column in different spellings, the later holds.
        return [.. old.Where(meaning => !restated.Contains(meaning.Heading)), .. next];
    }
}
