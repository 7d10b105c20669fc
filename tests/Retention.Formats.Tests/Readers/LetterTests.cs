using System.Text;
using Retention.Formats.Libraries;
using Retention.Formats.Methods;
using Retention.Formats.Sequences;
using Retention.Formats.Studies;
using Retention.Formats.Tables;
using Retention.Formats.Tests.Samples;
using Retention.Science.Studies;

namespace Retention.Formats.Tests.Readers;

/// <summary>Names beyond ASCII, in every kind of input.</summary>
public class LetterTests
{
    [Theory]
    [InlineData(1252, "géraniol", "géraniol")]
    [InlineData(1250, "kyselina mléčná", "kyselina mléèná")]
    [InlineData(1251, "бензол", "áåíçîë")]
    [InlineData(932, "オイル", "ƒIƒCƒ‹")]
    public void A_name_from_a_guessed_code_page_is_shown_in_one_warning(int page, string name, string read)
    {
        SourceFile Saved(string text) =>
            new("saved", CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes(text));
        var peaks = Recording.Read(Saved($"name,time_min\n{name},1.5\n"));
        var ofMethod = new List<string>();
        MethodFile.Read(Saved($"conditions:\n  phase: {name}\n"), ofMethod.Add);

        IReadOnlyList<string>[] warnings =
        [
            peaks.Warnings,
            ofMethod,
            Recording.Read(Saved(ExportFiles.Text("shimadzu").Replace("mix 1", name))).Warnings,
            Table.Read(Saved($"compound,k\n{name},1\n")).Warnings,
            LibraryFile.Read(Saved($"name,index\n{name},1255\n")).Warnings,
            LibraryFile.Read(Saved($"Name: {name}\nRI: 1255\n")).Warnings,
        ];

        Assert.Equal((read, 1.5), (peaks.PeakTable![0].Name, peaks.PeakTable[0].TimeMin));
        Assert.All(warnings, list => Assert.Contains($"{read}' looks wrong", Assert.Single(list)));
    }

    [Theory]
    [InlineData("andi")]
    [InlineData("ch81")]
    public void A_binary_file_warns_of_its_code_page_too(string format)
    {
        var file = Made.File(format);
        file[file.AsSpan().IndexOf("mix 1"u8) + 1] = 0xEF;

        Assert.Contains("'mïx 1'", Assert.Single(Made.Read(file).Warnings));
    }

    [Fact]
    public void A_guess_that_reaches_no_name_gets_no_warning() =>
        Assert.Empty(Made.Read(Encoding.Latin1.GetBytes("Öl für Montag\ntime,signal (µV)\n0,1\n1,0\n")).Warnings);

    [Theory]
    [InlineData("phe\u0301nol", "ph\u00E9nol")]
    [InlineData("e\u0323\u0302 \u00EA\u0323", "\u1EC7 \u1EC7")]
    [InlineData("\u0438\u0306од", "\u0439од")]
    [InlineData("\u30D8\u3099ン", "\u30D9ン")]
    [InlineData("\u1107\u1166\u11AB", "\uBCA4")]
    [InlineData("5 \u212B", "5 \u00C5")]
    [InlineData("q\u0301", "q\u0301")]
    public void Accents_are_composed_wherever_a_name_is_read(string typed, string name)
    {
        static SourceFile Saved(string text) => new("saved", Made.Utf8(text));

        string?[] read =
        [
            Made.Read($"name,time_min\n{typed},1\n").PeakTable![0].Name,
            Made.Read($"time,{typed}\n0,1\n1,0\n").Channels[0].Name,
            Made.Read(ExportFiles.Text("shimadzu").Replace("mix 1", typed)).Channels[0].Injection.Sample,
            StudyTable
                .Read(Saved($"compound,temperature_c,k\n{typed},25,1\n"), StudyKind.Named("vant-hoff"))
                .Observations[0]
                .Labels["compound"],
            LibraryFile.Read(Saved($"Name: {typed}\nRI: 1255\n")).Entries[0].Name,
            MethodFile.Read(Saved($"conditions:\n  phase: {typed}\n")).Conditions.Phase,
        ];

        Assert.All(read, one => Assert.Equal(name, one));
    }

    [Fact]
    public void A_file_in_a_sequence_keeps_the_accents_of_its_name() =>
        Assert.Equal(
            "e\u0301.cdf",
            SequenceTable.Read(new("day", Made.Utf8("file\ne\u0301.cdf\n")), new()).Rows[0].File
        );

    [Fact]
    public void A_stray_byte_does_not_spoil_the_other_letters()
    {
        var recording = Made.Read([.. "name,time_min\nα-β,1\nx"u8, 0xFF, .. ",2\n"u8]);

        Assert.Equal(["α-β", "x\uFFFD"], recording.PeakTable!.Select(peak => peak.Name));
        Assert.Contains("stray", Assert.Single(recording.Warnings));
    }
}
