using System.Globalization;
using NodaTime;
using NodaTime.TimeZones;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;

namespace Retention.Contracts.Instruments;

/// <summary>The instant that a clock reading stands for.</summary>
/// <param name="Doubt">One of <see cref="TimeDoubts"/>; null if the clock showed that time exactly once.</param>
public sealed record ClockReading(DateTimeOffset At, string? Doubt);

/// <summary>Converts between instants and a site's clock. A zone is an IANA name; null is none, and counts as UTC.</summary>
/// <remarks>The rules come with Noda Time, so every process has the same ones, whatever its operating system has.</remarks>
public static class SiteClock
{
    private const string Utc = "UTC";
    private const int LettersPerTypingError = 5;

    // Beyond these years a time is a slip, and converting it could leave the calendar.
    private const int FirstYear = 1900;
    private const int LastYear = 9000;

    /// <summary>The zones of places, for a person to choose from.</summary>
    public static IEnumerable<string> Zones =>
        TzdbDateTimeZoneSource
            .Default.ZoneLocations!.Select(place => place.ZoneId)
            .Append(Utc)
            .Order(StringComparer.Ordinal);

    /// <summary>A zone's name as IANA spells it.</summary>
    /// <remarks>Abbreviations are refused: EST, for one, has no summer time, which few who type it expect.</remarks>
    public static OperationResult<string> FindZone(string typed)
    {
        var wanted = typed.Trim().Replace(' ', '_');
        var zone = DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(id =>
            id.Equals(wanted, StringComparison.OrdinalIgnoreCase)
        );
        if (zone is not null && (zone == Utc || zone.Contains('/')))
            return zone;
        return Refusal.Invalid(
            $"'{typed}' is not a time zone. Give its IANA name, such as {Suggest(wanted) ?? "Europe/Zurich or America/New_York"}."
        );
    }

    /// <summary>The same instant, with the offset that the zone had then.</summary>
    public static DateTimeOffset ToZone(DateTimeOffset instant, string? zone)
    {
        if (RulesOf(zone, instant.Year) is not { } rules)
            return instant.ToUniversalTime();
        return instant.ToOffset(WholeMinutes(rules.GetUtcOffset(Instant.FromDateTimeOffset(instant))));
    }

    /// <summary>
    /// When the zone's clocks showed a time. One that came twice, or was skipped, gets the offset from before the change.
    /// </summary>
    public static ClockReading Read(DateTime clock, string? zone)
    {
        var offsets = OffsetsAt(clock, zone);
        var at = new DateTimeOffset(clock.Ticks, offsets[0]);
        if (offsets is not [var before, var after])
            return new(at, null);
        return new(at, before > after ? TimeDoubts.RepeatedHour : TimeDoubts.SkippedHour);
    }

    /// <summary>The offset of a clock time or, within a change of the clocks, those before and after it.</summary>
    public static TimeSpan[] OffsetsAt(DateTime clock, string? zone)
    {
        if (RulesOf(zone, clock.Year) is not { } rules)
            return [TimeSpan.Zero];
        var mapping = rules.MapLocal(LocalDateTime.FromDateTime(clock));
        var before = WholeMinutes(mapping.EarlyInterval.WallOffset);
        return mapping.Count == 1 ? [before] : [before, WholeMinutes(mapping.LateInterval.WallOffset)];
    }

    /// <summary>Refuses a typed clock time that the zone's clocks did not show exactly once.</summary>
    public static Refusal? CheckUnambiguous(DateTime clock, string? zone)
    {
        if (OffsetsAt(clock, zone) is not [var before, var after])
            return null;
        var time = clock.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
        return Refusal.Invalid(
            $"The clocks of {zone} {(before > after ? $"showed {time} twice" : $"skipped {time}")}. "
                + $"Give the time with its offset: {Format(before)} before the change, or {Format(after)} after it."
        );
    }

    /// <summary>Such as <c>2026-03-01 14:30:00 UTC+09:00</c>, by the time's own offset.</summary>
    public static string Format(DateTimeOffset time, bool withSeconds = true) =>
        time.ToString(withSeconds ? "yyyy-MM-dd HH:mm:ss" : "yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture)
        + (time.Offset == TimeSpan.Zero ? $" {Utc}" : $" {Utc}{Format(time.Offset)}");

    /// <summary>Such as <c>+09:00</c>.</summary>
    public static string Format(TimeSpan offset) =>
        (offset < TimeSpan.Zero ? "-" : "+") + offset.ToString(@"hh\:mm", CultureInfo.InvariantCulture);

    // The zone for a Windows name, such as tzutil prints, or for a city or a zone with a typing error.
    private static string? Suggest(string wanted)
    {
        var windows = TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.FirstOrDefault(pair =>
            pair.Key.Replace(' ', '_').Equals(wanted, StringComparison.OrdinalIgnoreCase)
        );
        if (windows.Value is { } mapped)
            return mapped;
        static string CityOf(string id) => id[(id.LastIndexOfAny(['/', '\\']) + 1)..].ToUpperInvariant();
        var city = CityOf(wanted);
        int Distance(string id) => Fastenshtein.Levenshtein.Distance(city, CityOf(id));
        var nearest = Zones.MinBy(Distance)!;
        return Distance(nearest) <= city.Length / LettersPerTypingError ? nearest : null;
    }

    private static DateTimeZone? RulesOf(string? zone, int year) =>
        zone is null || year is < FirstYear or > LastYear ? null : DateTimeZoneProviders.Tzdb.GetZoneOrNull(zone);

    // .NET's offsets have no seconds, which a few zones once had.
    private static TimeSpan WholeMinutes(Offset offset) =>
        TimeSpan.FromMinutes(offset.Seconds / NodaConstants.SecondsPerMinute);
}
