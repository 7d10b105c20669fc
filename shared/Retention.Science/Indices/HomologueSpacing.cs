using MathNet.Numerics;
using Retention.Science.Methods;
using Retention.Science.Peaks;

namespace Retention.Science.Indices;

/// <summary>What the technique says of the distances between homologues.</summary>
internal static class HomologueSpacing
{
    // On a ramp the alkane with z carbons leaves about 48 z^-0.54 K after the one before: 14 K at C10 and 8 K at C30.
    // The law is our own rule of thumb, good to about 20%, which tells a step of one carbon from a step of two.
    private const double KelvinAtOneCarbon = 48;
    private const double KelvinExponent = -0.54;
    private const double KelvinScatter = 0.2;

    // A compound travels during the last 40 K or so before it leaves, so the law holds only that far into a ramp.
    private const double SettlingK = 40;

    // An ester leaves with the alkane that has about three carbons more than its acid.
    private const int EsterCarbons = 3;

    // At one temperature each spacing is at least this many times the one before, and these factors agree within a
    // share.
    private const double MinIsothermalGrowth = 1.35;
    private const double IsothermalTolerance = 0.06;
    private const int MinIsothermalMembers = 4;

    // With more members than this, the last would take a hundred times as long as the first.
    public const int MaxIsothermalMembers = 15;

    // A change of ramp lengthens or shortens all later spacings. A single one that lies this far outside the range of
    // its two neighbours shows a wrong peak or a wrong number.
    private const double MaxSpike = 1.35;

    // A member under this share of both its neighbours' sizes must lie within so many carbons of where they put it.
    private const double WeakShare = 0.5;
    private const double WeakReach = 0.07;

    // Next to an end its place is too uncertain to vouch for a peak under this share of them.
    private const double TraceShare = 0.04;

    // The homologue before a ladder would come within this share of a spacing of where the first members put it, and
    // would have between these shares of their size.
    private const double ForerunnerReach = 0.25;
    private const double ForerunnerShare = 0.04;
    private const double MaxForerunnerShare = 5;

    // Neighbouring members seldom differ in size by more than this share.
    private const double WeakStartShare = 0.45;

    // Spacings that more than double in a hold still grow by this factor as the ramp takes over.
    private const double MinGrowthAfterHold = 1.15;

    public static bool IsEster(HomologousSeries? series) =>
        series is HomologousSeries.MethylEsters or HomologousSeries.EthylEsters;

    /// <summary>
    /// How ill the middle of a ladder fits the stated heating rate, as a natural logarithm; 0 if there is none.
    /// </summary>
    public static double HeatingRateCost(Numbering numbering, Method method)
    {
        if (method.Technique != Technique.GcProgrammed || numbering.Members.Count < 2)
            return 0;
        var middle = (numbering.Members.Count - 1) / 2;
        var (peak, carbon) = numbering.Members[middle];
        var rate = method.Conditions.HeatingRateKPerMin
            ?? SteadyRate(method.Oven, peak.TimeMin, numbering.Members[middle + 1].Peak.TimeMin);
        if (
            rate is not > 0
            || KelvinPerCarbon(carbon, method.Indexing.Series ?? HomologousSeries.Alkanes) is not { } expectedK
        )
            return 0;
        return ChainModel.Tail(Math.Log(rate.Value * numbering.SpacingAt(middle) / expectedK) / KelvinScatter);
    }

    /// <summary>How much hotter a ramp is when the next homologue leaves; null for a series with no such law.</summary>
    public static double? KelvinPerCarbon(int carbon, HomologousSeries? series)
    {
        if (series != HomologousSeries.Alkanes && !IsEster(series))
            return null;
        return KelvinAtOneCarbon * Math.Pow(Math.Max(1, carbon + (IsEster(series) ? EsterCarbons : 0)), KelvinExponent);
    }

    /// <summary>The rate of the ramp that has governed all that leaves between two times; null if none has.</summary>
    public static double? SteadyRate(OvenProgramme? oven, double fromMin, double toMin)
    {
        if (oven is null)
            return null;
        var corners = oven.Corners();
        foreach (var (start, end) in corners.Zip(corners.Skip(1)))
        {
            if (fromMin < start.TimeMin || toMin > end.TimeMin)
                continue;
            var rate = (end.Celsius - start.Celsius) / (end.TimeMin - start.TimeMin);
            return rate * (fromMin - start.TimeMin) >= SettlingK ? rate : null;
        }
        return null;
    }

    /// <summary>
    /// The factor by which spacings grow for each carbon, if they grow as only constant conditions make them.
    /// </summary>
    public static double? GeometricGrowth(Numbering numbering)
    {
        if (numbering.Members.Count < MinIsothermalMembers)
            return null;
        double[] times = [.. numbering.Members.Select(member => member.Peak.TimeMin)];
        double[] carbons = [.. numbering.Members.Select(member => (double)member.Carbon)];
        if (MarkerEstimates.TryHoldUp(times, [.. carbons.Select(carbon => 100 * carbon)]) is not { } holdUp)
            return null;
        double[] logs = [.. times.Select(time => Math.Log(time - holdUp))];
        var slope = Fit.Line(carbons, logs).B;
        var isStraight = Enumerable
            .Range(1, times.Length - 1)
            .All(i =>
                Math.Abs((logs[i] - logs[i - 1]) / (carbons[i] - carbons[i - 1]) / slope - 1) <= IsothermalTolerance
            );
        return isStraight && Math.Exp(slope) >= MinIsothermalGrowth ? Math.Exp(slope) : null;
    }

    /// <summary>
    /// In a programme, the position of the member after which the spacing is most out of line; null if none is.
    /// </summary>
    public static int? Spike(Numbering numbering)
    {
        int? worst = null;
        var worstFactor = MaxSpike;
        for (var i = 1; i < numbering.Members.Count - 2; i++)
        {
            var before = numbering.SpacingAt(i - 1);
            var own = numbering.SpacingAt(i);
            var after = numbering.SpacingAt(i + 1);
            var factor = Math.Max(own / Math.Max(before, after), Math.Min(before, after) / own);
            if (factor <= worstFactor)
                continue;
            worst = i;
            worstFactor = factor;
        }
        return worst;
    }

    /// <summary>
    /// The numbering without its second member, where that may be an impurity that splits the first spacing: the first
    /// two spacings together are shorter than the third, and yet the fourth hardly grows. Otherwise null.
    /// </summary>
    public static Numbering? WithoutSplitStart(Numbering numbering)
    {
        var members = numbering.Members;
        if (members.Count < 5)
            return null;
        var third = numbering.SpacingAt(2);
        var firstTwo = (members[2].Peak.TimeMin - members[0].Peak.TimeMin) / (members[2].Carbon - members[1].Carbon);
        if (firstTwo >= third || numbering.SpacingAt(3) >= MinGrowthAfterHold * third)
            return null;
        return new([(members[0].Peak, members[1].Carbon), .. members.Skip(2)]);
    }

    /// <summary>A numbering less each small peak that lies only roughly where a member is missing.</summary>
    public static Numbering WithoutStandIns(Numbering numbering, Technique technique)
    {
        var members = numbering.Members;
        double Size(int i) => LadderCandidates.Size(members[i].Peak);
        double Axis(int i) => technique.IsProgrammed() ? members[i].Peak.TimeMin : Math.Log(members[i].Peak.TimeMin);
        bool IsWeak(int i) => Size(i) < WeakShare * Math.Min(Size(i - 1), Size(i + 1));
        bool IsStandIn(int i)
        {
            if (i == 0 || i == members.Count - 1 || !IsWeak(i))
                return false;
            if ((i == 1 || i == members.Count - 2) && Size(i) < TraceShare * Math.Min(Size(i - 1), Size(i + 1)))
                return true;
            int[] near = [.. new[] { i - 2, i - 1, i + 1, i + 2 }.Where(j => j >= 0 && j < members.Count)];
            var expected = Interpolate
                .Polynomial(near.Select(j => (double)members[j].Carbon), near.Select(Axis))
                .Interpolate(members[i].Carbon);
            var perCarbon = (Axis(i + 1) - Axis(i - 1)) / (members[i + 1].Carbon - members[i - 1].Carbon);
            return Math.Abs(Axis(i) - expected) > WeakReach * perCarbon;
        }
        return numbering with { Members = [.. members.Where((_, i) => !IsStandIn(i))] };
    }

    /// <summary>A peak before a ladder that lies where one more member would; null if there is none.</summary>
    /// <param name="step">The carbons between members when none is missing.</param>
    public static Peak? Forerunner(Numbering numbering, IReadOnlyList<Peak> peaks, int step)
    {
        var first = numbering.Members[0].Peak;
        var spacing = step * numbering.SpacingAt(0);
        var continued = spacing * numbering.SpacingAt(0) / numbering.SpacingAt(1);
        // Towards a hold each spacing shrinks faster than the one after it.
        var shortest = Math.Min(continued, spacing) * Math.Pow(1 - ForerunnerReach, step);
        var longest = continued * (1 + ForerunnerReach);
        var size = LadderCandidates.Size(first);
        return peaks.LastOrDefault(peak =>
            first.TimeMin - peak.TimeMin >= shortest
            && first.TimeMin - peak.TimeMin <= longest
            && LadderCandidates.Size(peak) / size is >= ForerunnerShare and <= MaxForerunnerShare
        );
    }

    /// <summary>
    /// Whether a ladder's first member is so much smaller than one of the next two that it could be an impurity.
    /// </summary>
    public static bool StartsWeakly(Numbering numbering) =>
        LadderCandidates.Size(numbering.Members[0].Peak)
        < WeakStartShare * numbering.Members.Take(3).Max(member => LadderCandidates.Size(member.Peak));
}
