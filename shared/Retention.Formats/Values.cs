namespace Retention.Formats;

/// <summary>A growing list of numbers, within the limit on points, whose storage becomes a trace without a copy.</summary>
internal sealed class Values
{
    private double[] items = new double[64];

    public int Count { get; private set; }

    public double Last => items[Count - 1];

    public Memory<double> Memory => items.AsMemory(0, Count);

    public void Add(double value)
    {
        if (Count == items.Length)
        {
            Limits.Check(Count + 1L, Limits.Points, "points");
            Array.Resize(ref items, Math.Min(2 * Count, Limits.Points));
        }
        items[Count++] = value;
    }
}
