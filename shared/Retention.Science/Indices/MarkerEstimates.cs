using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using Retention.Science.Fitting;

namespace Retention.Science.Indices;

/// <summary>The hold-up and micelle times that the homologues imply when no marker was run.</summary>
internal static class MarkerEstimates
{
    // Far finer than any apex, so that differences between estimates from shifted times are meaningful.
    private const double Converged = 1e-12;
    private const int MaxSteps = 20_000;
    private const int MaxGaussNewtonSteps = 50;

    // Micelles that take this many times as long as the last homologue leave no trace in its spacing.
    private const double LatestMicelle = 100;

    /// <summary>
    /// The t0 that makes log(t - t0) linear in z: t = t0 + K exp(b z) by Gauss-Newton, with errors in proportion to t.
    /// </summary>
    public static double HoldUp(double[] times, double[] indices)
    {
        if (times.Length < 3)
            throw new InputException(
                "The hold-up time can be estimated only from three or more homologues. Give --hold-up."
            );
        return TryHoldUp(times, indices)
            ?? throw new InputException(
                "No hold-up time makes log(t - t0) linear in these homologues' carbon numbers. "
                    + "If the run was programmed, say so with --technique; otherwise give --hold-up."
            );
    }

    /// <summary>The same, from three or more homologues; null where no such time exists.</summary>
    public static double? TryHoldUp(double[] times, double[] indices)
    {
        var z = Array.ConvertAll(indices, index => (index - indices[0]) / 100);
        var weights = Array.ConvertAll(times, time => 1 / (time * time));
        double LogSpacing(int i) => Math.Log((times[i + 1] - times[i]) / (z[i + 1] - z[i]));
        var b = (LogSpacing(times.Length - 2) - LogSpacing(0)) / ((z[^1] + z[^2] - z[1]) / 2);
        for (var step = 0; step < MaxGaussNewtonSteps && b > 0; step++)
        {
            // The coefficients are t0, K, and K times the correction to b.
            var fit = LinearFit.Solve(
                [.. z.Select(c => new[] { 1, Math.Exp(b * c), c * Math.Exp(b * c) })],
                times,
                weights
            );
            if (fit is null)
                break;
            var holdUp = fit.Coefficients[0];
            var correction = fit.Coefficients[2] / fit.Coefficients[1];
            if (Math.Abs(correction) < Converged * 100)
            {
                if (holdUp > 0 && holdUp < times[0])
                    return holdUp;
                break;
            }
            b += Math.Clamp(correction, -b / 2, b / 2);
        }
        return null;
    }

    /// <summary>
    /// Bushey and Jorgenson's iteration: fit log k of all but the last homologue, predict the last one's k, and solve
    /// its equation for tMC. Without a stop its fixed point is solved for, which the iteration can take thousands of
    /// steps to reach.
    /// </summary>
    public static double Micelle(double[] times, double[] indices, double holdUp, double? stopPercent)
    {
        if (times.Length < 3)
            throw new InputException(
                "The micelle time can be estimated only from three or more homologues. Give --micelle-time."
            );
        var last = times[^1];
        double Next(double micelle)
        {
            var logs = Array.ConvertAll(times[..^1], time => Math.Log10(RetentionFactors.At(time, holdUp, micelle)));
            var (intercept, slope) = Fit.Line(indices[..^1], logs);
            return last / (1 - (last - holdUp) / (holdUp * Math.Pow(10, intercept + slope * indices[^1])));
        }

        // Reciprocal times stay finite where a step overshoots infinity.
        if (
            !Brent.TryFindRoot(
                rate => 1 / Next(1 / rate) - rate,
                1 / (LatestMicelle * last),
                1 / last,
                Converged,
                200,
                out var root
            )
        )
            throw new InputException(
                "The homologues do not crowd towards a micelle time. Check their carbon numbers, "
                    + "or give --micelle-time."
            );
        if (stopPercent is null)
            return 1 / root;
        var before = last;
        var now = Next(last);
        for (var step = 0; step < MaxSteps && Math.Abs(now / before - 1) * 100 >= stopPercent; step++)
            (before, now) = (now, Next(now));
        return now;
    }
}
