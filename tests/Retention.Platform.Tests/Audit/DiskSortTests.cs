using Retention.Verification.Checks;

namespace Retention.Platform.Tests.Audit;

public sealed class DiskSortTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(500)]
    public void It_sorts_as_memory_would_whether_it_spills_and_merges_or_not(int count)
    {
        var random = new Random(count);
        var pairs = Enumerable
            .Range(0, count)
            .Select(_ => (Key: random.GetString("aB\0é/", 3), Value: random.GetString("xy", 2)))
            .ToList();
        using var sort = new DiskSort(pairsInMemory: 3);
        pairs.ForEach(pair => sort.Add(pair.Key, pair.Value));

        Assert.Equal(
            pairs.OrderBy(pair => pair.Key, StringComparer.Ordinal).ThenBy(pair => pair.Value, StringComparer.Ordinal),
            sort.Sorted()
        );
    }
}
