using System.Buffers;
using System.Runtime.CompilerServices;

namespace Retention.Science.Signals;

/// <summary>Borrowed room for at least so many numbers, from <see cref="WorkingMemory"/>. It is not cleared.</summary>
internal readonly struct WorkingArray : IDisposable
{
    // The usual case is a plain array, since indexing Memory would slow the innermost loops.
    private readonly double[]? array;
    private readonly IMemoryOwner<double>? owner;

    public WorkingArray(int count)
    {
        if (WorkingMemory.Pool is { } pool)
            owner = pool.Rent(count);
        else
            array = ArrayPool<double>.Shared.Rent(count);
    }

    public Span<double> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => array is { } plain ? plain : PooledSpan(owner!);
    }

    /// <summary>The number at one position less that at another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Difference(int position, int other) =>
        array is { } plain ? plain[position] - plain[other] : PooledDifference(owner!, position, other);

    public void Dispose()
    {
        owner?.Dispose();
        if (array is not null)
            ArrayPool<double>.Shared.Return(array);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Span<double> PooledSpan(IMemoryOwner<double> owner) => owner.Memory.Span;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double PooledDifference(IMemoryOwner<double> owner, int position, int other)
    {
        var numbers = owner.Memory.Span;
        return numbers[position] - numbers[other];
    }
}
