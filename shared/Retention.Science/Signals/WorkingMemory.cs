using System.Buffers;

namespace Retention.Science.Signals;

/// <summary>Chooses where integration keeps its working copies of a trace, which take about 100 bytes a point.</summary>
public static class WorkingMemory
{
    [ThreadStatic]
    private static MemoryPool<double>? pool;

    /// <summary>Null for the runtime's shared arrays.</summary>
    internal static MemoryPool<double>? Pool => pool;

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
