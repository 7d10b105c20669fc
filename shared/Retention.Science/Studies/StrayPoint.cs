using Retention.Science.Fitting;

namespace Retention.Science.Studies;

/// <summary>
/// Finds one point that lies far from the curve through the others, as a mistyped value does. It is the test of the
/// externally studentised residual, with Bonferroni's correction. The point stays in the fit: only a person drops it.
/// </summary>
internal static class StrayPoint
{
    private const double Chance = 0.001;

    // Precise points show the slightest departure from a model, so the miss must be this share of the others' range.
    private const double MinMissShare = 0.05;

    // A point at an end pulls the curve towards itself, so its neighbours can have the larger residuals.
    private const int MaxSuspects = 3;
    private const double MinSquaresShare = 0.1;

    /// <summary>A warning that names the point; null if there is none.</summary>
    /// <param name="curve">The fit to all points.</param>
    /// <param name="fit">Fits the same model to fewer points.</param>
    public static string? Warning(
        Sample sample,
        Func<double, double> curve,
        int parameters,
        Func<Sample, Func<double, double>> fit
    )
    {
        var count = sample.Y.Length;
        var freedom = count - parameters;
        if (freedom < 2)
            return null;
        var each = Squares(sample, curve);
        var squares = each.Sum();
        var suspects = Enumerable
            .Range(0, count)
            .Where(i => each[i] > MinSquaresShare * squares)
            .OrderByDescending(i => each[i])
            .Take(MaxSuspects);
        foreach (var suspect in suspects)
        {
            var others = Without(sample, suspect);
            if (TryFit(others, fit) is not { } without)
                continue;
            var miss = Math.Abs(sample.Y[suspect] - without(sample.X[suspect]));
            var remaining = Squares(others, without).Sum();
            if (!(miss > MinMissShare * (others.Y.Max() - others.Y.Min())) || !double.IsFinite(squares + remaining))
                continue;
            if (count * FitStatistics.ChanceOfGain(sample.Y, (squares, freedom), (remaining, freedom - 1)) >= Chance)
                continue;
            var place = sample.Observations[suspect].Source?.Place ?? $"point {suspect + 1}";
            return $"{place} lies far from the curve through the other points: check its values, or leave it out";
        }
        return null;
    }

    private static double[] Squares(Sample sample, Func<double, double> curve) =>
        [.. sample.X.Zip(sample.Y, (x, y) => Math.Pow(y - curve(x), 2))];

    private static Sample Without(Sample sample, int point) =>
        sample with
        {
            Observations = [.. sample.Observations.Where((_, i) => i != point)],
            X = [.. sample.X.Where((_, i) => i != point)],
            Y = [.. sample.Y.Where((_, i) => i != point)],
        };

    // A point without which there is no fit cannot be judged.
    private static Func<double, double>? TryFit(Sample sample, Func<Sample, Func<double, double>> fit)
    {
        try
        {
            return fit(sample);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
