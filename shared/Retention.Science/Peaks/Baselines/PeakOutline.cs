using Retention.Science.Peaks.Detection;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>Where one flank of a peak ends.</summary>
/// <param name="Point">The limit.</param>
/// <param name="Level">The smoothed signal there, in counts.</param>
internal readonly record struct Foot(int Point, double Level)
{
    /// <summary>How far below the foot the baseline may pass: nothing on level ground, much in a valley.</summary>
    public double Slack { get; init; }

    /// <summary>
    /// The distance from the top at which the flank would be gone, to judge by its upper part; in points.
    /// </summary>
    public double Extent { get; init; }

    /// <summary>The same, to judge by its upper three quarters alone, which a low pedestal does not widen.</summary>
    public double CoreExtent { get; init; }

    /// <summary>
    /// From 0 to 1: how surely the signal beyond that stays up as ground does, where a tail would die away.
    /// </summary>
    public double Pedestal { get; init; }

    /// <summary>The points beyond it over which the slack dies away.</summary>
    public int Reach { get; init; }

    /// <summary>How far the signal just beyond it falls below the chord, on average.</summary>
    public double Departure { get; init; }

    /// <summary>Whether the record ends here.</summary>
    public bool IsAtEnd { get; init; }

    /// <summary>Whether it does so while the flank is still falling steeply.</summary>
    public bool IsCutOff { get; init; }
}

/// <summary>A peak above the chord between its own two feet, before it shares a baseline with its neighbours.</summary>
/// <param name="Top">The point that stands highest above the chord.</param>
/// <param name="Height">How high that is, in counts.</param>
internal sealed record PeakOutline(PeakCandidate Candidate, Room Room, Foot Front, Foot Back, int Top, double Height)
{
    /// <summary>The part of its room that lies short of the tops of weightier neighbours.</summary>
    public Room OwnRoom { get; init; }

    /// <summary>Its turn in peeling: a peak can lie only on one of higher rank.</summary>
    public int Rank { get; init; }

    /// <summary>The curve through its two sides; null where they are not smooth.</summary>
    public SideFit? Fit { get; init; }

    /// <summary>The share of its baseline that is that curve; the rest is the chord or the common baseline.</summary>
    public double Trust => Fit?.Trust ?? 0;

    public double Width => Candidate.Width;

    /// <summary>Its first point: between the foot and the curve's own limit, according to the trust.</summary>
    public int From => (int)Math.Round(Front.Point + Trust * ((Fit?.From ?? 0) - Front.Point));

    /// <summary>Its last point.</summary>
    public int To => (int)Math.Round(Back.Point + Trust * ((Fit?.To ?? 0) - Back.Point));

    /// <summary>Whether it is only the crest of a background that goes on falling away beyond a foot.</summary>
    public bool IsCrest => Candidate.IsBroadAndLow && Math.Max(Front.Departure, Back.Departure) > Height / 2;

    public Foot Side(int direction) => direction < 0 ? Front : Back;

    public double Chord(double point) =>
        Front.Level + (Back.Level - Front.Level) * (point - Front.Point) / (Back.Point - Front.Point);

    /// <summary>The baseline that it has by itself.</summary>
    public double OwnBaseline(double point) => Blend(Chord(point), point);

    /// <summary>Another baseline's level, moved toward the curve through the sides as far as that is trusted.</summary>
    public double Blend(double level, double point)
    {
        if (Fit is null)
            return level;
        // Beyond its own limits the curve runs parallel to the chord.
        var within = Math.Clamp(point, Fit.From, Fit.To);
        var shift = within == point ? 0 : Chord(point) - Chord(within);
        return Linear.Between(level, Fit.At(within) + shift, Fit.Trust);
    }
}
