using System.Globalization;
using Retention.Formats.Scans;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Methods;

/// <summary>Finds the channel that a method asks for.</summary>
public static class ChannelChoice
{
    /// <summary>The channel with this position or name, or the trace of an ion such as <c>m/z 93</c>; null for a peak table.</summary>
    /// <exception cref="InputException">There is no such channel, or several have the name.</exception>
    public static Channel? Select(Recording recording, string? wanted)
    {
        if (recording.PeakTable is not null)
            return null;
        return IonChannels.MassOf(recording, wanted) is { } mass
            ? IonChannels.Extract(recording, mass)
            : recording.Channels[Pick(recording, wanted)];
    }

    /// <summary>As <see cref="Select"/>, for a blank or a ladder: its only channel serves whatever the sample's is called.</summary>
    /// <exception cref="InputException">There is no such channel, or several have the name.</exception>
    internal static Channel? SelectBeside(Recording recording, string? wanted) =>
        recording.Channels is [var only] && IonChannels.MassOf(recording, wanted) is null
            ? only
            : Select(recording, wanted);

    /// <summary>Says so where the first channel is taken, and is only one of several samples or wavelengths.</summary>
    /// <remarks>A stored run asks for position 0 where its submission asked for none, so the two count as the same.</remarks>
    internal static string? WarningOfDefault(Recording recording, string? wanted)
    {
        var channels = recording.Channels;
        if (wanted.Tidy() is not (null or "0") || channels is not [var first, _, ..])
            return null;
        if (channels.All(channel => channel.Name.EndsWith(" nm", StringComparison.Ordinal)))
            return $"The file holds {channels.Count} wavelengths, and the first, {first.Name}, was taken. Give --channel for another.";
        // The detectors of one folder spell the same injection in different ways.
        var injections =
            recording.Format == "agilent-d" ? 1 : channels.DistinctBy(channel => channel.Injection).Count();
        if (injections == 1)
            return null;
        return $"The file holds several samples, and the first, '{first.Injection.Sample ?? first.Name}', was taken. "
            + "Give --channel for another.";
    }

    /// <summary>One spelling for all ways to ask for a channel: its position, or for an ion's trace its name.</summary>
    /// <exception cref="InputException">There is no such channel, or several have the name.</exception>
    public static string Key(Recording recording, string? wanted) =>
        IonChannels.MassOf(recording, wanted) is { } mass
            ? IonChannels.Extract(recording, mass).Name
            : Pick(recording, wanted).ToString(CultureInfo.InvariantCulture);

    /// <summary>The channel in which to look for a ladder whose samples use <paramref name="wanted"/>; null for its first.</summary>
    /// <remarks>Homologues rarely have the ion that a sample is measured on, so an ion's trace takes the total ion current.</remarks>
    public static string? ForLadder(Recording ladder, string? wanted) =>
        ladder.Channels.Count == 1 || IonChannels.MassOf(ladder, wanted) is not null ? null : wanted;

    /// <summary>The position of the channel with this position or name; of the first where none is asked for. A peak table is 0.</summary>
    /// <exception cref="InputException">There is no such channel, or several have the name.</exception>
    public static int Pick(Recording recording, string? wanted)
    {
        var channels = recording.Channels;
        if (recording.PeakTable is not null)
            return 0;
        if (channels.Count == 0)
            throw new InputException("It holds neither a trace nor a table of peaks.");
        if (string.IsNullOrWhiteSpace(wanted))
            return 0;
        if (
            int.TryParse(wanted, CultureInfo.InvariantCulture, out var position)
            && position >= 0
            && position < channels.Count
        )
            return position;
        List<int> named =
        [
            .. Enumerable
                .Range(0, channels.Count)
                .Where(i => channels[i].Name.Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase)),
        ];
        if (named is [var only])
            return only;
        var list = string.Join(", ", channels.Select((channel, i) => $"{i} ({channel.Name})"));
        throw new InputException(
            named.Count == 0
                ? $"There is no channel '{wanted}'. Its channels are {list}."
                : $"Several channels are called '{wanted}', so give a position: {list}."
        );
    }
}
