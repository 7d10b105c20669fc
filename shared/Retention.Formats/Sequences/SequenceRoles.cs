using Retention.Formats.Text;
using Retention.Science.Sequences;

namespace Retention.Formats.Sequences;

/// <summary>The roles of injections, also in the words of the instruments' own sequence tables.</summary>
internal static class SequenceRoles
{
    /// <summary>Null for a word that is no role.</summary>
    public static InjectionRole? Parse(string text) =>
        Spelling.Key(text) switch
        {
            ""
            or "sample"
            or "samp"
            or "smp"
            or "unknown"
            or "unk"
            or "0unknown"
            or "analyte"
            or "injectsamples"
            or "probe" => InjectionRole.Sample,
            "standard"
            or "std"
            or "1standard"
            or "cal"
            or "calib"
            or "calibration"
            or "calibrant"
            or "calibrator"
            or "calstd"
            or "calibrationstandard"
            or "stdbracket"
            or "injectstandards" => InjectionRole.Standard,
            "ladder" => InjectionRole.Ladder,
            "suitability" or "systemsuitability" or "sst" => InjectionRole.Suitability,
            "control" or "ctrl" or "qc" or "qualitycontrol" or "checkstandard" or "controlsample" or "injectcontrols" =>
                InjectionRole.Control,
            "blank" or "blk" or "solvent" or "solventblank" or "doubleblank" or "matrixblank" => InjectionRole.Blank,
            _ => null,
        };
}
