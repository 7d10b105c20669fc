using System.Text;
using Retention.Formats.Libraries;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Spectra;

namespace Retention.Formats.Tests.Spectra;

public sealed class MspTests
{
    private const string Sound = "Name: a\nRI: 900\nNum Peaks: 1\n57 100\n\n";

    [Theory]
    [InlineData("41 250\n93 1000\n")]
    [InlineData("93\t100\n41\t25")]
    [InlineData("41 25; 93 100;\n")]
    [InlineData("41,25 93,100\n")]
    [InlineData("41,25\n93,100\n")]
    [InlineData("41, 25, 93, 100\n")]
    [InlineData("41:25 93:100\n")]
    [InlineData("( 41  25) ( 93 100)\n")]
    [InlineData("41.04 0.25 \"C3H5+ 12 3\"\n93.07 1e0 \"p-43\"\n")]
    [InlineData("41,04\t2,5\n93,07\t10,0\n")]
    [InlineData("41 25\tC3H5+ 1\n93 100\tC7H9+\n")]
    [InlineData("41\t250\n93\t1,000\n")]
    [InlineData("41 500; 93 2.000\n")]
    [InlineData("41 500,000\n93 2,000,000\n")]
    [InlineData("41 25.001\n93 100\n")]
    [InlineData("41 0.250\n93 1.000\n")]
    [InlineData("41 500.000\n93 2000.000\n")]
    public void A_spectrum_is_read_however_its_pairs_are_written(string pairs) =>
        Assert.Equal(
            "41:2500 93:9999",
            Assert.Single(Read($"NAME:a\nNUM PEAKS: 2\n{pairs}").Entries).Spectrum!.ToString()
        );

    [Theory]
    [InlineData("Name: b\nNum Peaks: 2\n57 100\n", "line 7")]
    [InlineData("Name: b\nNum Peaks: many\n57 100\n", "line 7")]
    [InlineData("Name: b\nNum Peaks: 2\n57 100\n71 high\n", "line 7")]
    [InlineData("Name: b\nNum Peaks: 1\n57 -3\n", "line 7")]
    [InlineData("Name: b\nRI: soon\nNum Peaks: 1\n57 100\n", "line 7")]
    [InlineData("RI: 950\nNum Peaks: 1\n57 100\n", "line 6")]
    public void A_bad_entry_is_named_by_its_line_and_the_rest_are_kept(string bad, string place)
    {
        var library = Read($"{Sound}{bad}\n{Sound.Replace("Name: a", "Name: c")}");

        Assert.Equal(["a", "c"], library.Entries.Select(entry => entry.Name));
        Assert.Contains($"at {place} is left out", Assert.Single(library.Warnings));
    }

    [Theory]
    [InlineData("1,029", 1029)]
    [InlineData("1.029", 1029)]
    [InlineData("1.029,5", 1029.5)]
    [InlineData("1029,5", 1029.5)]
    [InlineData("934.500", 934.5)]
    public void An_index_is_read_with_a_decimal_or_a_thousands_mark(string text, double index) =>
        Assert.Equal(index, Assert.Single(Read(Sound.Replace("900", text)).Entries).Index);

    [Fact]
    public void The_record_in_which_a_file_is_cut_off_is_left_out()
    {
        var library = Read($"{Sound}Name: b\nRI: 9");

        Assert.Equal("a", Assert.Single(library.Entries).Name);
        Assert.Contains("cut off", Assert.Single(library.Warnings));
    }

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\n")]
    [InlineData("latin1", false, "\r")]
    public void A_library_that_is_read_line_by_line_equals_one_that_is_loaded(string name, bool hasMark, string lineEnd)
    {
        var text =
            $"{(hasMark ? "\uFEFF" : "")}{Sound}Name: Öl\nNum Peaks: 2\n41 5; 93 10\n\nName: bad\nNum Peaks: 9\n";
        using var folder = new TempFolder();
        var path = folder.Write("a.msp", Encoding.GetEncoding(name).GetBytes(text.ReplaceLineEndings(lineEnd)));

        var streamed = LibraryFile.Open(path, streamedFromBytes: 0);

        Assert.Equal(LibraryFile.Read(SourceFile.Open(path)).Entries, streamed.Entries);
        Assert.Equal(["a", "Öl"], streamed.Entries.Select(entry => entry.Name));
        Assert.Contains(streamed.Warnings, warning => warning.Contains("line 11"));
    }

    [Fact]
    public void Exported_peaks_read_back_as_a_library_in_which_only_confirmed_names_are_names()
    {
        var spectrum = MassSpectrum.Parse("41:25 93:100");
        var peak = new EvaluatedPeak
        {
            TimeMin = 2,
            Index = 934.46,
            Spectrum = spectrum,
        };
        var run = new RunReport
        {
            File = "oil.cdf",
            Calibration = new() { Series = HomologousSeries.MethylEsters },
            Peaks =
            [
                peak with
                {
                    Name = "α-pinene\nRI: 5",
                    NameStatus = NameStatus.Confirmed,
                },
                peak with
                {
                    Name = "guess",
                    NameStatus = NameStatus.Tentative,
                },
            ],
        };

        var all = LibraryFile.Read(new("all", MspWriter.Write([(run, "DB-5")]))).Entries;
        var confirmed = LibraryFile
            .Read(new("confirmed", MspWriter.Write([(run, "DB-5")], confirmedOnly: true)))
            .Entries;

        Assert.Equal(["α-pinene RI: 5", "Unknown at 2.000 min in oil.cdf"], all.Select(entry => entry.Name));
        Assert.Equal(
            new LibraryEntry
            {
                Name = all[0].Name,
                Index = 934.5,
                Phase = "DB-5",
                Scale = HomologousSeries.MethylEsters,
                Spectrum = spectrum,
            },
            Assert.Single(confirmed)
        );
        Assert.Throws<InputException>(() => MspWriter.Write([(run with { Peaks = [] }, null)]));
    }

    private static Library Read(string text) => LibraryFile.Read(new("library", Encoding.UTF8.GetBytes(text)));
}
