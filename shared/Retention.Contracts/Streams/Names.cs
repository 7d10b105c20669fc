using System.Globalization;
using System.Text;
using Retention.Science;

namespace Retention.Contracts.Streams;

/// <summary>The names that people give to instruments, sites, methods and the like.</summary>
public static class Names
{
    public const int LongestName = 64;

    /// <summary>
    /// The id of what is so named: the same in any letter case or spelling of accents, and safe in a URL. "GC/MS 1"
    /// gives <c>gc~2fms~201</c>. An id is its own id, so either may stand in a route.
    /// </summary>
    public static string IdOf(string name)
    {
        var id = new StringBuilder();
        foreach (var unit in Encoding.UTF8.GetBytes(Accents.Compose(name.Trim()).ToLowerInvariant()))
        {
            if (char.IsAsciiLetterOrDigit((char)unit) || "-_.~".Contains((char)unit))
                id.Append((char)unit);
            else
                id.Append(CultureInfo.InvariantCulture, $"~{unit:x2}");
        }
        return id.ToString();
    }

    /// <summary>Why a name cannot be used; null if it can.</summary>
    /// <param name="what">What it names, with its article: "An instrument".</param>
    public static Refusal? Check(string? name, string what) =>
        name is not null
        && name.Trim().Length <= LongestName
        && name.Any(char.IsLetterOrDigit)
        && !name.Any(char.IsControl)
            ? null
            : Refusal.Invalid(
                $"{what} needs a name of at most {LongestName} characters on one line, with a letter or digit in it."
            );
}
