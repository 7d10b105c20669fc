using Retention.Formats.Tables;
using Retention.Formats.Text;

namespace Retention.Formats.Exports;

/// <summary>
/// Empower's <c>.arw</c> export: the fields that the user chose, in two rows or two columns, then minutes and signal.
/// </summary>
internal static class WatersReader
{
    private static readonly string[] KnownFields =
    [
        "samplename",
        "channel",
        "channelname",
        "channeldescription",
        "channelid",
        "samplesetname",
        "instrumentmethodname",
        "acqmethodset",
        "dateacquired",
        "acquiredby",
        "systemname",
        "injection",
        "injectionid",
        "injectionvolume",
        "vial",
        "sampletype",
        "detunits",
    ];

    /// <summary>Fields alone could also head a table of peaks, so pairs of numbers must follow them.</summary>
    public static bool Matches(string head)
    {
        var file = new Export(System.Text.Encoding.UTF8.GetBytes(head), SeparatorOf(head));
        return ReadFields(file) is { Count: > 0 }
            && file.Cells is [var time, var signal]
            && Numbers.IsNumber(time)
            && Numbers.IsNumber(signal);
    }

    public static Recording Read(ReadOnlyMemory<byte> text, string head)
    {
        var file = new Export(text, SeparatorOf(head));
        var fields = ReadFields(file);
        string? Field(params string[] names) =>
            fields.Find(field => new TableColumn(0, field.Name).Is(names)).Value.Tidy();
        return file.ToRecording(
            "waters",
            [
                new Channel(
                    Field("channel", "channelname") ?? "Signal",
                    Field("detunits", "units"),
                    file.Points(2, 1, _ => false)
                )
                {
                    Description = Field("channeldescription"),
                    Injection = Injection.Of(Field("samplename"), Field("acquiredby"), Field("dateacquired")),
                },
            ]
        );
    }

    /// <summary>None where the rows above the points are not Empower's.</summary>
    private static List<(string Name, string Value)> ReadFields(Export file)
    {
        var rows = new List<string[]>();
        // A sample's name can be a number, so the second row is told by its quotation marks or its width.
        bool IsValues() => rows is [var only] && only.Any(IsKnown) && (only.Length != 2 || file.Line!.StartsWith('"'));
        for (
            ;
            file.Line is not null
                && rows.Count < TableLayout.HeadRows
                && (!file.AtNumber || IsValues() || file.Cells.Length > 2);
            file.Advance()
        )
            rows.Add(file.Cells);
        // Columns with headings of their own may state units, and are read as any delimited text is.
        if (
            rows.Count == 0
            || rows.Exists(row => row is [var first, ..] && new TableColumn(0, first).Is(Delimited.Headings.Time))
        )
            return [];
        if (
            rows is [var names, var values]
            && names.Any(IsKnown)
            && !(names.Length == 2 && values is [var second, ..] && IsKnown(second))
        )
            return names.Any(name => new TableColumn(0, name).Is(Delimited.Headings.Time))
                ? []
                : [.. names.Zip(values)];
        return rows.TrueForAll(row => row.Length is 1 or 2) && rows.Count(row => IsKnown(row[0])) > 1
            ? rows.ConvertAll(row => (row[0], row.ElementAtOrDefault(1) ?? ""))
            : [];
    }

    private static bool IsKnown(string name) => new TableColumn(0, name).Is(KnownFields);

    private static char SeparatorOf(string head)
    {
        if (head.Contains('\t'))
            return '\t';
        if (head.Contains(';'))
            return ';';
        return ',';
    }
}
