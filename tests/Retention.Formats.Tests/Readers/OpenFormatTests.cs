using System.Buffers.Binary;
using Retention.Formats.Tests.Samples;
using Retention.Science;

namespace Retention.Formats.Tests.Readers;

public class OpenFormatTests
{
    [Theory]
    [InlineData("Time-Sec", 0.21)]
    [InlineData("Minutes", 12.6)]
    public void The_unit_of_an_andi_file_governs_its_trace_and_its_peaks(string unit, double apexMin)
    {
        var channel = Made.Read(OpenFiles.Andi(40, unit)).Channels[0];

        Assert.Equal(apexMin, channel.Trace.TimesMin.Span[21], 1e-9);
        Assert.Equal([new VendorPeak(apexMin, 1236, null, null)], channel.VendorPeaks);
    }

    [Fact]
    public void Without_a_chromatogram_the_survey_spectra_are_summed()
    {
        var trace = Made.Read(OpenFiles.MzMlOfSpectra((1, 1, [1, 2, 3]), (1.5, 2, [99]), (2, 1, [10, 20])))
            .Channels[0]
            .Trace;

        Assert.Equal([1, 2], trace.TimesMin.ToArray());
        Assert.Equal([6, 30], trace.Signal.ToArray());
    }

    [Theory]
    [InlineData("MS:1000574", "MS:1002312", "is not supported")]
    [InlineData("defaultArrayLength=\"40\"", "defaultArrayLength=\"41\"", "states 41 points but holds 40")]
    [InlineData("defaultArrayLength=\"40\"", "defaultArrayLength=\"2000000000\"", "limit of 50,000,000 points")]
    public void An_mzml_array_that_cannot_be_trusted_is_refused(string sound, string faulty, string message)
    {
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Made.Read(OpenFiles.MzMl(40).Replace(sound, faulty))).Message
        );
    }

    [Fact]
    public void Xml_resolves_no_entities()
    {
        using var folder = new TempFolder();
        var doctype =
            $"""<!DOCTYPE mzML [<!ENTITY other SYSTEM "{new Uri(folder.Write("other.txt", "kept out"))}">]>""";

        var refusal = Assert.Throws<InputException>(() =>
            Made.Read(
                OpenFiles.MzMl(40).Replace("<mzML", doctype + "<mzML").Replace("<sampleList>", "<sampleList>&other;")
            )
        );

        Assert.Contains("undeclared entity", refusal.Message);
    }

    [Fact]
    public void A_length_in_a_header_claims_no_memory()
    {
        var file = Made.File("andi-ms");
        BinaryPrimitives.WriteInt32BigEndian(file.AsSpan(4), 40_000_000);
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains("cut off", Assert.Throws<InputException>(() => Made.Read(file)).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1_000_000);
    }

    [Fact]
    public void An_archive_that_would_unpack_beyond_the_limit_is_refused_unopened()
    {
        var file = Made.File("d");
        const int unpackedSizeAt = 24;
        BinaryPrimitives.WriteInt32LittleEndian(
            file.AsSpan(file.AsSpan().IndexOf("PK\x01\x02"u8) + unpackedSizeAt),
            int.MaxValue
        );

        Assert.Contains("unpacked bytes", Assert.Throws<InputException>(() => Made.Read(file)).Message);
    }

    [Fact]
    public void The_names_in_an_archive_are_never_paths()
    {
        using var folder = new TempFolder();

        var recording = Made.Read(Made.Zip((folder.PathOf("FID1A.ch"), Made.File("ch179"))));

        Assert.Equal("FID1A", recording.Channels[0].Name);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void A_file_beyond_the_limit_is_refused_unread()
    {
        using var folder = new TempFolder();
        using (var sparse = File.Create(folder.PathOf("huge.cdf")))
            sparse.SetLength(Limits.Bytes + 1L);

        Assert.Contains(
            "exceeds the limit",
            Assert.Throws<InputException>(() => SourceFile.Open(folder.PathOf("huge.cdf"))).Message
        );
    }
}
