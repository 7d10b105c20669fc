using Retention.Science.Indices;
using Retention.Science.Quantitation;
using Retention.Science.Signals;

namespace Retention.Science;

/// <summary>The laboratory's words for choices and flags, in pages and reports.</summary>
public static class ChoiceLabel
{
    /// <summary>A choice as a label: <c>gc-programmed</c> is "GC, programmed".</summary>
    public static string Of(Enum choice) =>
        choice switch
        {
            Technique.GcProgrammed => "GC, programmed",
            Technique.GcIsothermal => "GC, isothermal",
            Technique.LcGradient => "LC, gradient",
            Technique.LcIsocratic => "LC, isocratic",
            Technique.Cze => "Zone electrophoresis",
            Technique.Mekc => "MEKC",
            HomologousSeries.Alkanes => "n-Alkanes",
            Weighting.InverseAmount => "1/x",
            Weighting.InverseSquare => "1/x²",
            TimeUnit.Min => "Minutes",
            TimeUnit.S => "Seconds",
            TimeUnit.Ms => "Milliseconds",
            _ => $"{choice}"[0] + ResultJson.Spell(choice)[1..].Replace('-', ' '),
        };

    /// <summary>A flag within a line: <c>before-hold-up</c> is "before hold-up".</summary>
    public static string OfFlag(string flag) => flag.Replace('-', ' ').Replace("hold up", "hold-up");
}
