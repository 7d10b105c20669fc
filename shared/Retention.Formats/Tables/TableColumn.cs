using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Signals;

namespace Retention.Formats.Tables;

/// <summary>A column, with its heading taken apart into a name and a unit.</summary>
public sealed class TableColumn
{
    private readonly string key;
    private readonly string nameKey;

    internal TableColumn(int index, string heading)
    {
        heading = Accents.Compose(heading);
        (Index, Heading) = (index, heading);
        (Name, Unit) = Split(heading.Replace('（', '(').Replace('）', ')'));
        (key, nameKey) = (Spelling.Key(heading), Spelling.Key(Name));
        TimeUnit = TimeUnits.Parse(Unit ?? Name);
    }

    /// <summary>The position, from 0.</summary>
    public int Index { get; }

    /// <summary>The heading as written; empty where there is none.</summary>
    public string Heading { get; }

    /// <summary>The heading without its unit.</summary>
    public string Name { get; }

    /// <summary>The unit in <c>Signal (mAU)</c>, <c>Signal [mAU]</c>, <c>Signal / mAU</c> or <c>time_min</c>.</summary>
    public string? Unit { get; }

    /// <summary>The unit, where it is one of time.</summary>
    public TimeUnit? TimeUnit { get; }

    /// <summary>Whether most of the filled cells are numbers.</summary>
    public bool IsNumeric { get; internal set; }

    internal char DecimalMark { get; set; } = '.';

    internal string Label => Heading.Length > 0 ? $"'{Heading}'" : $"column {Index + 1}";

    /// <summary>
    /// Whether the heading, with or without its unit, is one of the names. Only letters and digits count, in any case:
    /// <c>Temperature (°C)</c> is <c>temperature_c</c>, and also <c>temperature</c>.
    /// </summary>
    public bool Is(params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            if (Spelling.Key(name) is { Length: > 0 } wanted && (wanted == key || wanted == nameKey))
                return true;
        }
        return false;
    }

    internal bool IsExactly(string name) => key.Length > 0 && Spelling.Key(name) == key;

    private static (string Name, string? Unit) Split(string heading)
    {
        if (heading is [.., ')' or ']'] && heading.LastIndexOf(heading[^1] == ')' ? '(' : '[') is >= 0 and var bracket)
            return (heading[..bracket].Trim(), heading[(bracket + 1)..^1].Trim() is { Length: > 0 } unit ? unit : null);
        if (heading.IndexOf(" / ", StringComparison.Ordinal) is > 0 and var slash)
            return (heading[..slash].Trim(), heading[(slash + 3)..].Trim());
        // A last word is a unit only if it is one of time: time_min, RT sec, t/s, timeMin.
        for (var i = heading.Length - 1; i > 0; i--)
        {
            if (char.IsLetter(heading[i - 1]) && !(char.IsLower(heading[i - 1]) && char.IsUpper(heading[i])))
                continue;
            return TimeUnits.Parse(heading[i..]) is null
                ? (heading, null)
                : (heading[..i].TrimEnd(' ', '_', '-', '/', ',', '.'), heading[i..]);
        }
        return (heading, null);
    }
}
