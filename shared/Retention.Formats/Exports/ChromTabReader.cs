using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Exports;

/// <summary>
/// Agilent's <c>CHROMTAB.CSV</c>: for each run two rows of facts, then a title and points for each signal.
/// </summary>
internal static class ChromTabReader
{
    public static bool Matches(string head) =>
        head.Split('\r', '\n').Any(line => IsRunHeading(Fields.Split(line, Fields.SeparatorAfter(line, "Path"))));

    public static Recording Read(ReadOnlyMemory<byte> text, string head)
    {
        var file = new Export(text, Fields.SeparatorAfter(head, "Path"));
        var channels = new List<Channel>();
        var injection = new Injection();
        bool EndsPoints(string line) => IsRunHeading(file.Cells) || IsTitle(file.Cells);

        file.Settings(_ => IsRunHeading(file.Cells));
        while (file.Line is not null)
        {
            var cells = file.Cells;
            var place = file.Place;
            file.Advance();
            if (IsRunHeading(cells) && file.Cells is var facts)
            {
                injection = Injection.Of(facts.ElementAtOrDefault(3), null, facts.ElementAtOrDefault(2));
                file.Advance();
                if (file.Line is null)
                    throw new InputException("the file is cut off: its last run has no signal.", place: place);
            }
            else if (cells is [var title] && file.Points(2, 1, EndsPoints) is { Count: > 0 } trace)
                channels.Add(new Channel(NameOf(title), null, trace) { Description = title, Injection = injection });
            else
                throw new InputException(
                    "a signal's title and its points are expected here, so the file is cut off or was edited.",
                    place: place
                );
            Limits.Check(channels.Count, Limits.Channels, "channels");
        }
        return file.ToRecording("agilent-csv", channels);
    }

    private static bool IsRunHeading(string[] cells) =>
        cells is [var path, var name, var date, ..]
        && $"{path},{name},{date}".Equals("Path,File,Date Acquired", StringComparison.OrdinalIgnoreCase);

    private static bool IsTitle(string[] cells) => cells is [var title] && title.AsSpan().ContainsAny(':', '\\', ' ');

    // "Signal: run.D\FID2B.ch" is FID2B, and "TIC: run.D\data.ms" is TIC.
    private static string NameOf(string title) =>
        title.EndsWith(".ch", StringComparison.OrdinalIgnoreCase)
            ? title[(title.AsSpan().LastIndexOfAny('\\', '/') + 1)..^3]
            : title.Split(':')[0];
}
