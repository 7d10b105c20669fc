using MathNet.Numerics;
using MathNet.Numerics.OdeSolvers;
using MathNet.Numerics.RootFinding;
using Retention.Science.Methods;
using Retention.Science.OvenModels;
using static Retention.Science.Tests.OvenModels.OvenCases;

namespace Retention.Science.Tests.OvenModels;

/// <summary>
/// The solver against closed forms, and against Runge-Kutta on equations that are written out again here.
/// </summary>
public class ElutionSolverTests
{
    private const double Atmosphere = 101_325;
    private const double GasConstant = 8.314462618;

    [Fact]
    public void The_hold_up_time_is_Poiseuilles()
    {
        var conditions = Ramp(5) with { LengthM = 29.8, Oven = Oven(40, 10) };

        Assert.Equal(82.6, new ElutionSolver(conditions, 250).HoldUpS, 0.05);
    }

    [Theory]
    [InlineData(250, 1)]
    [InlineData(500, 2)]
    public void At_the_characteristic_temperature_k_is_the_quotient_of_the_phase_ratios(double phaseRatio, double k)
    {
        var solver = new ElutionSolver(Ramp(5) with { Oven = Oven(120, 1) }, phaseRatio);

        Assert.Equal((1 + k) * solver.HoldUpS, solver.TimeS(new(393.15, 33, 80)), 1e-9);
    }

    [Fact]
    public void Cooling_by_theta_multiplies_k_by_e_and_the_enthalpy_is_the_slope_of_van_t_Hoff()
    {
        var compound = new RetentionParameters(400, 32, 90);

        var slope = (compound.LogRetention(400.01) - compound.LogRetention(399.99)) / 0.02;

        Assert.Equal(-1 / 32.0, slope, 1e-8);
        Assert.Equal(GasConstant * 400 * 400 * slope, compound.Enthalpy, 0.01);
        Assert.Equal(Math.Log(250), (-compound.Enthalpy / 400 + compound.Entropy(250)) / GasConstant, 1e-9);
    }

    [Fact]
    public void An_isothermal_peak_has_the_width_of_Golay_with_the_correction_of_Giddings()
    {
        var conditions = Ramp(5) with { Oven = Oven(100, 30) };
        var compound = new RetentionParameters(400, 32, 80);
        var k = Math.Exp(compound.LogRetention(373.15));
        var (inlet, _, viscosity) = Gas(conditions, 373.15);
        var velocityTimesPressure = Math.Pow(0.25e-3, 2) * inlet * inlet / (64 * viscosity * 30);
        var diffusionOverVelocity =
            GasProperties.Of(CarrierGas.Helium).DiffusionFactor(400) * Math.Pow(373.15, 1.75) / velocityTimesPressure;
        var golay =
            2 * diffusionOverVelocity
            + Math.Pow(0.25e-3, 2) * (1 + 6 * k + 11 * k * k) / (96 * (1 + k) * (1 + k)) / diffusionOverVelocity;

        var peak = new ElutionSolver(conditions, 250).Elute(compound);

        // Into a vacuum, the gas's expansion multiplies the plate height by 9/8.
        Assert.Equal(1, peak.SigmaS / (peak.TimeS * Math.Sqrt(9.0 / 8 * golay / 30)), 1e-9);
    }

    [Fact]
    public void A_ramp_gives_the_exponential_integral_where_the_hold_up_time_is_negligible()
    {
        // With ΔCp = 0, k = exp(a + b/T). For k ≫ 1 the integral of 1/k over T is e^-a T E₂(b/T).
        const double characteristic = 800;
        const double b = 6000;
        var conditions = Ramp(5) with
        {
            LengthM = 1,
            DiameterMm = 0.1,
            FilmUm = 0.1,
            Oven = Oven(40, 0, (0.01, 300, 0)),
        };
        static double Integral(double kelvin) =>
            Math.Exp(b / characteristic) * kelvin * SpecialFunctions.ExponentialIntegral(b / kelvin, 2);
        var peak = new ElutionSolver(conditions, 250).Elute(
            new(characteristic, characteristic * characteristic / b, 0)
        );
        var kelvinPerS = 0.01 / 60;
        // The hold-up time changes by under 1% over the few kelvin that the compound needs.
        var holdUp = GasFlow.At(conditions, (313.15 + peak.Kelvin) / 2).HoldUpS;

        var expected = Brent.FindRoot(
            kelvin => (Integral(kelvin) - Integral(313.15)) / (kelvinPerS * holdUp) - 1,
            313.15,
            570
        );

        Assert.InRange(expected, 315, 330);
        Assert.Equal(expected, peak.Kelvin, 0.01);
    }

    [Fact]
    public void Any_programme_gas_and_outlet_gives_the_time_of_Runge_Kutta()
    {
        var random = new Random(22);
        double Between(double low, double high) => low + (high - low) * random.NextDouble();
        for (var i = 0; i < 24; i++)
        {
            var conditions = new GcConditions
            {
                LengthM = Between(15, 60),
                DiameterMm = Between(0.15, 0.32),
                FilmUm = Between(0.1, 1),
                Carrier = new()
                {
                    Gas = (CarrierGas)(i % 3),
                    Outlet = (ColumnOutlet)(i % 2),
                    FlowMlMin = i % 4 < 2 ? Between(1, 2) : null,
                    InletKPa = i % 4 < 2 ? null : Between(80, 250),
                },
                Oven = Oven(
                    Between(35, 70),
                    Between(0, 3),
                    (Between(3, 30), Between(100, 180), Between(0, 2)),
                    (Between(3, 60), 300, 1)
                ),
            };
            var compound = new RetentionParameters(Between(330, 560), Between(26, 40), Between(50, 150));

            var time = new ElutionSolver(conditions, 250).TimeS(compound);

            Assert.Equal(1, time / RungeKuttaS(conditions, compound), 1e-4);
        }
    }

    [Fact]
    public void A_lag_delays_the_programme_even_where_it_is_negative()
    {
        var compound = new RetentionParameters(420, 33, 85);
        double TimeS(OvenProgramme oven, double lagS) =>
            new ElutionSolver(Ramp(5) with { Oven = oven }, 250, new(0, 0, 0, lagS)).TimeS(compound);

        Assert.Equal(TimeS(Oven(50, 0.5, (10, 200, 0)), 0), TimeS(Oven(50, 0, (10, 200, 0)), 30), 1e-6);
        Assert.Equal(TimeS(Oven(52.5, 0, (10, 200, 0)), 0), TimeS(Oven(50, 0, (10, 200, 0)), -15), 0.01);
    }

    private static (double Inlet, double Outlet, double Viscosity) Gas(GcConditions conditions, double kelvin)
    {
        var (atIcePoint, exponent, slope) = conditions.Carrier.Gas switch
        {
            CarrierGas.Helium => (18.63e-6, 0.6958, -0.0071),
            CarrierGas.Hydrogen => (8.382e-6, 0.6892, 0.005),
            _ => (16.62e-6, 0.7665, -0.0378),
        };
        var viscosity = atIcePoint * Math.Pow(kelvin / 273.15, exponent + slope * (kelvin / 273.15 - 1));
        var outlet = conditions.Carrier.Outlet == ColumnOutlet.Ambient ? Atmosphere : 0;
        if (conditions.Carrier.InletKPa is { } gauge)
            return (Atmosphere + 1000 * gauge, outlet, viscosity);
        var flow = conditions.Carrier.FlowMlMin!.Value / 6e7;
        var drop =
            256
            / Math.PI
            * viscosity
            * kelvin
            * conditions.LengthM
            * flow
            * Atmosphere
            / 298.15
            / Math.Pow(conditions.DiameterMm / 1000, 4);
        return (Math.Sqrt(outlet * outlet + drop), outlet, viscosity);
    }

    // dt/dx = (1 + k)/u(x, t), with x = L (1 - (1 - s)²) so that the steps are fine where the pressure falls steeply.
    private static double RungeKuttaS(GcConditions conditions, RetentionParameters compound)
    {
        var corners = conditions
            .Oven.Corners()
            .DistinctBy(corner => corner.TimeMin)
            .Append((TimeMin: 1e6, Celsius: 300))
            .ToList();
        var celsiusAt = Interpolate.Linear(
            corners.Select(corner => 60 * corner.TimeMin),
            corners.Select(corner => corner.Celsius)
        );
        double Slowness(double s, double timeS)
        {
            var kelvin = 273.15 + celsiusAt.Interpolate(timeS);
            var c = compound.HeatCapacity / GasConstant;
            var logK =
                (c + compound.CharacteristicK / compound.ThetaK) * (compound.CharacteristicK / kelvin - 1)
                + c * Math.Log(kelvin / compound.CharacteristicK);
            var k = Math.Exp(logK) * conditions.FilmUm / conditions.DiameterMm;
            var (inlet, outlet, viscosity) = Gas(conditions, kelvin);
            var drop = inlet * inlet - outlet * outlet;
            var pressure = Math.Sqrt(outlet * outlet + (1 - s) * (1 - s) * drop);
            var velocity =
                Math.Pow(conditions.DiameterMm / 1000, 2) * drop / (64 * viscosity * conditions.LengthM * pressure);
            return 2 * conditions.LengthM * (1 - s) * (1 + k) / velocity;
        }

        // A retained compound barely moves at first, so s = r⁶ makes those steps small too.
        return RungeKutta.FourthOrder(0, 0, 1, 4000, (r, timeS) =>
            6 * Math.Pow(r, 5) * Slowness(Math.Min(1, Math.Pow(r, 6)), timeS)
        )[^1];
    }
}
