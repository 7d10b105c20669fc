using Retention.Formats.Libraries;
using Retention.Formats.Methods;
using Retention.Formats.Tests.Samples;
using Retention.Science;

namespace Retention.Formats.Tests.Readers;

public class GzipTests
{
    public static TheoryData<string> Formats => [.. Made.Formats];

    [Theory, MemberData(nameof(Formats))]
    public void A_gzipped_file_reads_as_the_plain_one(string format)
    {
        var plain = Made.Read(Made.File(format));

        var packed = Made.Read(Made.Gzip(Made.File(format)));

        Assert.Equal((plain.Format, plain.Channels[0].Injection), (packed.Format, packed.Channels[0].Injection));
        Assert.Equal(plain.Channels[0].Trace.Signal.ToArray(), packed.Channels[0].Trace.Signal.ToArray());
        Assert.Empty(packed.Warnings);
    }

    [Fact]
    public void Libraries_and_methods_may_be_gzipped()
    {
        static SourceFile Packed(string text) => new("made.gz", Made.Gzip(Made.Utf8(text)));

        Assert.Equal("limonene", LibraryFile.Read(Packed("name,index\nlimonene,1030\n")).Entries[0].Name);
        Assert.Equal("limonene", LibraryFile.Read(Packed("Name: limonene\nRI: 1030\nNum Peaks: 0\n")).Entries[0].Name);
        Assert.Equal("FID1A", MethodFile.Read(Packed("channel: FID1A\n")).Channel);
    }

    [Fact]
    public void The_files_of_a_folder_may_each_be_gzipped()
    {
        using var folder = new TempFolder();
        Directory.CreateDirectory(folder.PathOf("run.D"));
        File.WriteAllBytes(folder.PathOf("run.D/FID1A.ch.gz"), Made.Gzip(Made.File("ch179")));
        File.WriteAllBytes(folder.PathOf("run.D/Report.TXT.gz"), Made.Gzip(Made.Utf16(AgilentFiles.PrintedReport)));

        foreach (var path in (string[])["run.D", "run.D/FID1A.ch.gz"])
        {
            var channel = Recording.Read(SourceFile.Open(folder.PathOf(path))).Channels[0];
            Assert.Equal(("FID1A", 1236), (channel.Name, channel.VendorPeaks[0].Area));
        }
    }

    [Fact]
    public void Parts_in_a_row_and_zeros_after_them_are_one_file()
    {
        var plain = Made.File("csv");

        var recording = Made.Read([.. Made.Gzip(plain[..100]), .. Made.Gzip(plain[100..]), .. new byte[512]]);

        Assert.Equal(40, recording.Channels[0].Trace.Count);
    }

    [Fact]
    public void A_cut_is_seen_at_every_byte_though_the_text_within_states_no_length()
    {
        var whole = Made.File("gzip");

        for (var length = 2; length < whole.Length; length++)
            Assert.Contains("gzip file is", Assert.Throws<InputException>(() => Made.Read(whole[..length])).Message);
    }

    [Fact]
    public void A_third_layer_is_refused()
    {
        var file = Made.Gzip(Made.Gzip(Made.File("gzip")));

        Assert.Contains("limit of 2 layers of gzip", Assert.Throws<InputException>(() => Made.Read(file)).Message);
    }

    [Fact]
    public void A_file_that_unpacks_beyond_the_limit_is_refused_before_memory_is_claimed()
    {
        const int partBytes = 1 << 24;
        var part = Made.Gzip(new byte[partBytes]);
        byte[] file = [.. Enumerable.Repeat(part, Limits.Bytes / partBytes + 1).SelectMany(bytes => bytes)];
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains("unpacked bytes", Assert.Throws<InputException>(() => Made.Read(file)).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1_000_000);
    }
}
