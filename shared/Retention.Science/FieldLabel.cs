using System.Text.RegularExpressions;

namespace Retention.Science;

/// <summary>The laboratory's words for the fields of JSON.</summary>
public static partial class FieldLabel
{
    // A field's name ends in its unit. Longer endings come first.
    private static readonly (string Ending, string Unit)[] Units =
    [
        ("KPerMin", "K/min"),
        ("Cm2PerS", "cm²/s"),
        ("MPaS", "mPa·s"),
        ("Percent", "%"),
        ("MlMin", "ml/min"),
        ("KPa", "kPa"),
        ("Mm", "mm"),
        ("Min", "min"),
        ("KV", "kV"),
        ("MM", "mmol/l"),
        ("Cm", "cm"),
        ("Um", "µm"),
        ("PerK", "per K"),
        ("C", "°C"),
        ("K", "K"),
    ];

    private static readonly Dictionary<string, string> Fields = new()
    {
        ["lengthM"] = "Length (m)",
        ["leastRSquared"] = "Least r²",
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
        ["basedOn"] = "Saved method",
    };

    /// <summary>
    /// A field or a path of fields as a label: <c>indexing.holdUpTimeMin</c> is "Indexing › Hold-up time (min)".
    /// </summary>
    public static string Of(string path) =>
        string.Join(
            " › ",
            path.Split('.').Where(key => key is not ("recipe" or "method" or "labels") || path == key).Select(Label)
        );

    /// <summary>A field with its value, within a line: <c>timeMin</c> and 7.3 give "time 7.3 min".</summary>
    public static string Beside(string key, string? value)
    {
        var (words, unit) = Split(key);
        return unit is null ? $"{words} {value}" : $"{words} {value} {unit}";
    }

    private static string Label(string key) =>
        Fields.GetValueOrDefault(key)
        ?? Split(key) switch
        {
            ([var first, .. var rest], var unit) => char.ToUpperInvariant(first)
                + rest
                + (unit is null ? "" : $" ({unit})"),
            _ => key,
        };

    private static (string Words, string? Unit) Split(string key)
    {
        var (ending, unit) = Array.Find(Units, pair => key.EndsWith(pair.Ending, StringComparison.Ordinal));
        var words = Hump().Replace(key[..^(ending?.Length ?? 0)], hump => " " + hump.Value.ToLowerInvariant());
        return (words.Replace("hold up", "hold-up").Replace("rsd", "RSD"), unit);
    }

    [GeneratedRegex("(?<=[a-z])[A-Z]")]
    private static partial Regex Hump();
}
