using System.Text;
using Retention.Formats.Text;

namespace Retention.Formats.Tables;

/// <summary>
/// A heading taken apart: <c>Area (FID) [pA*s]</c> is the name Area, the qualifier FID and the unit pA*s.
/// </summary>
/// <param name="Name">All that stands before the unit.</param>
/// <param name="Unit">
/// The last bracket, or a unit that ends the heading. The column's reader decides whether it is one.
/// </param>
internal sealed record HeadingParts(string Name, string? Unit)
{
    /// <summary>
    /// The words of the name in lower case. <c>%</c> and <c>#</c> are words, and a prime is the word <c>'</c>.
    /// </summary>
    public IReadOnlyList<string> Words => field ??= WordsOf(Name);

    public static HeadingParts Of(string heading)
    {
        heading = heading.Replace('（', '(').Replace('）', ')');
        if (heading is [.., ')' or ']'] && heading.LastIndexOf(heading[^1] == ')' ? '(' : '[') is >= 0 and var bracket)
            return new(heading[..bracket].Trim(), heading[(bracket + 1)..^1].Tidy());
        if (heading.IndexOf(" / ", StringComparison.Ordinal) is > 0 and var slash)
            return new(heading[..slash].Trim(), heading[(slash + 3)..].Trim());
        return WithCompoundUnit(heading) ?? WithTimeUnit(heading) ?? new(heading, null);
    }

    public static List<string> WordsOf(string text)
    {
        var spaced = new StringBuilder();
        for (var i = 0; i < text.Length; i++)
        {
            var c = text[i];
            // "PeakArea" has two words; "tR" and "mAU" have one.
            if (i > 1 && char.IsUpper(c) && char.IsLower(text[i - 1]) && char.IsLetter(text[i - 2]))
                spaced.Append(' ');
            if (c is '%' or '#')
                spaced.Append(' ').Append(c).Append(' ');
            else if (IsPrime(c))
                spaced.Append(" ' ");
            else
                spaced.Append(char.IsLetterOrDigit(c) ? char.ToLowerInvariant(c) : ' ');
        }
        return [.. spaced.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries)];
    }

    public static bool IsPrime(char c) => c is '\'' or '′' or '’' or '´' or 'ʹ' or '`';

    // As in "Area mAU*min" and "amount_mg/l".
    private static HeadingParts? WithCompoundUnit(string heading)
    {
        var gap = heading.AsSpan().LastIndexOfAny(' ', '_');
        if (gap <= 0 || !heading.AsSpan(gap).ContainsAny("*·•/") || !Units.IsKnown(heading[(gap + 1)..]))
            return null;
        return new(heading[..gap].TrimEnd(' ', ','), heading[(gap + 1)..]);
    }

    // As in time_min, RT sec, t/s and timeMin.
    private static HeadingParts? WithTimeUnit(string heading)
    {
        for (var i = heading.Length - 1; i > 0; i--)
        {
            var startsWord =
                !char.IsLetter(heading[i - 1]) || (char.IsLower(heading[i - 1]) && char.IsUpper(heading[i]));
            if (!startsWord)
                continue;
            if (TimeUnits.Parse(heading[i..]) is null)
                return null;
            return new(heading[..i].TrimEnd(' ', '_', '-', '/', ',', '.'), heading[i..]);
        }
        return null;
    }
}
