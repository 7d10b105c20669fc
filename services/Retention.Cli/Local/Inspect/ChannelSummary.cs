using Retention.Formats;

namespace Retention.Cli.Local.Inspect;

/// <summary>A channel as <c>inspect</c> prints it.</summary>
internal sealed record ChannelSummary(
    int Position,
    string Name,
    string? Description,
    string? Unit,
    int Points,
    double FirstTimeMin,
    double LastTimeMin,
    double SignalMin,
    double SignalMax,
    double TimeOfMaxMin,
    string? Sample,
    string? Operator,
    DateTimeOffset? AcquiredAt,
    TimeBasis? TimeBasis,
    string? AcquiredText,
    IReadOnlyList<VendorPeak> VendorPeaks
)
{
    public static ChannelSummary Of(Channel channel, int position)
    {
        var times = channel.Trace.TimesMin.Span;
        var signal = channel.Trace.Signal.Span;
        var lowest = 0;
        var highest = 0;
        for (var i = 1; i < signal.Length; i++)
        {
            lowest = signal[i] < signal[lowest] ? i : lowest;
            highest = signal[i] > signal[highest] ? i : highest;
        }
        var injection = channel.Injection;
        return new(
            position,
            channel.Name,
            channel.Description,
            channel.Unit,
            signal.Length,
            times[0],
            times[^1],
            signal[lowest],
            signal[highest],
            times[highest],
            injection.Sample,
            injection.Operator,
            injection.AcquiredAt,
            injection.TimeBasis,
            injection.AcquiredText,
            channel.VendorPeaks
        );
    }
}
