using Retention.Science.Peaks.Detection;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>A method's timed events, placed on the points of one trace.</summary>
internal sealed class EventSchedule(ScaledSignal signal, IReadOnlyList<TimedEvent> events)
{
    /// <summary>The stretches in which integration is off.</summary>
    public IEnumerable<BaselineBarrier> Barriers =>
        events
            .Where(timed => timed.Kind == TimedEventKind.IntegrationOff && Overlaps(timed))
            .Select(timed => new BaselineBarrier(signal.PointAt(timed.FromMin), signal.PointAt(timed.ToMin)));

    /// <summary>Whether an event of a kind holds at a point.</summary>
    public bool Has(TimedEventKind kind, int point) => Find(kind, point) is not null;

    /// <summary>Whether an event draws the baseline at a point.</summary>
    public bool SetsBaseline(int point) => Has(TimedEventKind.ValleyToValley, point) || DrawsLine(point);

    /// <summary>Whether the baseline at a point is held or forced.</summary>
    public bool DrawsLine(int point) =>
        Has(TimedEventKind.HoldBaseline, point) || Has(TimedEventKind.ForceBaseline, point);

    /// <summary>
    /// The line that is held or forced under a peak, over points, with the range of its event; null where there is
    /// none.
    /// </summary>
    public (Polyline Line, int From, int To)? LineUnder(PeakOutline peak)
    {
        var held = Find(TimedEventKind.HoldBaseline, peak.Top);
        if ((held ?? Find(TimedEventKind.ForceBaseline, peak.Top)) is not { } timed)
            return null;
        var from = signal.PointAt(timed.FromMin);
        var to = signal.PointAt(timed.ToMin);
        if (to - from < 2)
            return null;
        // The same few points for every peak of the range, so that they share one line.
        const int radius = 2;
        var start = signal.Around(from, radius);
        return (new Polyline([from, to], [start, held is null ? signal.Around(to, radius) : start]), from, to);
    }

    private bool Overlaps(TimedEvent timed) => timed.ToMin > signal.Times[0] && timed.FromMin < signal.Times[^1];

    private TimedEvent? Find(TimedEventKind kind, int point)
    {
        for (var i = 0; i < events.Count; i++)
        {
            if (events[i].Kind == kind && events[i].Contains(signal.Times[point]))
                return events[i];
        }
        return null;
    }
}
