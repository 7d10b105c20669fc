using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using Retention.Formats.Results;
using Retention.Formats.Tests.Samples;
using Retention.Science.Analysis;

namespace Retention.Formats.Tests.Writers;

public class TableWriterTests
{
    private static readonly string[] Names =
    [
        "=SUM(A1:A9)",
        "+limonene",
        "@home",
        "1,2-diol \"cis\"",
        "α-pinene",
        "a;=1+1",
    ];

    private static readonly RunReport Run = new()
    {
        File = "oil.cdf",
        Unit = "pA",
        Peaks =
        [
            .. Names.Select(
                (name, i) =>
                    new EvaluatedPeak
                    {
                        TimeMin = i + 1 / 3.0,
                        Area = -1.5e-7,
                        Name = name,
                        Flags = ["fused", "clipped"],
                    }
            ),
        ],
    };

    [Theory]
    [InlineData(TableFormat.Csv, 5)]
    [InlineData(TableFormat.Xlsx, 6)]
    public void The_peaks_of_a_run_read_back_with_every_digit(TableFormat format, int unchangedNames)
    {
        var peaks = Made.Read(TableWriter.Write(format, RunTables.Of([Run]))).PeakTable!;

        Assert.Equal(
            Run.Peaks.Select(peak => (peak.TimeMin, peak.Area)),
            peaks.Select(peak => (peak.TimeMin, peak.Area))
        );
        Assert.Equal(Names.Take(unchangedNames), peaks.Take(unchangedNames).Select(peak => peak.Name));
    }

    [Fact]
    public void In_csv_no_cell_starts_a_formula_and_negative_numbers_stay_numbers()
    {
        var table = new ResultTable(
            "t",
            ["=name", "value"],
            [
                ["=1+1", -2.5],
                [" -x", null],
                ["a;@b", double.NaN],
            ]
        );

        Assert.Equal(
            "'=name,value\r\n'=1+1,-2.5\r\n' -x,\r\n\"a;'@b\",\r\n",
            Encoding.UTF8.GetString(TableWriter.Write(TableFormat.Csv, table))
        );
    }

    [Fact]
    public void A_workbook_holds_text_and_no_formula()
    {
        using var book = new ZipArchive(
            new MemoryStream(TableWriter.Write(TableFormat.Xlsx, RunTables.Of([Run with { Sample = "bell\a" }])))
        );

        var sheet = System.Xml.Linq.XDocument.Load(book.GetEntry("xl/worksheets/sheet1.xml")!.Open());

        Assert.DoesNotContain(sheet.Descendants(), element => element.Name.LocalName == "f");
        Assert.Equal(
            "inlineStr",
            sheet
                .Descendants()
                .Single(cell => cell.Name.LocalName == "c" && cell.Value == Names[0])
                .Attribute("t")
                ?.Value
        );
    }

    [Fact]
    public void Fields_become_columns_and_what_is_unknown_is_null()
    {
        var table = ResultTable.Of(
            "rows",
            [
                new
                {
                    TimeMin = 1.5,
                    Fit = new { Slope = (double?)null },
                    Flags = new[] { "a", "b" },
                    Points = new[] { new { X = 1 } },
                },
            ]
        );

        Assert.Equal(
            """{"rows":[{"time_min":1.5,"fit_slope":null,"flags":"a; b"}]}""",
            JsonNode.Parse(TableWriter.Write(TableFormat.Json, table))!.ToJsonString()
        );
    }

    [Fact]
    public void A_run_without_peaks_still_has_the_fixed_headings()
    {
        var csv = Encoding.UTF8.GetString(TableWriter.Write(TableFormat.Csv, RunTables.Of([Run with { Peaks = [] }])));

        Assert.Equal(
            "file,sample,channel,peak,time_min,name,index,index_uncertainty,area,height,unit,area_percent,flags\r\n",
            csv
        );
    }
}
