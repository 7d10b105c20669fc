using MathNet.Numerics.Statistics;
using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Signals;

namespace Retention.Science.Electrophoresis;

/// <summary>How the separating voltage came on.</summary>
/// <param name="VoltageKV">The steady, signed voltage.</param>
/// <param name="StartMin">When it starts to rise.</param>
/// <param name="RampMin">How long it takes to rise.</param>
public sealed record VoltageProgramme(double VoltageKV, double StartMin, double RampMin)
{
    // A monitor that never passes this shows only its own offset.
    private const double MinKV = 0.1;

    // A ramp is timed between these shares of the steady voltage, clear of noise at its foot and of rounding at its
    // top.
    private const double Low = 0.1;
    private const double High = 0.9;

    /// <summary>Reads a voltage channel in kV. Null where the voltage never comes on.</summary>
    public static VoltageProgramme? Read(Trace kilovolts)
    {
        var times = kilovolts.TimesMin.ToArray();
        var values = kilovolts.Signal.ToArray();
        var highest = values.Length == 0 ? 0 : values.Max(Math.Abs);
        if (highest < MinKV)
            return null;
        var steady = values.Where(value => Math.Abs(value) > highest / 2).Median();
        // An electrokinetic injection may come first, so the ramp is followed back from the plateau's middle.
        int[] plateau = [.. Enumerable.Range(0, values.Length).Where(i => values[i] / steady >= High)];
        if (plateau.Length == 0 || steady == 0)
            return null;
        double? Passes(double share)
        {
            var i = Array.FindLastIndex(values, plateau[plateau.Length / 2], value => value / steady < share);
            return i < 0
                ? null
                : times[i] + (times[i + 1] - times[i]) * (share * steady - values[i]) / (values[i + 1] - values[i]);
        }

        if (Passes(High) is not { } high)
            return new(steady, 0, 0);
        var ramp = Passes(Low) is { } low
            ? (high - low) / (High - Low)
            : (high - times[0]) / (High - values[0] / steady);
        return new(steady, Math.Max(0, high - High * ramp), ramp);
    }

    /// <summary>
    /// The time from which migration counts: the voltage's start plus half its ramp. Zero in chromatography.
    /// </summary>
    internal static double Origin(RunFacts facts, Method method) =>
        !method.Technique.IsElectrophoresis()
            ? 0
            : (method.Electrophoresis.VoltageStartMin ?? facts.VoltageStartMin ?? 0)
                + (method.Electrophoresis.VoltageRampMin ?? facts.VoltageRampMin ?? 0) / 2;
}
