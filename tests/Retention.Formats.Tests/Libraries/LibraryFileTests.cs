using System.Text;
using Retention.Formats.Libraries;
using Retention.Formats.Results;
using Retention.Science;
using Retention.Science.Identification;
using Retention.Science.Indices;

namespace Retention.Formats.Tests.Libraries;

public class LibraryFileTests
{
    private const string Msp = """
        NAME: β-alanine
        RETENTIONINDEX: 1190,5
        Comment: a remark that
        runs on
        Num Peaks: 3
        53 2; 54 4;
        55 5 "C3H3O+ 12"

        Name: no index
        RI: 0
        Num Peaks: 0

        Name: limonene
        CAS#: 138-86-3;  NIST#: 1
        Retention_index: SemiStdNP=1030/2/1004 StdPolar=1200/7/759
        Num Peaks: 1
        68 999

        """;

    [Theory]
    [InlineData("name,index\nlimonene,1029.5\n")]
    [InlineData("My library\n\nCompound Name;RI;\r\nlimonene;1.029,5;\r\n")]
    [InlineData("Kovats\tCompound\n1029,5\tlimonene")]
    [InlineData("index,name,Retention Index\n1,limonene,\"1,029.5\"\n")]
    [InlineData("limonene,1029.5\n")]
    public void A_table_is_read_however_it_is_written(string text)
    {
        var entry = Assert.Single(Read(text).Entries);

        Assert.Equal(("limonene", 1029.5), (entry.Name, entry.Index));
    }

    [Theory]
    [InlineData("Temperature (kelvin)", 313.15)]
    [InlineData("Temp (K)", 313.15)]
    [InlineData("Temperature [deg C]", 40)]
    [InlineData("temperature", 40)]
    public void A_temperature_is_read_in_the_unit_that_its_heading_states(string heading, double value) =>
        Assert.Equal(40, Read($"name,index,{heading}\nlimonene,1029,{value}\n").Entries[0].TemperatureC);

    [Fact]
    public void A_workbook_gives_every_field()
    {
        var sheet = ResultTable.Of(
            "library",
            [
                new
                {
                    Name = "toluene",
                    Cas = "108-88-3",
                    Phase = "DB-1",
                    Scale = "n-alkanes",
                    Ri = 765,
                    Sd = 2,
                    TemperatureC = 100,
                    IndexPerK = 0.25,
                },
            ]
        );

        var entry = Assert.Single(
            LibraryFile
                .Read(new("library.xlsx", TableWriter.Write(TableWriter.FormatOf("a.xlsx")!.Value, sheet)))
                .Entries
        );

        Assert.Equal(
            ("108-88-3", "DB-1", HomologousSeries.Alkanes, 2),
            (entry.Cas, entry.Phase, entry.Scale, entry.IndexUncertainty)
        );
        Assert.Equal(770, entry.IndexAt(Temperature.FromCelsius(120))!.Value, 1e-9);
    }

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-8", "\r")]
    public void MSP_gives_an_entry_for_each_phase_and_never_an_index_of_zero(string encoding, string lineEnd)
    {
        var library = LibraryFile.Read(
            new("folder/a.msp", Encoding.GetEncoding(encoding).GetBytes(Msp.ReplaceLineEndings(lineEnd)))
        );

        Assert.Equal(
            [
                ("β-alanine", null, 1190.5, null),
                ("no index", null, null, null),
                ("limonene", "SemiStdNP", 1030, 2),
                ("limonene", "StdPolar", 1200, 7),
            ],
            library.Entries.Select(entry => (entry.Name, entry.Phase, entry.Index, entry.IndexUncertainty))
        );
        Assert.Equal(("a.msp", "138-86-3"), (library.Name, library.Entries[2].Cas));
        Assert.Contains("1 of 4 entries", Assert.Single(library.Warnings));
    }

    [Theory]
    [InlineData("name,index\na,900\nb,high\n", "line 3")]
    [InlineData("name,index,scale\na,900,alkenes\n", "line 2: the scale 'alkenes' is unknown")]
    [InlineData("name,index\n,900\nb,950\n", "line 2: the compound has no name")]
    [InlineData("name,index,index_per_k\na,900,0.2\n", "needs the temperature")]
    [InlineData("name,formula,mass\na,CH4,16\n", "no column 'index'")]
    [InlineData("name,index\na,0\n", "no entry has")]
    [InlineData("Name: a\nRI: 900\nNum Peaks: 2\n50 1\n", "line 3: a should have 2 peaks, but has 1")]
    public void A_bad_library_is_refused_with_its_place(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void A_damaged_library_gives_usable_entries_or_a_refusal()
    {
        var random = new Random(1);
        byte[][] sound = [Encoding.UTF8.GetBytes(Msp), File.ReadAllBytes(Starter)[..600]];
        for (var i = 0; i < 1000; i++)
        {
            var bytes = sound[i % 2][..random.Next(1, sound[i % 2].Length)];
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            var fault = Record.Exception(() =>
                Assert.DoesNotContain(LibraryFile.Read(new("a", bytes)).Entries, entry => entry.Index <= 0)
            );
            Assert.True(fault is null or InputException { File: "a" }, $"Case {i}: {fault}");
        }
    }

    [Fact]
    public void The_starter_librarys_models_reproduce_the_papers_indices()
    {
        var entries = LibraryFile.Read(SourceFile.Open(Starter)).Entries;
        var table = Formats.Tables.Table.Read(SourceFile.Open(Checkout.PaperTable("gc-table1-index-temperature.csv")));
        var phase = table.Require("phase");
        var name = table.Require("compound");
        var kelvin = table.Require("temperature_k");
        var index = table.Require("index");

        Assert.All(table.Rows, row =>
        {
            var entry = entries.Single(one => one.Phase == row.Text(phase) && one.Name == row.Text(name));
            Assert.Equal(
                row.RequireNumber(index),
                entry.IndexAt(new Temperature(row.RequireNumber(kelvin)))!.Value,
                3 * entry.IndexUncertainty!.Value
            );
        });
    }

    [Fact]
    public void A_real_MSP_library_is_read_whole()
    {
        var entries = LibraryFile.Read(SourceFile.Open(Checkout.Corpus("ri-library/PNNLMetV20191015.msp"))).Entries;

        Assert.Equal((1284, "sedoheptulose-7-phosphate", 2281.9), (entries.Count, entries[0].Name, entries[0].Index));
    }

    private static string Starter => Path.Combine(Checkout.Root, "examples", "libraries", "papers.csv");

    private static Library Read(string text) => LibraryFile.Read(new("library", Encoding.UTF8.GetBytes(text)));
}
