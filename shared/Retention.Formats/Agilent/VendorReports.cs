using System.Text.RegularExpressions;
using Retention.Formats.Archives;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Agilent;

/// <summary>A report's peaks for one signal, under a title such as <c>FID1 A, Front Signal</c>.</summary>
internal sealed record ReportedSignal(string? Title, List<VendorPeak> Peaks);

/// <summary>
/// ChemStation's own peak tables, from <c>Result.xml</c>, <c>REPORTnn.CSV</c> or <c>Report.TXT</c>: the most digits
/// first.
/// </summary>
internal static partial class VendorReports
{
    public static bool IsReport(string name) => ReportName().IsMatch(Gzip.PlainName(name));

    /// <summary>
    /// Gives each channel its peaks. A report that cannot be read costs only a warning, since the traces do not depend
    /// on it.
    /// </summary>
    public static List<Channel> Attach(List<Channel> channels, IReadOnlyList<SourceFile> beside, List<string> warnings)
    {
        var titles = new Dictionary<int, string>();
        var printed = Read("report.txt", file => PrintedReport.Read(file.Content, titles));
        Read("report00.csv", file => ReadTitles(file, titles));
        List<ReportedSignal>[] reports =
        [
            Read("result.xml", FromXml),
            Read(null, file => FromCsv(file, titles)),
            printed,
        ];
        var isAlone = channels is [{ Scans: null }] && !beside.Any(file => DataFolder.IsSignal(file.Name));
        var found = channels.ConvertAll(channel =>
            reports.Select(report => Find(report, channel, isAlone)).FirstOrDefault(peaks => peaks?.Count > 0) ?? []
        );
        Limits.Check(found.Sum(peaks => (long)peaks.Count), Limits.Rows, "peaks");
        return
        [
            .. channels.Zip(found, (channel, peaks) =>
                channel with
                {
                    VendorPeaks = channel.Unit is null
                        ? peaks
                        : peaks.ConvertAll(peak => peak with { AreaUnit = $"{channel.Unit}*s" }),
                }
            ),
        ];

        List<ReportedSignal> Read(string? name, Func<SourceFile, List<ReportedSignal>> read)
        {
            var signals = new List<ReportedSignal>();
            foreach (
                var file in beside.Where(file =>
                    name is null
                        ? NumberOf(file) > 0
                        : Gzip.PlainName(file.Name).EndsWith(name, StringComparison.OrdinalIgnoreCase)
                )
            )
            {
                try
                {
                    var plain = file.Unpacked();
                    var inFile = read(plain);
                    TextDecoding.WarnOfGuess(
                        plain.Content.Span,
                        inFile.SelectMany(signal => signal.Peaks, (_, peak) => peak.Name),
                        warnings
                    );
                    signals.AddRange(inFile);
                }
                catch (InputException refusal)
                {
                    warnings.Add($"The vendor's report was left out. {refusal.In(file.Name).Message}");
                }
            }
            return signals;
        }
    }

    private static List<VendorPeak>? Find(List<ReportedSignal> report, Channel channel, bool isAlone)
    {
        var name = Detector(channel.Name);
        if (
            report.Find(signal =>
                signal.Title is { } title && (Detector(title) == name || title == channel.Description)
            ) is
            { } named
        )
            return named.Peaks;
        // With a name missing on either side, only a lone signal and a lone table can be paired.
        return isAlone && report is [var only] && (only.Title is null || !ChReader.IsSignalName(name))
            ? only.Peaks
            : null;
    }

    private static string Detector(string title) => Spelling.Key(title.Split(',')[0]);

    private static int NumberOf(SourceFile file) =>
        (int)(Numbers.Printed(ReportName().Match(Gzip.PlainName(file.Name)).Groups["number"].ValueSpan) ?? 0);

    private static List<ReportedSignal> FromXml(SourceFile file)
    {
        var records = XmlRecord.Read(file.Content, "Signal", "IntegrationResults", "Peak");
        var peaks = records.Where(record => record.Kind == "IntegrationResults").ToLookup(record => record.Parent);
        var names = records
            .Where(record => record.Kind == "Peak" && record["Name"] is not null)
            .ToLookup(
                record => (record["SignalDesc"], record["MeasRetTime"] ?? record["RetTime"]),
                record => record["Name"]
            );
        return
        [
            .. records
                .Where(record => record.Kind == "Signal")
                .Select(signal => new ReportedSignal(
                    signal["Description"],
                    [
                        .. peaks[signal]
                            .Select(peak => new VendorPeak(
                                Numbers.RequirePrinted(peak["RetTime"], "a peak's time", "RetTime"),
                                Numbers.Printed(peak["Area"]),
                                Numbers.Printed(peak["Height"]),
                                null
                            )
                            {
                                Name = names[(signal["Description"], peak["RetTime"])].FirstOrDefault(),
                            }),
                    ]
                )),
        ];
    }

    private static List<ReportedSignal> FromCsv(SourceFile file, Dictionary<int, string> titles) =>
        ReportTable.TryReadPeaks(file.Content) is { } peaks
            ? [new(titles.GetValueOrDefault(NumberOf(file)), peaks)]
            : [];

    private static List<ReportedSignal> ReadTitles(SourceFile file, Dictionary<int, string> titles)
    {
        foreach (var row in ReportTable.Rows(file.Content))
        {
            if (
                row is [var key, var title, ..]
                && key.Split(' ') is ["Signal", var digits]
                && int.TryParse(digits, out var number)
            )
                titles.TryAdd(number, title);
        }
        return [];
    }

    // A method can put a prefix of the user's choice before a report's name.
    [GeneratedRegex(@"(^result\.xml|report\.txt|report(?<number>[0-9]{2})\.csv)$", RegexOptions.IgnoreCase)]
    private static partial Regex ReportName();
}
