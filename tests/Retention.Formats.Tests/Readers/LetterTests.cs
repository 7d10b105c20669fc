using System.Text;
using Retention.Formats.Libraries;
using Retention.Formats.Methods;
using Retention.Formats.Tables;
using Retention.Formats.Tests.Samples;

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
        SourceFile Saved(string text) => new("saved", CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes(text));
        var (peaks, ofMethod) = (Recording.Read(Saved($"name,time_min\n{name},1.5\n")), new List<string>());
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

    [Fact]
    public void A_stray_byte_does_not_spoil_the_other_letters()
    {
        var recording = Made.Read([.. "name,time_min\nα-β,1\nx"u8, 0xFF, .. ",2\n"u8]);

        Assert.Equal(["α-β", "x\uFFFD"], recording.PeakTable!.Select(peak => peak.Name));
        Assert.Contains("stray", Assert.Single(recording.Warnings));
    }
}
