using Retention.Science.Peaks;

namespace Retention.Science.Indices;

/// <summary>Peaks with the carbon numbers that one reading of a run gives them.</summary>
/// <param name="Members">The peaks, in order of time.</param>
/// <param name="Score">The evidence for this reading, as the logarithm of a likelihood ratio.</param>
internal sealed record Numbering(IReadOnlyList<(Peak Peak, int Carbon)> Members, double Score = 0)
{
    /// <summary>Whether it counts in twos although the method states no step.</summary>
    public bool IsDoubleStep { get; init; }

    public int FirstCarbon => Members[0].Carbon;

    public int LastCarbon => Members[^1].Carbon;

    /// <summary>
    /// The first member that the other numbers differently, or whose number it gives to another peak.
    /// </summary>
    public (Peak Peak, int Carbon)? FirstDifference(Numbering other)
    {
        foreach (var mine in Members)
        {
            foreach (var its in other.Members)
            {
                if (ReferenceEquals(mine.Peak, its.Peak) != (mine.Carbon == its.Carbon))
                    return mine;
            }
        }
        return null;
    }

    /// <summary>Whether the two disagree, rather than one merely being longer.</summary>
    public bool Contradicts(Numbering other) => FirstDifference(other) is not null;

    /// <summary>
    /// The minutes for each carbon between a member and the next; for the last member, the one before.
    /// </summary>
    public double SpacingAt(int position)
    {
        var low = Math.Min(position, Members.Count - 2);
        return (Members[low + 1].Peak.TimeMin - Members[low].Peak.TimeMin)
            / (Members[low + 1].Carbon - Members[low].Carbon);
    }

    /// <summary>The position of the member that lies nearest to a time.</summary>
    public int NearestTo(double timeMin) =>
        Enumerable.Range(0, Members.Count).MinBy(i => Math.Abs(Members[i].Peak.TimeMin - timeMin));

    public Numbering Shifted(int carbons) =>
        this with
        {
            Members = [.. Members.Select(member => (member.Peak, member.Carbon + carbons))],
        };

    public IReadOnlyList<Anchor> ToAnchors() =>
        [.. Members.Select(member => new Anchor(member.Carbon, member.Peak.TimeMin))];
}
