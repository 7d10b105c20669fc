using System.Text.RegularExpressions;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Science;
using Retention.Science.Instruments;

namespace Retention.Gateway.Pages;

/// <summary>Labels that pages show for enum values, flags and the command line's terms.</summary>
internal static partial class DisplayLabels
{
    public const string MobilityUnit = "10⁻⁵ cm²/(V·s)";

    // Messages are shared with the command line, and name its options and their values.
    private static readonly Dictionary<string, string> Terms = new()
    {
        ["--first-carbon"] = "the first carbon number",
        ["--last-carbon"] = "the last carbon number",
        ["--carbon-step"] = "the carbon step",
        ["--spiked"] = "the setting for a spiked ladder",
        ["--anchor"] = "an anchor",
        ["--hold-up"] = "the hold-up time",
        ["--flow-window"] = "the flow window",
        ["--micelle-time"] = "the micelle time",
        ["--time-unit"] = "the time unit",
        ["--capillary"] = "the capillary's lengths",
        ["--voltage"] = "the voltage",
        ["--channel"] = "the channel",
        ["--technique"] = "the technique",
        ["--repeatability"] = "the repeatability",
        ["--temperature"] = "the temperature",
        ["--phase"] = "the phase",
        ["gc-programmed"] = "programmed GC",
        ["gc-isothermal"] = "isothermal GC",
        ["lc-gradient"] = "gradient LC",
        ["lc-isocratic"] = "isocratic LC",
    };

    public static string Of(Enum choice) =>
        choice switch
        {
            RevisionCause.Submission => "First processing",
            RevisionCause.PeakName => "Peak named",
            RevisionCause.Calibration => "Ladder changed",
            RevisionCause.Revert => "Earlier settings restored",
            AlertKind.CalibrationExpired => "Ladder expired",
            AlertKind.Unsuitable => "Not suitable",
            AlertKind.Silence => "Silent",
            ChartSignal.NearWindow => "Nears the edge of its window",
            RunStatus.Received => "Reading",
            RunStatus.Acquired => "Integrating",
            RunStatus.Integrated => "Indexing",
            _ => ChoiceLabel.Of(choice),
        };

    public static string Flag(string flag) => ChoiceLabel.OfFlag(flag);

    public static string Capital(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>A message that was written for the command line too.</summary>
    public static string Message(string text) =>
        Term()
            .Replace(text, term => Terms.GetValueOrDefault(term.Groups[1].Value) ?? term.Value)
            .Replace("use 'retention reprocess'", "open the run and choose Reprocess")
            .Replace(": retention site add NAME", " under Administration.");

    /// <summary>What a batch does, with its settings by their labels.</summary>
    public static string Change(string text) => Capital(Path().Replace(text, path => $"{FieldLabel.Of(path.Value)}:"));

    public static string Name(Run run) => run.Labels.Sample ?? run.File.Name;

    /// <summary>A run's name in a revision: a signed one keeps the name that was signed.</summary>
    public static string Name(Run run, Revision? revision) => run.ContextOf(revision).Labels.Sample ?? run.File.Name;

    [GeneratedRegex(@"(?<=^|; )[a-z]+\.[a-zA-Z.]+(?= )")]
    private static partial Regex Path();

    // Matches whole words only, so that file names and quoted text are left as they are.
    [GeneratedRegex(@"(?<![^\s(])(--[a-z-]+|[gl]c-[a-z]+)(?: [A-Z][A-Z@]*\b)?(?=[.,;:)]*(?:\s|$))")]
    private static partial Regex Term();
}
