using Retention.Science.Studies;

namespace Retention.Science.Tests.Studies;

/// <summary>Observations made from closed forms.</summary>
internal static class Made
{
    public const double R = 8.314462618;

    public static Observation Point(string compound, params (Quantity Quantity, double Value)[] values) =>
        new()
        {
            Labels = new Dictionary<string, string> { [Observation.CompoundLabel] = compound },
            Values = values.ToDictionary(value => value.Quantity.Name, value => value.Value),
        };

    public static List<Observation> Series(
        Quantity x,
        Quantity y,
        IEnumerable<double> at,
        Func<double, double> law,
        string compound = "x"
    ) => [.. at.Select(value => Point(compound, (x, value), (y, law(value))))];

    public static IEnumerable<double> Steps(double from, double step, int count) =>
        Enumerable.Range(0, count).Select(i => from + i * step);

    public static double VantHoff(double kelvin, double enthalpyKj, double entropy) =>
        Math.Exp(-1000 * enthalpyKj / (R * kelvin) + entropy / R);

    public static StudyFit Fitted(string kind, IEnumerable<Observation> observations, StudyOptions? options = null)
    {
        var result = StudyKind.Named(kind).Fit(observations, options);
        Assert.Empty(result.Refusals);
        return Assert.Single(result.Fits);
    }

    public static double Of(this StudyFit fit, string name) => Assert.NotNull(fit[name].Value);
}
