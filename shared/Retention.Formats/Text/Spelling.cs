using System.Text;
using Retention.Science;

namespace Retention.Formats.Text;

/// <summary>Names as they are kept, and as they are compared.</summary>
internal static class Spelling
{
    /// <summary>The text as it is kept: trimmed, with its accents composed, and null where it is blank.</summary>
    public static string? Tidy(this string? text) =>
        string.IsNullOrWhiteSpace(text) ? null : Accents.Compose(text.Trim());

    /// <summary>What counts in a heading or a keyword: its letters, digits and percent signs, in lower case.</summary>
    public static string Key(string text)
    {
        // Nearly every name that is asked for is a key already.
        if (!text.AsSpan().ContainsAnyExceptInRange('a', 'z'))
            return text;
        var key = new StringBuilder(text.Length);
        foreach (var c in text)
        {
            if (char.IsLetterOrDigit(c) || c == '%')
                key.Append(char.ToLowerInvariant(c));
        }
        return key.ToString();
    }
}
