using System.Globalization;
using Retention.Formats.Scans;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Methods;

namespace Retention.Formats.Methods;

/// <summary>Finds the channel that a method asks for.</summary>
public static class ChannelChoice
{
    // A targeted method has thousands, which no message should list.
    private const int MaxListed = 30;

    // Some twenty thousand peaks. Larger files are traces, which are not worth reading twice.
    private const int MaxBytesOfTables = 1 << 20;

    // The names and units, as keys, of what a pump, an oven or a power supply records.
    private static readonly string[] LogWords =
        "pressure druck bar psi mpa kpa flow mlmin temperature temp temperatur gradient %b kv".Split(' ');

    /// <summary>
    /// The channel with this position or name, or the trace of an ion such as <c>m/z 93</c>; null for a peak table.
    /// </summary>
    /// <exception cref="InputException">There is no such channel, or several have the name.</exception>
    public static Channel? Select(Recording recording, string? wanted)
    {
        if (recording.PeakTable is not null)
            return null;
        return IonChannels.MassOf(recording, wanted) is { } mass
            ? IonChannels.Extract(recording, mass)
            : recording.Channels[Pick(recording, wanted)];
    }

    /// <summary>
    /// As <see cref="Select"/>, for a blank or a ladder: its only channel serves whatever the sample's is called.
    /// </summary>
    /// <exception cref="InputException">There is no such channel, or several have the name.</exception>
    internal static Channel? SelectBeside(Recording recording, string? wanted) =>
        recording.Channels is [var only] && IonChannels.MassOf(recording, wanted) is null
            ? only
            : Select(recording, wanted);

    /// <summary>
    /// Says so where the first channel is taken, and is one of several samples or wavelengths, or an instrument's log.
    /// </summary>
    /// <remarks>
    /// A stored run asks for position 0 where its submission asked for none, so the two count as the same.
    /// </remarks>
    internal static string? WarningOfDefault(Recording recording, string? wanted)
    {
        var channels = recording.Channels;
        if (wanted.Tidy() is not (null or "0") || channels is not [var first, _, ..])
            return null;
        if (channels.All(channel => channel.Name.EndsWith(" nm", StringComparison.Ordinal)))
            return $"The file holds {channels.Count} wavelengths, and the first, {first.Name}, was taken. "
                + "Give --channel for another.";
        if (IsInstrumentLog(first) && channels.FirstOrDefault(channel => !IsInstrumentLog(channel)) is { } detector)
            return $"The first channel, '{first.Name}', was taken, but it is no detector's signal. "
                + $"Give --channel for another, such as '{detector.Name}'.";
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

    /// <summary>
    /// The channel in which to look for a ladder whose samples use <paramref name="wanted"/>; null for its first.
    /// </summary>
    /// <remarks>
    /// Homologues rarely have the ion that a sample is measured on, so an ion's trace takes the total ion current.
    /// </remarks>
    public static string? ForLadder(Recording ladder, string? wanted) =>
        ladder.Channels.Count == 1 || IonChannels.MassOf(ladder, wanted) is not null ? null : wanted;

    /// <summary>
    /// The position of the channel with this position or name; of the first where none is asked for. Several tables of
    /// peaks in one file count as its channels, and a single one is 0.
    /// </summary>
    /// <exception cref="InputException">There is no such channel, or several have the name.</exception>
    public static int Pick(Recording recording, string? wanted)
    {
        if (recording is { PeakTable: not null, Parts.Count: 0 })
            return 0;
        var names = Names(recording);
        if (names.Count == 0)
            throw new InputException("It holds neither a trace nor a table of peaks.");
        if (string.IsNullOrWhiteSpace(wanted))
            return 0;
        if (
            int.TryParse(wanted, CultureInfo.InvariantCulture, out var position)
            && position >= 0
            && position < names.Count
        )
            return position;
        var named = Enumerable
            .Range(0, names.Count)
            .Where(i => names[i].Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase))
            .ToList();
        if (named is [var only])
            return only;
        throw new InputException(
            named.Count == 0
                ? $"There is no channel '{wanted}'. Its channels are {List(recording)}."
                : $"Several channels are called '{wanted}', so give a position: {List(recording)}."
        );
    }

    /// <summary>
    /// The one that is asked for among a file's several tables of peaks; any other recording as it is.
    /// </summary>
    /// <exception cref="InputException">There is no such table, or several have the name.</exception>
    public static Recording Part(Recording recording, string? wanted) =>
        recording.Parts.Count == 0 ? recording : recording.Parts[Pick(recording, wanted)];

    /// <summary>
    /// The method for each run that a file gives: one for each of its tables of peaks, unless the method picks one.
    /// </summary>
    /// <remarks>
    /// A file that is large or cannot be read counts as one run, whose own processing says what it holds.
    /// </remarks>
    public static IReadOnlyList<Method> ForEachPart(SourceFile file, Method method)
    {
        if (method.Channel is not null || file.Content.Length > MaxBytesOfTables)
            return [method];
        try
        {
            var later = Enumerable.Range(0, Recording.ReadWith(file, method).Parts.Count).Skip(1);
            return [method, .. later.Select(position => method with { Channel = $"{position}" })];
        }
        catch (InputException)
        {
            return [method];
        }
    }

    internal static string List(Recording recording)
    {
        var names = Names(recording);
        var listed = string.Join(", ", names.Take(MaxListed).Select((name, i) => $"{i} ({name})"));
        return names.Count > MaxListed ? $"{listed} and {names.Count - MaxListed} more" : listed;
    }

    private static bool IsInstrumentLog(Channel channel) =>
        LogWords.Contains(Spelling.Key(channel.Unit ?? "")) || LogWords.Contains(Spelling.Key(channel.Name));

    private static List<string> Names(Recording recording) =>
        [.. recording.Channels.Select(channel => channel.Name), .. recording.Parts.Select(part => part.Sample ?? "")];
}
