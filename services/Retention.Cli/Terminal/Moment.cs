using System.CommandLine;
using System.Globalization;
using Retention.Contracts.Instruments;
using Retention.Formats;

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

    /// <param name="isAtSite">Whether the server reads a time with no offset in the site's zone.</param>
    public Moment(string name, string description, bool isAtSite = false)
        : base(name)
    {
        Description = $"{description} {(isAtSite ? "By the site's clock" : "UTC")} unless it has an offset.";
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

    /// <summary>A time by the clock of a site's zone, with its offset from UTC. A null zone gives UTC.</summary>
    public static string? Format(DateTimeOffset? time, string? zone) =>
        time is { } instant ? SiteClock.Format(SiteClock.ToZone(instant, zone)) : null;

    /// <summary>A file's own time, with what it stands for; as the file spells it if it cannot be read.</summary>
    public static string? Describe(DateTimeOffset? time, TimeBasis? basis, string? text)
    {
        if (time is not { } stated)
            return text;
        return basis switch
        {
            TimeBasis.LocalClock => $"{Format(stated)} (local time)",
            TimeBasis.LocalClockOrUtc => $"{Format(stated)} (local time or UTC)",
            _ => SiteClock.Format(stated),
        };
    }

    /// <summary>Whether the time was typed with no offset; null if it was not given.</summary>
    public bool? IsClockTime(ParseResult call)
    {
        if (call.GetResult(this)?.Tokens is not [var typed, ..])
            return null;
        var afterDate = typed.Value.AsSpan(Spellings[0].Length);
        return !afterDate.ContainsAny("Zz+-");
    }
}
