using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Electrophoresis;
using Retention.Science.Methods;

namespace Retention.Formats.Methods;

/// <summary>From a recording to the peaks and facts that evaluation needs.</summary>
public static class Measurer
{
    /// <summary>
    /// Integrates the method's channel, less the same channel of a blank run if there is one. A peak table stands as it
    /// is.
    /// </summary>
    /// <remarks>The peaks of a GC-MS run get their spectra.</remarks>
    /// <exception cref="InputException">The method is impossible, or does not fit the recording.</exception>
    public static Measurement Measure(Recording recording, Method method, Recording? blank = null) =>
        Measure(recording, method, blank, needsSpectra: () => true);

    /// <summary>Measures a run, and reads its spectra only if the caller or the method needs them.</summary>
    /// <remarks><paramref name="needsSpectra"/> is asked only of a run that has spectra.</remarks>
    /// <exception cref="InputException">The method is impossible, or does not fit the recording.</exception>
    public static Measurement Measure(Recording recording, Method method, Recording? blank, Func<bool> needsSpectra)
    {
        method.Validate();
        if (recording.PeakTable is not null)
            return MeasureTable(recording, method);
        if (blank?.PeakTable is not null)
            throw new InputException("The blank is a table of peaks, and only a trace can be subtracted.");
        var channel = ChannelChoice.Select(recording, method.Channel)!;
        var background = blank is null ? null : ChannelChoice.SelectBeside(blank, method.Channel);
        if (
            background is { Unit: { } unit }
            && channel.Unit is not null
            && !unit.Equals(channel.Unit, StringComparison.OrdinalIgnoreCase)
        )
            throw new InputException(
                $"The blank is in {unit} and the run in {channel.Unit}, so one cannot be taken from the other."
            );
        var voltage = method.Technique is Technique.Cze or Technique.Mekc ? Voltage(recording, channel) : null;
        var measured = SpectraMeasurer.AppliesTo(channel, method, needsSpectra)
            ? SpectraMeasurer.Measure(channel, method, background?.Trace)
            : Measurement.Of(channel.Trace, method, background?.Trace, voltage);
        if (ChannelChoice.WarningOfDefault(recording, method.Channel) is { } warning)
            measured = measured with { Warnings = [warning, .. measured.Warnings] };
        return Complete(measured, recording, channel);
    }

    private static Measurement MeasureTable(Recording recording, Method method)
    {
        if (recording.Parts.Count == 0)
            return Complete(Measurement.Of(recording.PeakTable!, method), recording, null);
        var part = ChannelChoice.Part(recording, method.Channel);
        var choice =
            $"The file holds {recording.Parts.Count} samples or sheets, and this is '{part.Sample}'. "
            + $"--channel picks among {ChannelChoice.List(recording)}.";
        return Complete(
            Measurement.Of(part.PeakTable!, method),
            part with
            {
                Warnings = [.. part.Warnings, choice],
            },
            null
        );
    }

    private static FileReading ReadingOf(Recording recording, Channel? channel)
    {
        var reading = channel?.Reading
            ?? recording.Reading
            ?? new() { Format = recording.Format, Kind = channel is null ? "peak table" : "trace" };
        List<string> assumptions = [.. reading.Assumptions];
        if (recording.TimeUnitAssumed)
            assumptions.Add("Nothing states the unit of time, so it was taken to be minutes.");
        if (channel is not null && recording.Channels.Count > 1)
            assumptions.Add($"Of the file's {recording.Channels.Count} channels, '{channel.Name}' was read.");
        return reading with { Assumptions = assumptions };
    }

    private static Measurement Complete(Measurement measured, Recording recording, Channel? channel) =>
        measured with
        {
            Facts = measured.Facts with
            {
                Channel = channel?.Name,
                Unit = channel?.Unit ?? recording.PeakUnit,
                Reading = ReadingOf(recording, channel),
                TimeUnitAssumed = recording.TimeUnitAssumed,
            },
            Warnings = [.. recording.Warnings, .. measured.Warnings],
        };

    private static VoltageProgramme? Voltage(Recording recording, Channel measured) =>
        recording
            .Channels.Where(channel =>
                channel.Injection == measured.Injection && "kV".Equals(channel.Unit, StringComparison.OrdinalIgnoreCase)
            )
            .Select(channel => VoltageProgramme.Read(channel.Trace))
            .FirstOrDefault();
}
