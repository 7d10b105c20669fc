using System.Globalization;
using System.Text.RegularExpressions;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Science;
using Retention.Science.Indices;
using Retention.Science.Instruments;
using Retention.Science.Quantitation;
using Retention.Science.Signals;

namespace Retention.Gateway.Pages;

/// <summary>The laboratory's words for what the code calls otherwise.</summary>
internal static partial class Words
{
    public const string MobilityUnit = "10⁻⁵ cm²/(V·s)";

    // A field's name ends in its unit. Longer endings come first.
    private static readonly (string Ending, string Unit)[] Units =
    [
        ("KPerMin", "K/min"), ("Cm2PerS", "cm²/s"), ("MPaS", "mPa·s"), ("Percent", "%"), ("Min", "min"), ("KV", "kV"), ("MM", "mmol/l"),
        ("Cm", "cm"), ("Um", "µm"), ("PerK", "per K"), ("C", "°C"), ("K", "K"),
    ];

    private static readonly Dictionary<string, string> Fields = new()
    {
        ["cas"] = "CAS number",
        ["a"] = "A",
        ["b"] = "B",
        ["c"] = "C",
        ["acquiredAt"] = "Time of acquisition",
        ["isVoid"] = "Void",
        ["isDisabled"] = "Disabled",
        ["current"] = "Current revision",
        ["edits"] = "Manual changes",
        ["ladderRun"] = "Ladder",
    };

    // Messages are shared with the command line, and name its options.
    private static readonly Dictionary<string, string> Options = new()
    {
        ["first-carbon"] = "the first carbon number",
        ["anchor"] = "an anchor",
        ["hold-up"] = "the hold-up time",
        ["flow-window"] = "the flow window",
        ["micelle-time"] = "the micelle time",
        ["time-unit"] = "the time unit",
        ["capillary"] = "the capillary's lengths",
        ["voltage"] = "the voltage",
        ["channel"] = "the channel",
        ["technique"] = "the technique",
        ["repeatability"] = "the repeatability",
        ["temperature"] = "the temperature",
        ["phase"] = "the phase",
    };

    public static string Of(Enum choice) => choice switch
    {
        Technique.GcProgrammed => "GC, programmed",
        Technique.GcIsothermal => "GC, isothermal",
        Technique.LcGradient => "LC, gradient",
        Technique.LcIsocratic => "LC, isocratic",
        Technique.Cze => "Zone electrophoresis",
        Technique.Mekc => "MEKC",
        HomologousSeries.Alkanes => "n-Alkanes",
        RevisionCause.Submission => "First processing",
        RevisionCause.PeakName => "Peak named",
        RevisionCause.Calibration => "Ladder changed",
        RevisionCause.Revert => "Earlier settings restored",
        AlertKind.CalibrationExpired => "Ladder expired",
        AlertKind.Unsuitable => "Not suitable",
        AlertKind.Silence => "Silent",
        ChartSignal.NearWindow => "Nears the edge of its window",
        Weighting.InverseAmount => "1/x",
        Weighting.InverseSquare => "1/x²",
        TimeUnit.Min => "Minutes",
        TimeUnit.S => "Seconds",
        TimeUnit.Ms => "Milliseconds",
        RunStatus.Received => "Reading",
        RunStatus.Acquired => "Integrating",
        RunStatus.Integrated => "Indexing",
        _ => Capital(ResultJson.Spell(choice).Replace('-', ' ')),
    };

    public static string Flag(string flag) => flag.Replace('-', ' ').Replace("hold up", "hold-up");

    public static string Capital(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    public static string Actor(string actor) => actor.Split('/', 2) switch
    {
        ["service", "demo"] => "The demo",
        ["service", _] => "The platform",
        ["instrument", var name] => $"Instrument {name}",
        _ => actor,
    };

    /// <summary>A field or a path of fields as a label: <c>indexing.holdUpTimeMin</c> is "Indexing › Hold-up time (min)".</summary>
    public static string Field(string path) =>
        string.Join(" › ", path.Split('.').Where(key => key is not ("recipe" or "method" or "labels") || path == key).Select(Label));

    /// <summary>One side of a difference, in which an item of a list is spelt "name x, timeMin 7.3".</summary>
    public static string? Value(string? spelt) => spelt switch
    {
        null => null,
        "true" => "yes",
        "false" => "no",
        _ => Pair().Replace(Digest().Replace(spelt, ""), pair =>
        {
            var (words, unit) = Split(pair.Groups[1].Value);
            return $"{words} {Math.Round(double.Parse(pair.Groups[2].Value, CultureInfo.InvariantCulture), 4)} {unit}".TrimEnd();
        }) is var text && text.Split(' ', 2) is ["name" or "kind", var rest] ? rest : text,
    };

    /// <summary>A message that was written for the command line too.</summary>
    public static string Message(string text) =>
        Option().Replace(text.Replace("gc-programmed", "programmed GC").Replace("gc-isothermal", "isothermal GC"), option => Options.GetValueOrDefault(option.Groups[1].Value) ?? option.Value)
            .Replace("lc-gradient", "gradient LC").Replace("lc-isocratic", "isocratic LC")
            .Replace("use 'retention reprocess'", "open the run and choose Reprocess")
            .Replace(": retention site add NAME", " under Administration.");

    /// <summary>What a batch does, with its settings by their labels.</summary>
    public static string Change(string text) => Capital(Path().Replace(text, path => $"{Field(path.Value)}:"));

    public static string Name(Run run) => run.Labels.Sample ?? run.File.Name;

    private static string Label(string key)
    {
        var (words, unit) = Split(key);
        return Fields.GetValueOrDefault(key) ?? Capital(words) + (unit is null ? "" : $" ({unit})");
    }

    private static (string Words, string? Unit) Split(string key)
    {
        var (ending, unit) = Array.Find(Units, pair => key.EndsWith(pair.Ending, StringComparison.Ordinal));
        var words = Hump().Replace(key[..^(ending?.Length ?? 0)], hump => " " + hump.Value.ToLowerInvariant());
        return (words.Replace("hold up", "hold-up").Replace("rsd", "RSD"), unit);
    }

    [GeneratedRegex(@"(?<=^|, )([a-z]+(?:[A-Z][A-Za-z]*)) (-?[0-9]+(?:\.[0-9]+)?)(?=,|$)")]
    private static partial Regex Pair();

    [GeneratedRegex(", hash [0-9a-f]{64}")]
    private static partial Regex Digest();

    [GeneratedRegex(@"\b(?:conditions|column|integration|indexing|electrophoresis|identification|quantitation|suitability)\.[a-zA-Z.]+\b")]
    private static partial Regex Path();

    [GeneratedRegex("(?<=[a-z])[A-Z]")]
    private static partial Regex Hump();

    [GeneratedRegex(@"--([a-z-]+)(?: [A-Z][A-Z@]*\b)?")]
    private static partial Regex Option();
}
