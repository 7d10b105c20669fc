using Retention.Science.Signals;

namespace Retention.Formats;

/// <summary>
/// A growing list of numbers, within the limit on points, whose storage becomes a trace without a copy.
/// </summary>
/// <param name="room">The number expected, which must follow from the bytes at hand and never from a header.</param>
internal sealed class Values(int room = 0)
{
    private Memory<double> items = WorkingMemory.ForTrace(Math.Clamp(room, 64, Limits.Points));

    public int Count { get; private set; }

    public double Last => items.Span[Count - 1];

    public Memory<double> Memory => items[..Count];

    public void Add(double value)
    {
        if (Count == items.Length)
        {
            Limits.Check(Count + 1L, Limits.Points, "points");
            var larger = WorkingMemory.ForTrace(Math.Min(2 * Count, Limits.Points));
            items.CopyTo(larger);
            items = larger;
        }
        items.Span[Count++] = value;
    }
}
