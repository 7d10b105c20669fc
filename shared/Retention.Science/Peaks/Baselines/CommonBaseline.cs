using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>
/// The baseline that neighbours share: a taut string that meets the signal where a foot stands on level ground, and may
/// pass under a valley by that valley's slack. So it is one line under a cluster, and follows a hump under resolved
/// peaks.
/// </summary>
internal static class CommonBaseline
{
    private const int GatesBeyondFoot = 3;

    /// <summary>The string, over points.</summary>
    /// <param name="peaks">Those that stand on no other, in order.</param>
    /// <param name="looseness">A factor on all slack, by which other baselines that the data allow are drawn.</param>
    public static Polyline Under(PeeledSignal signal, List<PeakOutline> peaks, double looseness = 1)
    {
        var gates = new List<Gate>();
        for (var i = 0; i < peaks.Count; i++)
        {
            var first = gates.Count;
            AddGates(gates, signal, peaks[i], -1, i > 0 ? peaks[i - 1].Back.Point : -1);
            gates.Reverse(first, gates.Count - first);
            AddGates(gates, signal, peaks[i], 1, i + 1 < peaks.Count ? peaks[i + 1].Front.Point : int.MaxValue);
        }
        if (!IsInOrder(gates))
            gates.Sort((first, second) => first.X.CompareTo(second.X));
        var merged = new List<Gate>();
        foreach (var gate in gates)
        {
            if (merged.Count > 0 && merged[^1].X == gate.X)
                merged[^1] = gate.High < merged[^1].High ? gate : merged[^1];
            else
                merged.Add(gate);
        }
        var places = merged.ConvertAll(gate => gate.X).ToArray();
        foreach (var peak in peaks)
        {
            var i = Sorted.FirstFrom(places, Reach(peak, -1));
            for (; i < places.Length && places[i] <= Reach(peak, 1); i++)
            {
                if (Slack(peak, places[i]) is not 0 and var slack)
                    merged[i] = merged[i] with { Low = merged[i].Low - looseness * slack };
            }
        }
        if (peaks[0].Front.IsAtEnd)
            HoldLevelAtEnd(merged, 0, 1);
        if (peaks[^1].Back.IsAtEnd)
            HoldLevelAtEnd(merged, merged.Count - 1, -1);
        return TautString.Through(merged);
    }

    /// <summary>The furthest point on one side at which a peak lets the baseline pass under the signal.</summary>
    public static int Reach(PeakOutline peak, int direction)
    {
        var foot = peak.Side(direction);
        return peak.Room.Clamp(foot.Point + direction * foot.Reach);
    }

    private static bool IsInOrder(List<Gate> gates)
    {
        for (var i = 1; i < gates.Count; i++)
        {
            if (gates[i].X < gates[i - 1].X)
                return false;
        }
        return true;
    }

    private static void AddGates(List<Gate> gates, PeeledSignal signal, PeakOutline peak, int direction, int neighbour)
    {
        var foot = peak.Side(direction);
        var level = peak.Blend(foot.Level, foot.Point);
        gates.Add(new Gate(foot.Point, level, level));
        for (var i = 1; i <= GatesBeyondFoot; i++)
        {
            var point = foot.Point + (Reach(peak, direction) - foot.Point) * i / GatesBeyondFoot;
            if (direction * (neighbour - (long)point) <= 0)
                break;
            var radius = Math.Min((int)(peak.Width / 2), Math.Abs(peak.Room.End(direction) - point));
            level = signal.Around(point, radius);
            gates.Add(new Gate(point, level, level));
        }
    }

    private static double Slack(PeakOutline peak, double point)
    {
        var direction = point < peak.Top ? -1 : 1;
        var foot = peak.Side(direction);
        var reach = Reach(peak, direction);
        var share = direction * (point - foot.Point) <= 0 ? 1 : Linear.Ramp(point, reach, foot.Point);
        return (1 - peak.Trust) * foot.Slack * share;
    }

    /// <summary>
    /// Where the run ends inside a peak, the baseline runs level from the nearest gate that holds it.
    /// </summary>
    private static void HoldLevelAtEnd(List<Gate> gates, int end, int inward)
    {
        var level = gates[end].High;
        var floor = gates[end].Low;
        for (var i = end + inward; i >= 0 && i < gates.Count && level > floor; i += inward)
        {
            level = Math.Max(floor, Math.Min(level, gates[i].High));
            floor = Math.Max(floor, gates[i].Low);
        }
        gates[end] = gates[end] with { High = level };
    }
}
