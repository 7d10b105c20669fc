using Retention.Science.Analysis;
using Retention.Science.Indices;
using Retention.Science.Methods;

namespace Retention.Science.Electrophoresis;

/// <summary>
/// What follows from migration times (USP 727). Mobilities are in 1e-5 cm²/(V s), which is 1e-9 m²/(V s).
/// </summary>
internal static class Mobilities
{
    private const double ElementaryCharge = 1.602176634e-19;
    private const double Boltzmann = 1.380649e-23;
    private const double RoomCelsius = 25;

    // A power supply holds its setting to better than this.
    private const double VoltageTolerance = 0.02;

    public static Migration Apply(
        EvaluatedPeak[] peaks,
        RunFacts facts,
        Method method,
        MarkerTime? flow,
        double? micelleMin,
        List<string> warnings
    )
    {
        var settings = method.Electrophoresis;
        var origin = VoltageProgramme.Origin(facts, method);
        Markers.RequireAfter(flow, origin);
        var voltage = Voltage(facts, method, warnings);
        // l L/(V t), with V in volts and t in seconds: a mobility is this over the migration time in minutes.
        var constant = 1e5 * settings.DetectorLengthCm * settings.TotalLengthCm / (1000 * voltage * 60);
        var flowMobility = constant / (flow?.TimeMin - origin) ?? settings.FlowMobility;
        if (
            method.Technique == Technique.Cze
            && settings.Mode == ElectrophoresisMode.Zone
            && (constant is null || flowMobility is null)
        )
        {
            warnings.Add(
                constant is null
                    ? "Mobilities need the capillary's two lengths and the voltage: give --capillary and, "
                        + "unless the file has it, --voltage."
                    : "There is no flow marker, so mobilities are only apparent: give --hold-up or --flow-window."
            );
        }

        var marker = Markers.FlowPeak(peaks, flow);
        for (var i = 0; i < peaks.Length; i++)
        {
            var peak = peaks[i];
            var time = peaks[i].TimeMin - origin;
            if (time <= 0)
            {
                peaks[i] = peak.Flagged(ResultFlags.BeforeVoltage);
                continue;
            }
            // A marker in the same run drifts with the peak; a stated one does not.
            var drift =
                flow?.Source == MarkerSource.Measured ? 0 : time * (method.Indexing.RepeatabilityPercent ?? 0) / 100;
            var flowRate = flow is null ? 0 : flow.UncertaintyMin / Math.Pow(flow.TimeMin - origin, 2);
            var rate = double.Hypot(double.Hypot(peak.TimeUncertaintyMin ?? 0, drift) / (time * time), flowRate);
            peak = FromOrigin(peak, origin) with
            {
                // Focused zones and those of isotachophoresis all pass the detector at one speed, so their areas need
                // no correction.
                CorrectedArea = settings.Mode is ElectrophoresisMode.Zone or ElectrophoresisMode.Gel
                    ? peak.Area / (60 * time)
                    : null,
                ZoneLengthS =
                    settings.Mode == ElectrophoresisMode.Isotachophoresis ? 60 * (peak.EndMin - peak.StartMin) : null,
            };
            if (settings.Mode is ElectrophoresisMode.Zone or ElectrophoresisMode.Gel && constant is { } known)
            {
                peak = peak with
                {
                    ApparentMobility = known / time,
                    Mobility = known / time - flowMobility,
                    MobilityUncertainty = flowMobility is null ? null : Math.Abs(known) * rate,
                };
            }
            if (facts.IsFlowMarkerAmbiguous)
                peak = peak.Flagged(ResultFlags.AmbiguousMarker);
            peaks[i] = ReferenceEquals(peaks[i], marker)
                ? peak.Flagged(ResultFlags.FlowMarker)
                : WithIon(peak, method, voltage);
        }
        MarkerScale.Apply(peaks, settings, origin, warnings);
        return new Migration
        {
            VoltageKV = voltage,
            OriginMin = origin,
            FlowMarkerMin = flow?.TimeMin,
            FlowMobility = flowMobility,
            MicelleMobility = micelleMin > origin ? constant / (micelleMin - origin) - flowMobility : null,
            SizeUnit = settings.SizeUnit,
        };
    }

    // Vogel's equation, in mPa s: 1.00 at 20 °C and 0.89 at 25 °C.
    private static double WaterViscosity(double kelvin) => 0.02939 * Math.Exp(507.88 / (kelvin - 149.3));

    // Instruments record the voltage without its sign, so the method's comes first.
    private static double? Voltage(RunFacts facts, Method method, List<string> warnings)
    {
        if (
            method.Conditions.VoltageKV is { } stated
            && facts.VoltageKV is { } read
            && Math.Abs(Math.Abs(read / stated) - 1) > VoltageTolerance
        )
            warnings.Add($"The method's voltage, {stated:0.##} kV, is used, but the file records {read:0.##} kV.");
        return method.Conditions.VoltageKV ?? facts.VoltageKV;
    }

    // The integrator counts time from the trace's zero, and plates go with its square.
    private static EvaluatedPeak FromOrigin(EvaluatedPeak peak, double origin)
    {
        var factor = Math.Pow(1 - origin / peak.TimeMin, 2);
        return peak with
        {
            Plates = peak.Plates * factor,
            PlatesTangent = peak.PlatesTangent * factor,
            PlatesFoleyDorsey = peak.PlatesFoleyDorsey * factor,
            PlatesMoments =
                peak.CentroidMin > origin
                    ? peak.PlatesMoments * Math.Pow(1 - origin / peak.CentroidMin.Value, 2)
                    : null,
        };
    }

    // Stokes: mobility = q/(6 pi viscosity r). Einstein: D = mobility k T/q.
    // At the diffusion limit, N = apparent mobility V l/(2 D L).
    private static EvaluatedPeak WithIon(EvaluatedPeak peak, Method method, double? voltage)
    {
        var settings = method.Electrophoresis;
        var kelvin = Temperature.FromCelsius(method.Conditions.TemperatureC ?? RoomCelsius).Kelvin;
        var isFreeIon = method.Technique == Technique.Cze && settings.Mode == ElectrophoresisMode.Zone;
        double? mobility = isFreeIon && peak.Mobility is { } signed and not 0 ? 1e-9 * Math.Abs(signed) : null;
        var charge = settings.Charge * ElementaryCharge;
        var diffusion = settings.DiffusionCm2PerS * 1e-4 ?? mobility * Boltzmann * kelvin / charge;
        var radius =
            1e9 * charge / (6 * Math.PI * 1e-3 * (settings.ViscosityMPaS ?? WaterViscosity(kelvin)) * mobility);
        return peak with
        {
            HydratedRadiusNm = double.IsFinite(radius ?? 0) ? radius : null,
            DiffusionLimitPlates =
                1e-9
                * peak.ApparentMobility
                * 1000
                * voltage
                * settings.DetectorLengthCm
                / (2 * diffusion * settings.TotalLengthCm),
        };
    }
}
