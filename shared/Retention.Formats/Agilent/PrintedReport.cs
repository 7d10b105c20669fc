using System.Text.RegularExpressions;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Agilent;

/// <summary>
/// ChemStation's <c>Report.TXT</c>: tables of fixed width, whose columns a ruler marks below two lines of headings.
/// </summary>
internal static partial class PrintedReport
{
    // More than fit across a page.
    private const int MostColumns = 100;

    /// <summary>
    /// The first table of each signal. The signals' titles are added to <paramref name="titles"/>, by number.
    /// </summary>
    public static List<ReportedSignal> Read(ReadOnlyMemory<byte> content, Dictionary<int, string> titles)
    {
        var lines = new LineReader(TextDecoding.ToUtf8(content));
        var tables = new Dictionary<int, List<VendorPeak>>();
        var signal = 0;
        var headings = "";
        var units = "";
        while (lines.Next() is { } line)
        {
            Limits.Check(lines.Number, Limits.Rows, "rows");
            if (
                SignalTitle().Match(line) is { Success: true } title
                && int.TryParse(title.Groups[1].ValueSpan, out signal)
            )
                titles.TryAdd(signal, title.Groups[2].Value.Trim());
            else if (
                line.StartsWith("--", StringComparison.Ordinal) && line.AsSpan().Count('|') is > 0 and < MostColumns
            )
            {
                foreach (
                    var table in Peaks(lines, line, headings, units, signal).GroupBy(row => row.Signal, row => row.Peak)
                )
                    tables.TryAdd(table.Key, [.. table]);
            }
            headings = units;
            units = line;
        }
        return [.. titles.Select(title => new ReportedSignal(title.Value, tables.GetValueOrDefault(title.Key) ?? []))];
    }

    private static IEnumerable<(int Signal, VendorPeak Peak)> Peaks(
        LineReader lines,
        string ruler,
        string headings,
        string units,
        int signal
    )
    {
        List<int> starts = [0, .. ruler.Index().Where(mark => mark.Item == '|').Select(mark => mark.Index + 1)];
        string Cell(string line, int column) =>
            column < 0 || starts[column] >= line.Length
                ? ""
                : line[
                    starts[column]..(
                        column + 1 < starts.Count ? Math.Min(line.Length, starts[column + 1]) : line.Length
                    )
                ]
                    .Trim();
        int Column(string name) =>
            Enumerable
                .Range(0, starts.Count)
                .FirstOrDefault(i => Cell(headings, i) == name && Cell(units, i) != "%", -1);

        var time = Column("RetTime");
        var area = Column("Area");
        var height = Column("Height");
        var name = Column("Name");
        var source = Column("Sig");
        var areaUnit = Cell(units, area).Trim('[', ']').Tidy();
        while (
            time >= 0
            && (lines.Next() ?? throw new InputException("it is cut off within a table.", place: lines.Place))
                is var line
            && !string.IsNullOrWhiteSpace(line)
            && !line.StartsWith("Totals", StringComparison.Ordinal)
            && !line.StartsWith('=')
        )
        {
            Limits.Check(lines.Number, Limits.Rows, "rows");
            var size = Numbers.Printed(Cell(line, area));
            var top = Numbers.Printed(Cell(line, height));
            // Without a size, it is a compound that was expected and not found.
            if ((size ?? top ?? 0) == 0)
                continue;
            yield return (
                (int)(Numbers.Printed(Cell(line, source)) ?? signal),
                new VendorPeak(
                    Numbers.RequirePrinted(Cell(line, time), "a peak's time", lines.Place),
                    size,
                    top,
                    areaUnit
                )
                {
                    Name = Cell(line, name) is not "?" and var known ? known.Tidy() : null,
                }
            );
        }
    }

    [GeneratedRegex(@"^Signal ([0-9]{1,3}) ?: (.*)$")]
    private static partial Regex SignalTitle();
}
