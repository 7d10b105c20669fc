using Retention.Contracts.Instruments;

namespace Retention.Cli.Watch;

/// <summary>
/// Compares a site's zone with this computer's, which is commonly the instrument's own. Nothing else can tell that a
/// zone is wrong while the times that it gives lie in the past.
/// </summary>
internal static class ZoneCheck
{
    /// <summary>Null if the two clocks show the same time now.</summary>
    /// <param name="zone">The site's; null if it has none.</param>
    public static string? WarningFor(string? zone)
    {
        var here = DateTimeOffset.Now;
        var there = SiteClock.ToZone(here, zone).Offset;
        if (there == here.Offset)
            return null;
        var site = zone is null ? "has no time zone, and counts as UTC" : $"is in {zone}, UTC{SiteClock.Format(there)}";
        return $"This computer is on UTC{SiteClock.Format(here.Offset)}, but the instrument's site {site}. "
            + "If the files hold this computer's clock, their times are misread. See 'retention site time-zone'.";
    }
}
