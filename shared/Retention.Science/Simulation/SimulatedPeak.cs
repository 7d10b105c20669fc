using MathNet.Numerics;

namespace Retention.Science.Simulation;

/// <summary>A simulated peak: a Gaussian, with an exponential tail where one is given.</summary>
/// <param name="CentreMin">The Gaussian's centre, which is the apex when there is no tail.</param>
/// <param name="SigmaMin">The Gaussian's standard deviation.</param>
/// <param name="Area">The whole area, in the signal's unit times seconds.</param>
/// <param name="TailMin">The time constant of the tail.</param>
public sealed record SimulatedPeak(double CentreMin, double SigmaMin, double Area, double TailMin = 0)
{
    // Beyond these the signal is under a millionth of the height.
    internal double FromMin => CentreMin - 7 * SigmaMin;

    internal double ToMin => CentreMin + 7 * SigmaMin + 15 * TailMin;

    /// <summary>The peak's signal at a time.</summary>
    public double At(double timeMin)
    {
        var x = (timeMin - CentreMin) / SigmaMin;
        var ratio = SigmaMin / TailMin;
        // A tail this short only delays the Gaussian, and would overflow the exponential.
        if (ratio > 20)
            return Area / 60 * Math.Exp(-Math.Pow(x - 1 / ratio, 2) / 2) / (SigmaMin * Constants.Sqrt2Pi);
        return Area
            / 60
            / (2 * TailMin)
            * Math.Exp(ratio * (ratio / 2 - x))
            * SpecialFunctions.Erfc((ratio - x) / Constants.Sqrt2);
    }
}
