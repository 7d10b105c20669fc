using System.Runtime.InteropServices;
using Retention.Science.Peaks.Detection;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>
/// A signal from which peaks are taken off one by one, the slightest first, each down to its own baseline. A larger
/// peak's flank can then be followed under them, and a doubtful small peak changes a large one by no more than its own
/// size.
/// </summary>
internal sealed class PeeledSignal : IDisposable
{
    // Points are noted as peeled or not in blocks of 32.
    private const int BlockBits = 5;

    private readonly ScaledSignal recorded;
    private readonly bool[] isPeeled;
    private readonly WorkingArray values;
    private readonly WorkingArray slacks;

    public PeeledSignal(ScaledSignal recorded)
    {
        this.recorded = recorded;
        isPeeled = new bool[(recorded.Count >> BlockBits) + 1];
        values = new WorkingArray(recorded.Count);
        recorded.Values.CopyTo(values.Span);
        slacks = new WorkingArray(recorded.Count / 2 + 1);
        Slacks[..recorded.Count].Clear();
    }

    // In single precision, two to a number of the array.
    private Span<float> Slacks => MemoryMarshal.Cast<double, float>(slacks.Span);

    /// <summary>Outlines and takes off every candidate, and returns the outlines in order of their tops.</summary>
    /// <param name="candidates">In order of place.</param>
    public List<PeakOutline> Peel(List<PeakCandidate> candidates, Barriers barriers, NoiseModel noise)
    {
        var standing = new LinkedList<PeakCandidate>();
        var order = candidates.ConvertAll(standing.AddLast);
        // Width counts most, so that a tall, narrow peak comes off a low, broad one first.
        static double Weight(PeakCandidate peak) => peak.Size * peak.Width * peak.Width;
        order.Sort((first, second) => Weight(first.Value).CompareTo(Weight(second.Value)));
        var centres = PeakCandidate.Centres(candidates);
        var outlines = new List<PeakOutline>(order.Count);
        foreach (var node in order)
        {
            var room = barriers.Around(node.Value);
            var ownRoom = ShortOfNeighbours(room, node);
            standing.Remove(node);
            if (new PeakBoundaryFinder(this, node.Value, ownRoom).Find() is not { IsCrest: false } outline)
                continue;
            outline = outline with { Room = room, OwnRoom = ownRoom, Rank = outlines.Count };
            var free = FreeStretch.Around(outline, candidates, centres);
            outline = outline with { Fit = new SideFitter(recorded, noise, outline, free).Find() };
            // Where the curve through the sides runs through the top as well, there is only a bend of the background.
            if (Around(outline.Top, (int)(outline.Width / 4)) - outline.OwnBaseline(outline.Top) < outline.Height / 2)
                continue;
            TakeOff(outline);
            outlines.Add(outline);
        }
        outlines.Sort((first, second) => first.Top.CompareTo(second.Top));
        return outlines;
    }

    /// <summary>The mean of a point and of <paramref name="radius"/> points on either side.</summary>
    public double Around(int point, int radius)
    {
        var from = recorded.Inside(point - radius);
        var to = recorded.Inside(point + radius);
        var first = from >> BlockBits;
        var last = to >> BlockBits;
        // Where nothing has been taken off, the running sums give the very same mean.
        return last - first < 3 && !(isPeeled[first] | isPeeled[(first + last) >> 1] | isPeeled[last])
            ? recorded.Sum(from, to - from + 1) / (to - from + 1)
            : Sums.Mean(values.Span.Slice(from, to - from + 1));
    }

    /// <summary>The same with all peaks on.</summary>
    public double Recorded(int point, int radius) => recorded.Around(point, radius);

    /// <summary>How far the baseline may lie below a point that is on the chord of a fused peak; 0 elsewhere.</summary>
    public double SlackAt(int point) => Slacks[point];

    public void Dispose()
    {
        values.Dispose();
        slacks.Dispose();
    }

    /// <summary>
    /// No flank is followed over the top of a peak that still stands, unless that is a background to it.
    /// </summary>
    private static Room ShortOfNeighbours(Room room, LinkedListNode<PeakCandidate> node)
    {
        var peak = node.Value;
        bool IsPassed(PeakCandidate other) =>
            other.Width > BaselineHumps.WidthRatio * peak.Width || Math.Abs(other.Centre - peak.Centre) < peak.Width;
        var before = node.Previous;
        while (before is not null && IsPassed(before.Value))
            before = before.Previous;
        var after = node.Next;
        while (after is not null && IsPassed(after.Value))
            after = after.Next;
        if (before?.Value.Point > room.From)
            room = room with { From = before.Value.Point, IsCutBefore = false };
        if (after?.Value.Point < room.To)
            room = room with { To = after.Value.Point, IsCutAfter = false };
        return room;
    }

    private void TakeOff(PeakOutline outline)
    {
        var from = outline.From;
        var to = outline.To;
        for (var block = from >> BlockBits; block <= to >> BlockBits; block++)
            isPeeled[block] = true;
        var levels = values.Span;
        var ownSlacks = Slacks;
        var slack = (1 - outline.Trust) * outline.Front.Slack;
        var slackSlope = (1 - outline.Trust) * (outline.Back.Slack - outline.Front.Slack) / (to - from);
        for (var point = from; point <= to && outline.Trust < 1; point++)
            ownSlacks[point] = (float)(slack + slackSlope * (point - from));
        if (outline.Trust == 1)
            ownSlacks[from..(to + 1)].Clear();
        // The baseline is smooth, so it is worked out at its corners only.
        var stride = 1 + (to - from) / (2 * Polyline.CurvePieces);
        var level = outline.OwnBaseline(from);
        for (var start = from; start < to; start += stride)
        {
            var end = Math.Min(to, start + stride);
            var next = outline.OwnBaseline(end);
            var slope = (next - level) / (end - start);
            for (var point = start; point <= end; point++)
                levels[point] = level + slope * (point - start);
            level = next;
        }
    }
}
