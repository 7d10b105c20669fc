using System.IO.Compression;
using System.Text;
using static System.BitConverter;
using static Retention.Formats.Tests.Samples.Made;

namespace Retention.Formats.Tests.Samples;

/// <summary>Small files in the formats that belong to no vendor.</summary>
internal static class OpenFiles
{
    private const string Stamp = "20210227171807+0000";

    public static byte[] Andi(int points, string retentionUnit = "seconds") =>
        NetCdf(
            interleaved: false,
            [
                ("sample_name", "mix 1"),
                ("operator_name", "analyst"),
                ("injection_date_time_stamp", Stamp),
                ("detector_unit", "mV"),
                ("retention_unit", retentionUnit),
            ],
            ("actual_sampling_interval", 1, _ => StepMs / 1000),
            ("peak_retention_time", 1, _ => 12.6),
            ("peak_area", 1, _ => 1236),
            ("peak_height", 1, _ => -9999),
            ("ordinate_values", points, Signal)
        );

    /// <summary>Its two variables are interleaved, as records.</summary>
    public static byte[] AndiMs(int points) =>
        NetCdf(
            interleaved: true,
            [("experiment_title", "mix 1"), ("operator_name", "analyst"), ("experiment_date_time_stamp", Stamp)],
            ("scan_acquisition_time", points, i => 60 * TimeMin(i)),
            ("total_intensity", points, Signal)
        );

    /// <summary>Scan i has two ions, the heavier first: i + 1 at m/z 71, and 2 at m/z 43.</summary>
    public static byte[] AndiSpectra(
        int scans,
        Func<int, double> total,
        (string Name, string Value)? attribute = null,
        Func<int, double>? highestMass = null,
        double secondsPerScan = 60
    ) =>
        NetCdf(
            interleaved: false,
            attribute is { } given ? [given] : [],
            ("scan_acquisition_time", scans, i => i * secondsPerScan),
            ("total_intensity", scans, total),
            ("mass_range_max", scans, highestMass ?? (_ => 500)),
            ("scan_index", scans, i => 2 * i),
            ("point_count", scans, _ => 2),
            ("mass_values", 2 * scans, i => i % 2 == 0 ? 71 : 43),
            ("intensity_values", 2 * scans, i => i % 2 == 0 ? i / 2 + 1 : 2)
        );

    /// <summary>
    /// Scan i comes at i minutes, with a total of 100 + i. One that is described as null is left out.
    /// </summary>
    public static string MzMlOfScans(int scans, Func<int, (string Id, string Terms)?> describe, int storedTotals = 0)
    {
        const string masses = "accession=\"MS:1000514\"";
        const string intensities = "accession=\"MS:1000515\"";
        const string minutes = "accession=\"MS:1000595\" unitAccession=\"UO:0000031\"";
        string Spectrum(int i) =>
            describe(i) is not var (id, terms)
                ? ""
                : $"""<spectrum id="{$"{id} scan={i}".Trim()}" defaultArrayLength="2">{terms}"""
                    + $"""<cvParam accession="MS:1000016" value="{i}" unitAccession="UO:0000031"/>"""
                    + $"{Array(masses, [43, 71])}{Array(intensities, [100, i])}</spectrum>";
        var times = Enumerable.Range(0, storedTotals).Select(i => (double)i);
        var total = $"{Array(minutes, times)}{Array(intensities, times.Select(i => 100 + i))}";
        return Document(
            Rows(scans, Spectrum) + (storedTotals == 0 ? "" : $"""<chromatogram id="TIC">{total}</chromatogram>""")
        );
    }

    public static string MzMl(int points) =>
        Document(
            $"""
            <chromatogramList count="1"><chromatogram id="TIC" defaultArrayLength="{points}"><binaryDataArrayList>
            {Array("accession=\"MS:1000515\"", Enumerable.Range(0, points).Select(Signal))}
            {Array(
                "accession=\"MS:1000595\" unitAccession=\"UO:0000010\"",
                Enumerable.Range(0, points).Select(i => 60 * TimeMin(i))
            )}
            </binaryDataArrayList></chromatogram></chromatogramList>
            """
        );

    public static string MzMlOfSpectra(params (double Minutes, int Level, double[] Intensities)[] scans) =>
        Document(
            $"""<spectrumList count="{scans.Length}">"""
                + string.Concat(
                    scans.Select(scan =>
                        $"""
                            <spectrum id="at {scan.Minutes}" defaultArrayLength="{scan.Intensities.Length}"><cvParam accession="MS:1000511" value="{scan.Level}"/>
                            <scanList><scan><cvParam accession="MS:1000016" value="{scan.Minutes}" unitAccession="UO:0000031"/></scan></scanList>
                            <binaryDataArrayList>{Array(
                                "accession=\"MS:1000515\"",
                                scan.Intensities
                            )}</binaryDataArrayList></spectrum>
                            """
                    )
                )
                + "</spectrumList>"
        );

    public static byte[] Workbook(int points)
    {
        const string main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        const string related = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Text(string text) => $"""<c t="inlineStr"><is><t>{text}</t></is></c>""";
        return Zip(
            (
                "xl/workbook.xml",
                Utf8(
                    $"""<workbook xmlns="{main}" xmlns:r="{related}"><sheets><sheet name="run" sheetId="1" r:id="r1"/></sheets></workbook>"""
                )
            ),
            (
                "xl/_rels/workbook.xml.rels",
                Utf8(
                    $"""
                    <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
                    <Relationship Id="r1" Type="{related}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>
                    """
                )
            ),
            (
                "xl/worksheets/sheet1.xml",
                Utf8(
                    $"""<worksheet xmlns="{main}"><sheetData><row>{Text("Time (min)")}{Text("Signal (mV)")}</row>"""
                        + Rows(points, i => $"<row><c><v>{TimeMin(i)}</v></c><c><v>{Signal(i)}</v></c></row>")
                        + "</sheetData></worksheet>"
                )
            )
        );
    }

    private static string Document(string lists) =>
        $"""
            <?xml version="1.0"?><mzML xmlns="http://psi.hupo.org/ms/mzml"><sampleList><sample name="mix 1"/></sampleList>
            <run startTimeStamp="2021-02-27T17:18:07Z">{lists}</run></mzML>
            """;

    private static string Array(string kind, IEnumerable<double> values)
    {
        var packed = new MemoryStream();
        using (var zlib = new BufferedStream(new ZLibStream(packed, CompressionLevel.Fastest)))
        {
            foreach (var value in values)
                zlib.Write(GetBytes(value));
        }
        return $"""
            <binaryDataArray><cvParam accession="MS:1000523"/><cvParam accession="MS:1000574"/><cvParam {kind}/>
            <binary>{Convert.ToBase64String(packed.ToArray())}</binary></binaryDataArray>
            """;
    }

    /// <summary>Variables of doubles, each over a dimension of its own or all over the record dimension.</summary>
    /// <remarks>An attribute named <c>variable:name</c> belongs to that variable.</remarks>
    public static byte[] NetCdf(
        bool interleaved,
        (string Name, string Value)[] attributes,
        params (string Name, int Count, Func<int, double> At)[] variables
    )
    {
        const int dataStart = 1024;
        var file = new MemoryStream();
        void Ints(params int[] values) => System.Array.ForEach(values, value => file.Big(GetBytes(value)));
        void Name(string name, params int[] then)
        {
            Ints(name.Length);
            file.Write(Encoding.ASCII.GetBytes(name.PadRight((name.Length + 3) / 4 * 4, '\0')));
            Ints(then);
        }
        void Attributes(string prefix)
        {
            var own = attributes
                .Where(attribute => attribute.Name[..(attribute.Name.IndexOf(':') + 1)] == prefix)
                .ToList();
            Ints(12, own.Count);
            foreach (var (name, value) in own)
            {
                Name(name[prefix.Length..], 2);
                Name(value);
            }
        }

        file.Write("CDF\x01"u8);
        Ints(interleaved ? variables[0].Count : 0, 10, interleaved ? 1 : variables.Length);
        foreach (var variable in variables.Take(interleaved ? 1 : variables.Length))
            Name($"n_{variable.Name}", interleaved ? 0 : variable.Count);
        Attributes("");
        Ints(11, variables.Length);
        for (int i = 0, offset = dataStart; i < variables.Length; i++)
        {
            var size = 8 * (interleaved ? 1 : variables[i].Count);
            Name(variables[i].Name, 1, interleaved ? 0 : i);
            Attributes($"{variables[i].Name}:");
            Ints(6, size, offset);
            offset += size;
        }
        file.Position = dataStart;
        foreach (
            var value in interleaved
                ? Enumerable.Range(0, variables[0].Count).SelectMany(i => variables.Select(variable => variable.At(i)))
                : variables.SelectMany(variable => Enumerable.Range(0, variable.Count).Select(variable.At))
        )
        {
            file.Big(GetBytes(value));
        }
        return file.ToArray();
    }
}
