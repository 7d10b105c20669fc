using MathNet.Numerics;

namespace Retention.Science.Indices;

/// <summary>
/// Finds one wrong entry in a GC ladder that a person typed: an end's carbon number, or an inner member's time. The
/// method is our own: the other members must be smooth, and the entry far from where they put it. A hold or a new ramp
/// bends the spacing over several members, and so does not pass for a typing error.
/// </summary>
internal static class LadderTypos
{
    // An end is judged by the four members beside it, if these continue each other's spacing to within this factor.
    private const int EndMembers = 5;
    private const double SmoothFactor = 1.16;

    // No hold lengthens a single spacing by this factor beyond its trend.
    private const double MaxLengthening = 1.7;

    // A faster ramp shortens it by any factor, so a short end counts only if the usual step fits it to this share.
    private const double StepTolerance = 0.2;

    // A time is judged by the cubic through its four nearest members. It must miss by so many index units for each
    // carbon of the step, and by so many times what its neighbours miss once it is corrected. Next to an end, a hold
    // looks more like an error.
    private const int MinMembers = 7;
    private const int CubicMembers = 4;
    private const int Neighbours = 3;
    private const double MinMissUnits = 5;
    private const double InnerContrast = 8;
    private const double EdgeContrast = 20;

    /// <summary>Each finding as a warning, with the numbering that would hold without the error.</summary>
    public static IEnumerable<(string Warning, Numbering Rival)> Find(Numbering numbering, Technique technique)
    {
        if (technique is not (Technique.GcProgrammed or Technique.GcIsothermal))
            yield break;
        if (technique == Technique.GcProgrammed && WrongTime(numbering) is { } time)
        {
            yield return time;
            yield break;
        }
        if (WrongEnd(numbering, outwards: -1) is { } first)
            yield return first;
        if (WrongEnd(numbering, outwards: 1) is { } last)
            yield return last;
    }

    private static (string, Numbering)? WrongEnd(Numbering numbering, int outwards)
    {
        if (numbering.Members.Count < EndMembers)
            return null;
        var members = (outwards > 0 ? numbering.Members : numbering.Members.Reverse()).TakeLast(EndMembers).ToList();
        var pairs = members.Zip(members.Skip(1)).ToList();
        Interval[] intervals =
        [
            .. pairs.Select(pair => new Interval(
                Math.Abs(pair.Second.Carbon - pair.First.Carbon),
                Math.Abs(pair.Second.Peak.TimeMin - pair.First.Peak.TimeMin)
            )),
        ];
        var step = intervals[2].Carbons;
        var innerMisfit = CarbonsByTrend(intervals[0], intervals[1], intervals[2].Minutes) / step;
        if (innerMisfit is not (> 1 / SmoothFactor and < SmoothFactor))
            return null;
        var stated = intervals[3].Carbons;
        var carbons = CarbonsByTrend(intervals[1], intervals[2], intervals[3].Minutes);
        var isTooLong = carbons > MaxLengthening * stated;
        var fitsUsualStep = intervals[1].Carbons == step && Math.Abs(carbons / step - 1) < StepTolerance;
        if (!isTooLong && !(stated > step && fitsUsualStep))
            return null;
        var (peak, carbon) = members[^1];
        var likely = members[^2].Carbon + outwards * (int)Math.Round(Math.Min(carbons, Indexing.MostCarbons));
        var warning =
            $"The ladder's {(outwards > 0 ? "last" : "first")} member, at {peak.TimeMin:0.###} min, is numbered "
            + $"C{carbon}, but the spacing of the others "
            + (likely > 0 && carbons < Indexing.MostCarbons ? $"makes it C{likely}. " : "does not fit that. ")
            + "Check its number and its time.";
        var others = numbering.Members.Where(member => member.Carbon != carbon);
        var rival = others.Append((peak, Carbon: likely)).OrderBy(member => member.Carbon);
        return (warning, new([.. rival]));
    }

    /// <summary>The carbons that a further time spans, if spacings go on growing or shrinking by one factor.</summary>
    private static double CarbonsByTrend(Interval inner, Interval outer, double minutes)
    {
        const double flat = 1e-6;
        var growth = Math.Log(outer.Spacing / inner.Spacing) / ((inner.Carbons + outer.Carbons) / 2.0);
        if (Math.Abs(growth) < flat)
            return minutes / outer.Spacing;
        var factor = 1 + minutes / outer.Minutes * (1 - Math.Exp(-growth * outer.Carbons));
        return factor > 0 ? Math.Log(factor) / growth : double.PositiveInfinity;
    }

    private static (string, Numbering)? WrongTime(Numbering numbering)
    {
        var count = numbering.Members.Count;
        if (count < MinMembers)
            return null;
        double[] carbons = [.. numbering.Members.Select(member => (double)member.Carbon)];
        double[] times = [.. numbering.Members.Select(member => member.Peak.TimeMin)];
        int[] inner = [.. Enumerable.Range(1, count - 2)];
        foreach (var suspect in inner.OrderByDescending(i => Math.Abs(MissUnits(carbons, times, i))))
        {
            var miss = Math.Abs(MissUnits(carbons, times, suspect));
            if (miss < MinMissUnits * (carbons[suspect + 1] - carbons[suspect - 1]) / 2)
                continue;
            double[] corrected = [.. times];
            corrected[suspect] = Expected(carbons, times, suspect);
            if (corrected[suspect] <= times[suspect - 1] || corrected[suspect] >= times[suspect + 1])
                continue;
            var remaining = inner
                .Where(i => Math.Abs(i - suspect) <= Neighbours)
                .Max(i => Math.Abs(MissUnits(carbons, corrected, i)));
            if (miss <= remaining * (suspect == 1 || suspect == count - 2 ? EdgeContrast : InnerContrast))
                continue;
            var warning =
                $"C{carbons[suspect]} is listed at {times[suspect]:0.###} min, but the other members put it at "
                + $"{corrected[suspect]:0.###} min, {miss:0} index units away. Check its time.";
            return (warning, new([.. numbering.Members.Where((_, i) => i != suspect)]));
        }
        return null;
    }

    private static double Expected(double[] carbons, double[] times, int member)
    {
        var near = Enumerable
            .Range(0, times.Length)
            .Where(i => i != member)
            .OrderBy(i => Math.Abs(i - member))
            .Take(CubicMembers)
            .ToList();
        return Interpolate
            .Polynomial(near.Select(i => carbons[i]), near.Select(i => times[i]))
            .Interpolate(carbons[member]);
    }

    private static double MissUnits(double[] carbons, double[] times, int member)
    {
        var spacing = (times[member + 1] - times[member - 1]) / (carbons[member + 1] - carbons[member - 1]);
        return 100 * (times[member] - Expected(carbons, times, member)) / spacing;
    }

    private readonly record struct Interval(int Carbons, double Minutes)
    {
        public double Spacing => Minutes / Carbons;
    }
}
