using Retention.Science.Fitting;

namespace Retention.Science.Studies.Kinds;

/// <summary>I = A + B/T + C ln T (Ciążyńska-Halarewicz and Kowalska, eq. 2).</summary>
/// <param name="Fit">
/// Its terms are centred on the mean temperature, as 1/T and ln T are nearly collinear with a constant.
/// </param>
internal sealed record LogarithmicCurve(LinearFit Fit, double MeanK)
{
    public double B => Fit.Coefficients[1];

    public double C => Fit.Coefficients[2];

    public double A => Fit.At(TermsOfA);

    public double? AError => Fit.ErrorOf(TermsOfA);

    private double[] TermsOfA => [1, -1 / MeanK, -Math.Log(MeanK)];

    public static LogarithmicCurve? Of(double[] kelvin, double[] index)
    {
        var mean = kelvin.Average();
        return LinearFit.Solve([.. kelvin.Select(t => Terms(t, mean))], index) is { } fit ? new(fit, mean) : null;
    }

    public double At(double kelvin) => Fit.At(Terms(kelvin, MeanK));

    public double? ErrorAt(double kelvin) => Fit.ErrorOf(Terms(kelvin, MeanK));

    private static double[] Terms(double kelvin, double mean) => [1, 1 / kelvin - 1 / mean, Math.Log(kelvin / mean)];
}

/// <summary>
/// Antoine's I = a + b/(T + c). On straight data c is infinite, so it is fitted as I = p0 + p1 u/(1 + q u),
/// with u = T - Tmean and q = 1/(Tmean + c), which is then simply zero.
/// </summary>
/// <param name="Fit">Linearised at the best q: its third term is the model's derivative by q.</param>
internal sealed record AntoineCurve(LinearFit Fit, double MeanK, double Q)
{
    // The pole at T = -c may come this share of the way from infinity to the nearest point; closer, it only chases that
    // point.
    private const double NearestPole = 0.95;

    // Under this, q u is lost in the rounding of any measured index.
    private const double StraightQPerK = 1e-7;

    private double P1 => Fit.Coefficients[1];

    private double? Reciprocal => Math.Abs(Q) > StraightQPerK ? 1 / Q : null;

    public double? QError => Fit.Error(2) / Math.Abs(P1);

    public (double? Value, double? Error) A =>
        Reciprocal is { } w ? (Fit.Coefficients[0] + P1 * w, Fit.ErrorOf(1, w, -w * w)) : (null, null);

    public (double? Value, double? Error) B =>
        Reciprocal is { } w ? (-P1 * w * w, Fit.ErrorOf(0, -w * w, 2 * w * w * w)) : (null, null);

    public (double? Value, double? Error) C => Reciprocal is { } w ? (w - MeanK, QError * w * w) : (null, null);

    /// <summary>
    /// Null when the best curve has its pole at the edge of the data, as it does for an index that turns.
    /// </summary>
    public static AntoineCurve? Of(double[] kelvin, double[] index)
    {
        var mean = kelvin.Average();
        var lowest = NearestPole / (mean - kelvin.Max());
        var highest = NearestPole / (mean - kelvin.Min());
        var q = Scan.Least(Unexplained, lowest, highest);
        return
            q > lowest && q < highest && LinearFit.Solve([.. kelvin.Select(t => Terms(t - mean, q))], index) is { } fit
            ? new(fit, mean, q)
            : null;

        double Unexplained(double trial)
        {
            var bent = Array.ConvertAll(kelvin, t => (t - mean) / (1 + trial * (t - mean)));
            var (intercept, slope) = MathNet.Numerics.Fit.Line(bent, index);
            return bent.Zip(index, (x, y) => Math.Pow(y - intercept - slope * x, 2)).Sum();
        }
    }

    public double At(double kelvin) => Fit.At(Terms(kelvin - MeanK, Q));

    public double? ErrorAt(double kelvin) => Fit.ErrorOf(Terms(kelvin - MeanK, Q));

    // The third coefficient is p1 times a change of q.
    private static double[] Terms(double u, double q) => [1, u / (1 + q * u), -Math.Pow(u / (1 + q * u), 2)];
}
