namespace Retention.Science.Indices;

/// <summary>Fits the drift of a whole run to the ladder's members that a sample holds.</summary>
internal static class DriftFit
{
    // A line through fewer members cannot show their scatter, and one through close members magnifies it elsewhere.
    private const int MinLineMembers = 3;
    private const double MinLineShare = 0.5;

    /// <summary>
    /// A straight line if the members span enough of the ladder; else the better of a pure stretch and a pure shift.
    /// </summary>
    /// <param name="matches">Two or more members, in order of time, each with its time in the sample.</param>
    /// <param name="ladder">Their ladder.</param>
    public static Drift Of(List<(Landmark Mark, double SampleMin)> matches, Ladder ladder)
    {
        var spanMin = matches[^1].Mark.TimeMin - matches[0].Mark.TimeMin;
        var ladderSpanMin = ladder.Members[^1].TimeMin - ladder.Members[0].TimeMin;
        var fixesLine = matches.Count >= MinLineMembers && spanMin >= MinLineShare * ladderSpanMin;
        var drift = fixesLine ? Line(matches) : StretchOrShift(matches);
        return drift with { Seen = (matches.Min(match => match.SampleMin), matches.Max(match => match.SampleMin)) };
    }

    private static Drift Line(List<(Landmark Mark, double SampleMin)> matches)
    {
        var line = Landmarks.Through(matches);
        var meanMin = matches.Average(match => match.Mark.TimeMin);
        var squares = matches.Sum(match => Math.Pow(match.Mark.TimeMin - meanMin, 2));
        return line with { StretchUncertainty = line.ScatterMin / Math.Sqrt(squares) };
    }

    private static Drift StretchOrShift(List<(Landmark Mark, double SampleMin)> matches)
    {
        double Squares(Drift drift) =>
            matches.Sum(match => Math.Pow(drift.ToSample(match.Mark.TimeMin) - match.SampleMin, 2));

        var factor =
            matches.Sum(match => match.Mark.TimeMin * match.SampleMin)
            / matches.Sum(match => match.Mark.TimeMin * match.Mark.TimeMin);
        var stretch = new Drift(factor, 0, false);
        var shift = new Drift(1, matches.Average(match => match.SampleMin - match.Mark.TimeMin), false);
        var better = Squares(stretch) <= Squares(shift) ? stretch : shift;
        return better with
        {
            ScatterMin = Math.Sqrt(Squares(better) / (matches.Count - 1)),
            // These members hardly tell a stretch from a shift, and the two part at the rate of the relative drift.
            StretchUncertainty = matches.Max(match => Math.Abs(match.SampleMin / match.Mark.TimeMin - 1)),
        };
    }
}
