using System.Text;
using Retention.Store;

namespace Retention.Verification.Checks;

/// <summary>
/// Sorts any number of pairs by their keys in bounded memory, by merging sorted runs from temporary files.
/// </summary>
internal sealed class DiskSort(int pairsInMemory = 10_000) : IDisposable
{
    // So many runs of one size are merged into one, which bounds the open files.
    private const int Fan = 64;

    private readonly List<(string Key, string Value)> held = [];
    private readonly List<(int Level, FileStream File)> runs = [];

    public void Add(string key, string value)
    {
        held.Add((key, value));
        if (held.Count < pairsInMemory)
            return;
        runs.Add((0, Spill(Held())));
        held.Clear();
        while (runs.Count >= Fan && runs[^Fan].Level == runs[^1].Level)
        {
            var alike = runs[^Fan..];
            var merged = Spill(Merge(alike.Select(run => Read(run.File))));
            runs.RemoveRange(runs.Count - Fan, Fan);
            runs.Add((alike[0].Level + 1, merged));
            alike.ForEach(run => run.File.Dispose());
        }
    }

    /// <summary>All pairs in the ordinal order of their keys, and then of their values.</summary>
    public IEnumerable<(string Key, string Value)> Sorted() => Merge(runs.Select(run => Read(run.File)).Append(Held()));

    public void Dispose() => runs.ForEach(run => run.File.Dispose());

    private static int Compare((string Key, string Value) one, (string Key, string Value) other) =>
        string.CompareOrdinal(one.Key, other.Key) is not 0 and var order
            ? order
            : string.CompareOrdinal(one.Value, other.Value);

    private static FileStream Spill(IEnumerable<(string Key, string Value)> pairs)
    {
        var file = Scratch.Create();
        using var writer = new BinaryWriter(file, Encoding.UTF8, leaveOpen: true);
        foreach (var (key, value) in pairs)
        {
            writer.Write(key);
            writer.Write(value);
        }
        return file;
    }

    private static IEnumerable<(string, string)> Read(FileStream file)
    {
        file.Position = 0;
        using var reader = new BinaryReader(file, Encoding.UTF8, leaveOpen: true);
        for (var length = file.Length; file.Position < length; )
            yield return (reader.ReadString(), reader.ReadString());
    }

    private static IEnumerable<(string, string)> Merge(IEnumerable<IEnumerable<(string, string)>> sorted)
    {
        var fronts = new PriorityQueue<IEnumerator<(string, string)>, (string, string)>(
            Comparer<(string, string)>.Create(Compare)
        );
        foreach (var run in sorted.Select(run => run.GetEnumerator()).Where(run => run.MoveNext()))
            fronts.Enqueue(run, run.Current);
        while (fronts.TryDequeue(out var run, out var pair))
        {
            yield return pair;
            if (run.MoveNext())
                fronts.Enqueue(run, run.Current);
        }
    }

    private List<(string, string)> Held()
    {
        held.Sort(Compare);
        return held;
    }
}
