using System.Globalization;
using Retention.Science;

namespace Retention.Formats.Methods;

/// <summary>Finds the channel that a method asks for.</summary>
public static class ChannelChoice
{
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
