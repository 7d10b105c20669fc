using System.Text;
using Retention.Formats.Methods;
using Retention.Formats.Sequences;
using Retention.Science;
using Retention.Science.Methods;
using Retention.Science.Sequences;

namespace Retention.Formats.Tests.Sequences;

public class SequenceSheetTests
{
    private static readonly Method Assay = MethodFile.Parse(
        "quantitation: {unit: mg/l, resultUnit: mg/g, analytes: [{name: caffeine, levels: [10, 20, 50]}]}"
    );

    private static readonly SequenceSheet Three = SequenceSheet.Of([
        new() { File = "a.csv" },
        new() { File = "b.csv" },
        new() { File = "c.csv" },
    ]);

    [Fact]
    public void Every_value_of_a_row_comes_back_from_a_sheet_and_from_its_CSV()
    {
        var conditions = new Conditions
        {
            Column = "No. 7",
            Phase = "DB-5",
            TemperatureC = -5.125,
            Programme = "40 to 200",
            HeatingRateKPerMin = 2.5,
            SurfactantMM = 50,
            VoltageKV = 20,
        };
        SequenceRow[] rows =
        [
            // Its name is also a unit of time, and the other's a heading.
            new() { File = "#1.csv", Sample = "s" },
            new()
            {
                File = "b, \"c\".csv",
                Sample = "=level",
                Dilution = 1.234,
                Weight = 250.125,
                WeightUnit = "mg",
                Volume = 50,
                VolumeUnit = "ml",
                InternalStandardAmount = 1e-5,
                Exclusion = "A bubble; see page 3",
                Channel = "m/z 93",
                AcquiredAt = new DateTimeOffset(2026, 3, 4, 5, 6, 7, 890, TimeSpan.FromHours(2)),
                Conditions = conditions,
            },
            new()
            {
                File = "low.csv",
                Role = InjectionRole.Standard,
                Level = 2,
                PurityPercent = 99.5,
            },
            new()
            {
                File = "high.csv",
                Role = InjectionRole.Standard,
                Amount = 0.1 + 0.2,
            },
            new()
            {
                File = "blank.csv",
                Role = InjectionRole.Blank,
                InjectionVolume = 2,
                AcquiredAt = DateTimeOffset.UnixEpoch.AddYears(50),
            },
        ];
        var sheet = SequenceSheet.Of(rows);

        // A value that is added to a row must be added here, and so to the sheet, or a revision would drop it.
        Assert.All(typeof(SequenceRow).GetProperties(), one =>
            Assert.Contains(rows, row => one.GetValue(row) is not null)
        );
        Assert.All(typeof(Conditions).GetProperties(), one => Assert.NotNull(one.GetValue(conditions)));
        Assert.Equal(rows, sheet.Read(Assay).Rows);
        Assert.Empty(sheet.Read(Assay).Warnings);
        Assert.Equal(rows, SequenceTable.Read(Source(sheet.ToCsv()), Assay).Rows);
    }

    [Fact]
    public void Any_number_comes_back_beside_a_typed_decimal_comma()
    {
        var random = new Random(21);
        var rows = Enumerable
            .Range(0, 400)
            .Select(i => new SequenceRow
            {
                File = $"{i}.csv",
                Dilution = Math.Round(1 + 2000 * random.NextDouble(), random.Next(6)),
            })
            .ToList();

        var read = SequenceSheet.Of(rows).WithCell(1, "dilution", "2,5").Read(Assay).Rows;

        Assert.Equal([rows[0] with { Dilution = 2.5 }, .. rows.Skip(1)], read);
    }

    [Theory]
    [InlineData(
        "File\tSample Type\tDil. Factor\tSample Weight (mg)\tVolume [mL]\r\nb.csv\tUnknown\t2,5\t250,5\t50\r\n"
    )]
    [InlineData("Monday\n\nvolume_ml;file;weight_mg;dilution;multiplier\n\n50;b.csv;250,5;1,25;2\n\n")]
    [InlineData("file,weight,volume,dilution,vial\nb.csv,250.5 mg,50 mL,2.5,7")]
    public void A_table_with_headings_is_read_by_them_wherever_it_is_pasted(string text)
    {
        var pasted = SheetPaste.Of(Three, text, 2, 5, []);

        var row = Assert.Single(pasted.Sheet.Read(Assay).Rows);
        Assert.Equal(SequenceTable.Read(Source(text), Assay).Rows[0], row);
        Assert.Equal((2.5, 250.5, "mg", 50), (row.Dilution, row.Weight, row.WeightUnit, row.Volume));
        Assert.Contains("These rows are gone, since the new table lacks them: a.csv, c.csv.", pasted.Warnings);
    }

    [Theory]
    [InlineData("file\trole\tamount (µg/ml)\na\tstandard\t12,5")]
    [InlineData("file\trole\tamount\tunit\na\tstandard\t0.0125\tg/l")]
    [InlineData("file\trole\tamount\na\tstandard\t12500 µg/l")]
    public void An_amount_keeps_its_unit(string text) =>
        Assert.Equal(12.5, SheetPaste.Of(Three, text, 0, 0, []).Sheet.Read(Assay).Rows[0].Amount!.Value, 1e-9);

    [Fact]
    public void A_table_keeps_the_run_that_a_row_named_among_several()
    {
        var sheet = SequenceSheet.Of([new() { File = "3f9a01bc5d7e24680ace/a.csv" }]);

        Assert.Equal(sheet.Rows[0][0], SheetPaste.Of(sheet, "file\tdilution\nA.csv\t2", 0, 0, []).Sheet.Rows[0][0]);
    }

    [Theory]
    [InlineData("2,5\r\n10\r\n1.5\r\n", 2.5, 10, 1.5, null)]
    [InlineData("1,250\n2,5\n10", 1.25, 2.5, 10, null)]
    [InlineData("1.250\n1.248\n1.302", 1.25, 1.248, 1.302, null)]
    [InlineData("1 000\n1'000\n1.000,0", 1000, 1000, 1000, null)]
    [InlineData("1,250\n1,248\n1,302", 1.25, 1.248, 1.302, "In row 1, 'dilution' is '1,250', which is read as 1.25.")]
    [InlineData(
        "10\t0,5\t50\n100\t1\t50\n1,125\t1\t50",
        10,
        100,
        1.125,
        "In row 3, 'dilution' is '1,125', which is read as 1.125."
    )]
    [InlineData("10\n100\n1.000", 10, 100, 1, "In row 3, 'dilution' is '1.000', which is read as 1.")]
    public void Numbers_are_read_with_either_mark_and_a_presumed_one_is_told(
        string text,
        double a,
        double b,
        double c,
        string? warning
    )
    {
        var table = Paste(text, "dilution").Sheet.Read(Assay);

        Assert.Equal([a, b, c], table.Rows.Select(row => row.Dilution!.Value));
        Assert.Equal(warning, table.Warnings.SingleOrDefault());
    }

    [Theory]
    [InlineData("10\n100\n1,000", "dilution", "row 3: 'dilution' is '1,000', which can be read in two ways")]
    [InlineData("0.5\n1,250", "dilution", "row 2: 'dilution' is '1,250', which can be read in two ways")]
    [InlineData("1.000\t0,5\t50", "dilution", "row 1: 'dilution' is '1.000', which can be read in two ways")]
    [InlineData("2\n1:10", "dilution", "row 2: 'dilution' is '1:10', which is not a number")]
    [InlineData("2\n#N/A", "dilution", "row 2: 'dilution' is")]
    [InlineData("2\n-2", "dilution", "row 2: dilution")]
    [InlineData("250 mg\t50\n0.25\t50", "weight", "row 2: 'weight' is '0.25', but row 1 has '250 mg'")]
    [InlineData("250 mg\t50\n5 ml\t50", "weight", "row 2: 'weight' is '5 ml'")]
    // Blocks that were meant for the column before or after.
    [InlineData("standard\t1\nstandard\t2", "sample", "row 1: '1' is not a role")]
    [InlineData("standard\t1\nstandard\t2", "level", "row 1: 'level' is 'standard'")]
    [InlineData("250\t50\n251\t50", "volume", "row 1: 'exclude' is '50'")]
    [InlineData("250\t50\n251\t50", "dilution", "row 1: volume")]
    // Blocks that are refused as they are pasted.
    [InlineData("Sample Name\nlot 1\nlot 2", "sample", "'Sample Name' looks like a heading")]
    [InlineData("2\t250\t50\n250\t50", "dilution", "line 2: it has 2 cells and another line has 3")]
    [InlineData("2\n\n3\n4", "dilution", "it has 4 lines, but from row 1 on the table has 3 files")]
    [InlineData("1\t2\t3", "volume", "it has 3 columns")]
    [InlineData("lot 1\n\"lot\n2\"", "sample", "line 2: a quotation mark")]
    [InlineData("file\tmoisture\na\t3", "file", "'moisture' looks as if it changes amounts")]
    public void What_could_give_a_wrong_amount_is_refused_with_its_place(string text, string column, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Paste(text, column).Sheet.Read(Assay)).Message);

    [Fact]
    public void A_blank_line_keeps_its_row_and_is_told()
    {
        var pasted = Paste("2\r\n\r\n4\r\n\r\n\r\n", "dilution");

        Assert.Equal([2, null, 4], pasted.Sheet.Read(Assay).Rows.Select(row => row.Dilution));
        Assert.Equal("Pasted into dilution, from row 1 (a.csv) to row 3 (c.csv).", pasted.Summary);
        Assert.Contains("row 2 (b.csv)", Assert.Single(pasted.Warnings));
    }

    [Fact]
    public void A_line_of_a_table_that_has_lost_a_cell_is_told() =>
        Assert.Contains(
            SheetPaste.Of(Three, "file\tsample\tdilution\na.csv\tlot 1\t2\nb.csv\t5\n", 0, 0, []).Warnings,
            warning => warning.StartsWith("In line 3, there are fewer cells", StringComparison.Ordinal)
        );

    [Fact]
    public void A_block_with_files_adds_rows_and_passes_over_blank_lines()
    {
        var pasted = SheetPaste.Of(Three, "d.csv\t\tsample\n\t\t\ne.csv\tlot 5\tblank\n", 3, 0, []);

        Assert.Equal(
            ["a.csv", "b.csv", "c.csv", "d.csv", "e.csv"],
            pasted.Sheet.Read(Assay).Rows.Select(row => row.File)
        );
    }

    [Theory]
    [InlineData("sample\t10", "is a sample, so its level or amount is not used")]
    [InlineData("standard\t\t1\nstandard\t\t2", "look like the numbers of the method's levels")]
    public void A_number_in_a_column_where_it_is_unlikely_is_told(string text, string warning) =>
        Assert.Contains(warning, Assert.Single(Paste(text, "role").Sheet.Read(Assay).Warnings));

    private static SheetPaste Paste(string text, string column) =>
        SheetPaste.Of(Three, text, 0, Three.IndexOf(column), []);

    private static SourceFile Source(string text) => new("day.csv", Encoding.UTF8.GetBytes(text));
}
