using System.CommandLine;
using System.Globalization;

namespace Retention.Cli.Terminal;

/// <summary>
/// An option that takes a date or time in ISO 8601, the one spelling in which day and month cannot be mistaken.
/// </summary>
internal sealed class Moment : Option<DateTimeOffset?>
{
    private static readonly string[] Spellings =
    [
        "yyyy-MM-dd",
        "yyyy-MM-dd'T'HH:mmK",
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd HH:mmK",
        "yyyy-MM-dd HH:mm:ss.FFFFFFFK",
    ];

    public Moment(string name, string description)
        : base(name)
    {
        Description = $"{description} UTC unless it has an offset.";
        HelpName = "YYYY-MM-DD[THH:MM]";
        CustomParser = argument =>
        {
            if (
                DateTimeOffset.TryParseExact(
                    argument.Tokens[0].Value,
                    Spellings,
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.AssumeUniversal,
                    out var time
                )
            )
                return time;
            argument.AddError(
                $"{name} takes a date or time such as 2026-03-01 or 2026-03-01T14:30+01:00, "
                    + $"not '{argument.Tokens[0].Value}'."
            );
            return null;
        };
    }

    /// <summary>A time as tables show it, in UTC.</summary>
    public static string? Format(DateTimeOffset? time) =>
        time?.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
}
