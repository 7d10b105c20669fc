using System.Buffers;

namespace Retention.Science.Signals;

/// <summary>Chooses where a long trace is kept, and the working copies of it, which take about 80 bytes a point.</summary>
public static class WorkingMemory
{
    /// <summary>Up to this many points, a trace and its working copies take under 100 MB, and need no pool.</summary>
    public const int ShortTracePoints = 1_000_000;

    [ThreadStatic]
    private static MemoryPool<double>? pool;

    /// <summary>Null for the runtime's shared arrays.</summary>
    internal static MemoryPool<double>? Pool => pool;

    /// <summary>Room for the times or the signal of a trace, not cleared.</summary>
    /// <remarks>Within <see cref="From"/>, that of a long trace lasts only as long as the pool.</remarks>
    public static Memory<double> ForTrace(int points) =>
        points > ShortTracePoints && pool is not null
            ? pool.Rent(points).Memory[..points]
            : GC.AllocateUninitializedArray<double>(points);

    /// <summary>Does some work on this thread with its working copies taken from a pool. No result changes.</summary>
    public static T From<T>(MemoryPool<double> source, Func<T> work)
    {
        var before = pool;
        pool = source;
        try
        {
            return work();
        }
        finally
        {
            pool = before;
        }
    }
}
