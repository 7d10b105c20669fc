using MathNet.Numerics.Distributions;

namespace Retention.Science.Indices;

/// <summary>
/// Indices with their standard uncertainties, by first-order propagation (JCGM 100, section 5.1). Each independent
/// input is shifted a little and the whole calibration redone, so that correlations through an estimated marker are
/// counted.
/// </summary>
internal sealed class IndexCalculator
{
    // Inputs are shifted by this share of their uncertainty: small enough to be linear, large enough to outlast
    // rounding.
    private const double Nudge = 1e-2;

    // Scatter about the line counts as a misfit only when the members' timing would give it less often than this.
    private const double MisfitLevel = 0.01;

    private readonly Ladder ladder;
    private readonly Indexing settings;
    private readonly double origin;
    private readonly double[] times;
    private readonly double[] indices;
    private readonly MarkerTime? holdUp;
    private readonly MarkerTime? micelle;
    private readonly IndexModel model;
    private readonly IndexCurve curve;

    // The first of these belong to the members' times, in order.
    private readonly List<IndexCurve> shifted = [];
    private readonly IndexCurve? laterHoldUp;

    /// <summary>Calibrates on a ladder. Times count from the origin, which is zero except in electrophoresis.</summary>
    public IndexCalculator(Ladder ladder, Indexing settings, MarkerTime? holdUp, double origin)
    {
        this.ladder = ladder;
        this.settings = settings;
        this.holdUp = holdUp;
        this.origin = origin;
        times = [.. ladder.Members.Select(member => member.TimeMin - origin)];
        indices = [.. ladder.Members.Select(member => member.Index)];
        if (ladder.Technique == Technique.Mekc && settings.MicelleTimeMin is { } stated)
            micelle = new(stated, settings.MicelleUncertaintyMin ?? 0, MarkerSource.Stated);
        model = settings.Model ?? (ladder.Technique == Technique.Mekc ? IndexModel.Line : IndexModel.Bracket);
        CheckMarkers();

        curve = Build(times, indices);
        for (var i = 0; i < times.Length; i++)
            shifted.Add(Build(Shift(times, i, ladder.Members[i].TimeUncertaintyMin ?? 0), indices));
        var misfit = Misfit();
        for (var i = 0; i < times.Length && misfit > 0; i++)
            shifted.Add(Build(times, Shift(indices, i, misfit)));
        if (holdUp is { UncertaintyMin: > 0 })
            shifted.Add(laterHoldUp = Build(times, indices, holdUpShift: Nudge * holdUp.UncertaintyMin));
        if (micelle is { UncertaintyMin: > 0 })
            shifted.Add(Build(times, indices, micelleShift: Nudge * micelle.UncertaintyMin));
    }

    public Calibration Describe() =>
        new()
        {
            Model = model,
            Series = ladder.Series,
            HoldUpTimeMin = holdUp?.TimeMin ?? curve.HoldUp + origin,
            HoldUpUncertaintyMin = Spread(other => other.HoldUp - curve.HoldUp),
            HoldUpSource = holdUp?.Source ?? (curve.HoldUp is null ? null : MarkerSource.Estimated),
            MicelleTimeMin = micelle?.TimeMin ?? curve.Micelle + origin,
            MicelleUncertaintyMin = Spread(other => other.Micelle - curve.Micelle),
            MicelleSource = micelle?.Source ?? (curve.Micelle is null ? null : MarkerSource.Estimated),
            Slope = curve.Slope,
            Intercept = curve.Intercept,
            Members =
            [
                .. ladder.Members.Select(
                    (member, i) => member with { Residual = member.Residual ?? curve.Residual(i) }
                ),
            ],
        };

    /// <summary>The bare index at a time in the ladder's run; not finite where the scale has none.</summary>
    public double IndexAt(double timeMin) => curve.IndexAt(timeMin - origin);

    /// <summary>The index at a time in the ladder's run, or null where the scale has none.</summary>
    /// <param name="timeMin">The time.</param>
    /// <param name="uncertaintyMin">Its standard uncertainty.</param>
    /// <param name="member">
    /// The position of the member that this very peak is, whose error it then shares; else -1.
    /// </param>
    /// <param name="perHoldUp">
    /// How far the time itself moves with the ladder's hold-up time, where it was derived from that.
    /// </param>
    public (double Index, double? Uncertainty)? At(double timeMin, double uncertaintyMin, int member, double perHoldUp)
    {
        var time = timeMin - origin;
        var index = curve.IndexAt(time);
        if (!double.IsFinite(index) || index <= 0)
            return null;
        var moved = time + Nudge * uncertaintyMin;
        var sum = member < 0 ? Math.Pow(curve.IndexAt(moved) - index, 2) : 0;
        for (var i = 0; i < shifted.Count; i++)
        {
            var at =
                i == member ? moved
                : shifted[i] == laterHoldUp ? time + perHoldUp * Nudge * holdUp!.UncertaintyMin
                : time;
            var change = shifted[i].IndexAt(at) - index;
            sum += change * change;
        }
        var uncertainty = double.Hypot(Math.Sqrt(sum) / Nudge, curve.ExtrapolationUncertainty(time));
        return (index, double.IsFinite(uncertainty) ? uncertainty : null);
    }

    private static double[] Shift(double[] values, int position, double uncertainty)
    {
        double[] copy = [.. values];
        copy[position] += Nudge * uncertainty;
        return copy;
    }

    private double? Spread(Func<IndexCurve, double?> change) =>
        shifted.Sum(other => Math.Pow(change(other) ?? 0, 2)) is > 0 and var sum ? Math.Sqrt(sum) / Nudge : null;

    // The indices in onLine may be shifted by the members' misfit. That moves the line and the estimated markers, but
    // not a bracket, which always runs through the members' defined indices.
    private IndexCurve Build(double[] at, double[] onLine, double holdUpShift = 0, double micelleShift = 0)
    {
        var t0 = holdUp?.TimeMin - origin + holdUpShift;
        if (!ladder.Technique.IsProgrammed())
            t0 ??= MarkerEstimates.HoldUp(at, onLine);
        var tMc = micelle?.TimeMin - origin + micelleShift;
        if (ladder.Technique == Technique.Mekc)
            tMc ??= MarkerEstimates.Micelle(at, onLine, t0!.Value, settings.MicelleStopPercent);
        return new IndexCurve(ladder.Technique, model, at, model == IndexModel.Line ? onLine : indices, t0, tMc);
    }

    /// <summary>
    /// The members' standard deviation about the line, in index units, beyond what their timing explains.
    /// </summary>
    private double Misfit()
    {
        var estimated = (curve.HoldUp is not null && holdUp is null) || (curve.Micelle is not null && micelle is null);
        var freedom = times.Length - (estimated ? 3 : 2);
        if (freedom < 1 || (model == IndexModel.Bracket && !estimated))
            return 0;
        var observed = 0.0;
        var expected = 0.0;
        for (var i = 0; i < times.Length; i++)
        {
            var onLine = curve.OnLine(times[i]);
            observed += Math.Pow(onLine - indices[i], 2);
            for (var j = 0; j < times.Length; j++)
            {
                var time = times[i] + (i == j ? Nudge * ladder.Members[i].TimeUncertaintyMin ?? 0 : 0);
                expected += Math.Pow((shifted[j].OnLine(time) - onLine) / Nudge, 2);
            }
        }
        // One member's timing often dominates, so the sum is judged as having a single degree of freedom.
        var limit = Math.Pow(Normal.InvCDF(0, 1, 1 - MisfitLevel / 2), 2);
        return observed > limit * expected ? Math.Sqrt((observed - expected) / freedom) : 0;
    }

    private void CheckMarkers()
    {
        var first = ladder.Members[0];
        var last = ladder.Members[^1];
        if (ladder.Technique == Technique.Mekc && holdUp is null)
            throw new InputException(
                "MEKC needs the flow marker's time, which the homologues cannot give. Give --hold-up or --flow-window."
            );
        Markers.RequireAfter(holdUp, origin);
        if (holdUp?.TimeMin >= first.TimeMin)
            throw new InputException(
                $"The hold-up time, {holdUp.TimeMin:0.###} min, is not before C{first.Carbon} at "
                    + $"{first.TimeMin:0.###} min."
            );
        if (micelle?.TimeMin <= last.TimeMin)
            throw new InputException(
                $"The micelle time, {micelle.TimeMin:0.###} min, "
                    + $"is not after C{last.Carbon} at {last.TimeMin:0.###} min."
            );
    }
}
