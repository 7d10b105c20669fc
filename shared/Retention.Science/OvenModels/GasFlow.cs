using Retention.Science.Methods;

namespace Retention.Science.OvenModels;

/// <summary>
/// The laminar flow of a compressible gas through an open tube at one temperature (Poiseuille). Pressures are absolute.
/// </summary>
internal readonly record struct GasFlow(double InletPa, double OutletPa, double HoldUpS)
{
    public const double AtmospherePa = 101_325;

    // Flows are stated at 25 °C and 1 atm.
    private const double ReferenceK = 298.15;

    // An inlet cannot hold less than the air's pressure. The margin is for the weather and for a column's tolerances.
    private const double MinInletPa = 0.94 * AtmospherePa;

    // The high-pressure inlets on sale stop at 150 psi, or 1034 kPa, above the air's.
    private const double MaxInletPa = AtmospherePa + 1_100_000;

    /// <summary>The pressure averaged over the column's length.</summary>
    public double MeanPa => 2.0 / 3 * (Cube(InletPa) - Cube(OutletPa)) / (InletPa * InletPa - OutletPa * OutletPa);

    public static GasFlow At(GcConditions conditions, double kelvin)
    {
        var carrier = conditions.Carrier;
        var viscosity = GasProperties.Of(carrier.Gas).ViscosityPaS(kelvin);
        var length = conditions.LengthM;
        var diameterSquared = conditions.DiameterMm * conditions.DiameterMm * 1e-6;
        var outlet = carrier.Outlet == ColumnOutlet.Vacuum ? 0 : AtmospherePa;
        var inlet = AtmospherePa + 1000 * (carrier.InletKPa ?? 0);
        if (carrier.FlowMlMin is { } flowMlMin)
        {
            var flow = flowMlMin * 1e-6 / 60 * AtmospherePa * kelvin / ReferenceK;
            inlet = Math.Sqrt(
                outlet * outlet + 256 / Math.PI * viscosity * length * flow / (diameterSquared * diameterSquared)
            );
        }
        var drop = inlet * inlet - outlet * outlet;
        var holdUp =
            128.0 / 3 * viscosity * length * length / diameterSquared * (Cube(inlet) - Cube(outlet)) / (drop * drop);
        return new GasFlow(inlet, outlet, holdUp);
    }

    /// <summary>Refuses a flow or a pressure that no instrument could hold throughout the programme.</summary>
    public static void RequirePossible(GcConditions conditions)
    {
        var oven = conditions.Oven;
        var coldest = At(conditions, Temperature.FromCelsius(oven.StartC).Kelvin);
        var hottest = At(conditions, Temperature.FromCelsius(oven.FinalCelsius()).Kelvin);
        var flow = conditions.Carrier.FlowMlMin;
        var key = flow is null ? "carrier.inletKPa" : "carrier.flowMlMin";
        var given = flow is null ? $"{conditions.Carrier.InletKPa} kPa" : $"{flow} ml/min";
        Require.That(
            hottest.InletPa <= MaxInletPa,
            key,
            $"{given} is impossible: at {oven.FinalCelsius()} °C the inlet would stand "
                + $"{(hottest.InletPa - AtmospherePa) / 1000:0} kPa "
                + "above the air's pressure, and instruments stop near 1000. Check its unit and the column's sizes"
        );
        Require.That(
            coldest.InletPa >= MinInletPa,
            key,
            $"{given} is impossible: at {oven.StartC} °C the vacuum draws more through this column, "
                + "unless the inlet stands "
                + $"{(AtmospherePa - coldest.InletPa) / 1000:0} kPa below the air's pressure. Check the flow, "
                + "the outlet and the column's sizes"
        );
        Require.That(
            coldest.HoldUpS < 60 * OvenProgramme.MaxHoldMin,
            key,
            $"{given} is impossible: the gas would need over a day to pass the column"
        );
    }

    private static double Cube(double value) => value * value * value;
}
