using System.IO.Compression;
using System.Xml.Linq;
using Retention.Formats.Results;
using Retention.Formats.Studies;
using Retention.Formats.Tests.Samples;
using Retention.Science;
using Retention.Science.Studies;

namespace Retention.Formats.Tests.Tables;

public class WorkbookTests
{
    [Theory]
    [InlineData("<c r=\"C3\" t=\"e\"><v>#REF!</v></c>", "row 3: 'Area' is the spreadsheet's error #REF!")]
    [InlineData("<c r=\"C3\" t=\"e\"><f>NA()</f><v>#N/A</v></c>", "row 3: 'Area' is the spreadsheet's error #N/A")]
    [InlineData("<c r=\"C3\"><f>50/5</f><v></v></c>", "row 3: 'Area' is a formula with no saved value")]
    public void A_cell_without_a_value_is_not_an_empty_cell(string cell, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Made.Read(WithArea(cell))).Message);

    [Fact]
    public void A_formula_gives_its_saved_value() =>
        Assert.Equal(10, Made.Read(WithArea("<c r=\"C3\"><f>50/5</f><v>10</v></c>")).PeakTable![1].Area);

    [Fact]
    public void Each_sheet_of_peaks_is_a_run_and_a_cover_is_passed_over()
    {
        var recording = Made.Read(
            Book(
                Sheet("Info", ["Sample", "oil"], ["Operator", "AB"]),
                Sheet("A", ["RT", "Area"], [1.5, 5]),
                Sheet("B", ["RT", "Area"], [1.5, 7])
            )
        );

        Assert.Equal([("A", 5), ("B", 7)], recording.Parts.Select(part => (part.Sample, part.PeakTable![0].Area)));
        Assert.Contains("'Info'", Assert.Single(recording.Reading!.Assumptions));
    }

    [Fact]
    public void A_merged_cell_holds_for_all_its_rows()
    {
        var book = Book(Sheet("k", ["Compound", "T (°C)", "k"], ["phenol", 20, 2.1], [null, 30, 1.8]));

        var table = StudyTable.Read(new("t", Merge(book, "A2:A3")), StudyKind.Named("vant-hoff"));

        Assert.Equal(["phenol", "phenol"], table.Observations.Select(point => point.Labels["compound"]));
    }

    [Theory]
    [InlineData("C2:C3")]
    [InlineData("B2:B3", "C2:C3")]
    public void An_area_that_is_merged_over_two_compounds_counts_once(params string[] ranges)
    {
        var book = Book(Sheet("t", ["Name", "RT", "Area"], ["a", 1.5, 100], ["b", 1.6, null], ["c", 3.5, 20]));

        var recording = Made.Read(Merge(book, ranges));

        Assert.Equal(120, recording.PeakTable!.Sum(peak => peak.Area));
        Assert.Single(recording.Warnings);
    }

    [Fact]
    public void Our_cells_state_their_addresses_as_Gnumeric_needs() =>
        Edit(Book(Sheet("t", ["a", "b"], [1, "x"])), sheet =>
            Assert.Equal(["A1", "B1", "A2", "B2"], Cells(sheet).Select(cell => (string?)cell.Attribute("r")))
        );

    private static byte[] Merge(byte[] book, params string[] ranges) => Edit(book, sheet =>
        {
            var names = sheet.Root!.Name.Namespace;
            var merges = ranges.Select(range => new XElement(names + "mergeCell", new XAttribute("ref", range)));
            sheet.Root.Add(new XElement(names + "mergeCells", merges));
        });

    private static byte[] WithArea(string cell) =>
        Edit(Book(Sheet("t", ["Name", "RT", "Area"], ["x", 1, 5], ["y", 2, 6])), sheet =>
            Cells(sheet)
                .Last()
                .ReplaceWith(XElement.Parse(cell.Replace("<c ", $"<c xmlns='{sheet.Root!.Name.Namespace}' ")))
        );

    private static IEnumerable<XElement> Cells(XDocument sheet) =>
        sheet.Descendants().Where(one => one.Name.LocalName == "c");

    private static ResultTable Sheet(string name, string[] headings, params object?[][] rows) =>
        new(name, headings, rows);

    private static byte[] Book(params ResultTable[] sheets) => TableWriter.Write(TableFormat.Xlsx, sheets);

    private static byte[] Edit(byte[] book, Action<XDocument> change)
    {
        var file = new MemoryStream();
        file.Write(book);
        using (var zip = new ZipArchive(file, ZipArchiveMode.Update))
        {
            using var part = zip.GetEntry("xl/worksheets/sheet1.xml")!.Open();
            var sheet = XDocument.Load(part);
            change(sheet);
            part.SetLength(0);
            sheet.Save(part, SaveOptions.DisableFormatting);
        }
        return file.ToArray();
    }
}
