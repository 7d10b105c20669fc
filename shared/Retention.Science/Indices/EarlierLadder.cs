using Retention.Science.Signals;

namespace Retention.Science.Indices;

/// <summary>
/// The ladder that the same instrument, column and method gave before, as evidence for the next one's numbering.
/// </summary>
internal sealed class EarlierLadder(Ladder ladder)
{
    // It counts for a little less than a stated first carbon, by which a chemist would correct it.
    private const double FullCost = 3.4;

    // A member has moved by less than this share of the way to its neighbour.
    private const double Reach = 0.25;

    // Fewer members, or a smaller share of them, can lie at the earlier times by chance.
    private const int MinMatches = 3;
    private const double MinShare = 0.7;

    private readonly double[] times = [.. ladder.Members.Select(member => member.TimeMin)];

    /// <summary>
    /// The shift that gives a chain the earlier ladder's numbers; null where their times do not match.
    /// </summary>
    public int? Shift(Numbering chain)
    {
        var matches = Matches(chain);
        if (matches.Count == 0)
            return null;
        var common = matches.CountBy(match => match.Earlier - match.Carbon).MaxBy(shift => shift.Value);
        return common.Value >= MinMatches ? common.Key : null;
    }

    public bool Agrees(Numbering numbering) =>
        Matches(numbering) is { Count: > 0 } matches && matches.TrueForAll(match => match.Earlier == match.Carbon);

    public double Cost(Numbering numbering) => Agrees(numbering) ? 0 : FullCost;

    public string? Conflict(Numbering numbering) =>
        Matches(numbering)
            .Where(match => match.Earlier != match.Carbon)
            .Select(match =>
                $"The instrument's earlier ladder has C{match.Earlier} near {match.TimeMin:0.###} min, "
                + $"where this one has C{match.Carbon}."
            )
            .FirstOrDefault();

    // None unless most of the members within the earlier ladder's span lie at its times.
    private List<(double TimeMin, int Carbon, int Earlier)> Matches(Numbering numbering)
    {
        List<(double, int, int)> matches = [];
        var inside = 0;
        foreach (var (peak, carbon) in numbering.Members)
        {
            var nearest = Sorted.Nearest(times, peak.TimeMin);
            var low = Math.Min(nearest, times.Length - 2);
            var spacing = (times[low + 1] - times[low]) / (ladder.Members[low + 1].Carbon - ladder.Members[low].Carbon);
            var isMatch = Math.Abs(times[nearest] - peak.TimeMin) <= Reach * spacing;
            if (isMatch)
                matches.Add((peak.TimeMin, carbon, ladder.Members[nearest].Carbon));
            if (isMatch || (peak.TimeMin > times[0] && peak.TimeMin < times[^1]))
                inside++;
        }
        return matches.Count >= Math.Max(MinMatches, MinShare * inside) ? matches : [];
    }
}
