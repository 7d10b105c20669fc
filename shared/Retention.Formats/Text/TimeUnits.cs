using Retention.Science.Signals;

namespace Retention.Formats.Text;

/// <summary>Units of time as files spell them.</summary>
internal static class TimeUnits
{
    public static TimeUnit? Parse(string unit) =>
        Spelling.Key(unit) switch
        {
            "min" or "mins" or "minute" or "minutes" or "minuten" => TimeUnit.Min,
            "s" or "sec" or "secs" or "second" or "seconds" or "sek" or "sekunden" => TimeUnit.S,
            "ms" or "msec" or "millisecond" or "milliseconds" => TimeUnit.Ms,
            _ => null,
        };

    public static double PerMinute(this TimeUnit unit) =>
        unit switch
        {
            TimeUnit.S => 60,
            TimeUnit.Ms => 60_000,
            _ => 1,
        };
}
