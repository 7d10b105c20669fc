using Retention.Science.Methods;

namespace Retention.Science.OvenModels;

/// <summary>
/// A carrier gas's viscosity (Blumberg 2010, as quoted by Leppert's simulator) and its terms in Fuller's equation.
/// </summary>
internal sealed record GasProperties(
    double IcePointViscosityPaS,
    double Exponent,
    double ExponentSlope,
    double MolarMass,
    double DiffusionVolume
)
{
    private static readonly GasProperties Helium = new(18.63e-6, 0.6958, -0.0071, 4.003, 2.67);
    private static readonly GasProperties Hydrogen = new(8.382e-6, 0.6892, 0.005, 2.016, 6.12);
    private static readonly GasProperties Nitrogen = new(16.62e-6, 0.7665, -0.0378, 28.01, 18.5);

    public static GasProperties Of(CarrierGas gas) =>
        gas switch
        {
            CarrierGas.Helium => Helium,
            CarrierGas.Hydrogen => Hydrogen,
            CarrierGas.Nitrogen => Nitrogen,
            _ => throw new ArgumentOutOfRangeException(nameof(gas)),
        };

    public double ViscosityPaS(double kelvin)
    {
        var relative = kelvin / RetentionParameters.IcePointK;
        return IcePointViscosityPaS * Math.Pow(relative, Exponent + ExponentSlope * (relative - 1));
    }

    /// <summary>D p / T^1.75 in SI units, by Fuller, for the n-alkane that is retained like a compound.</summary>
    public double DiffusionFactor(double characteristicK)
    {
        // An empirical fit of the alkanes' carbon number to their characteristic temperature.
        var carbons = 9 * Math.Exp((characteristicK - 371) / 183);
        var molarMass = 14.03 * carbons + 2;
        var volumes = Math.Cbrt(20.52 * carbons + 4.62) + Math.Cbrt(DiffusionVolume);
        return 1e-7 * GasFlow.AtmospherePa * Math.Sqrt(1 / molarMass + 1 / MolarMass) / (volumes * volumes);
    }
}
