using Retention.Formats.Methods;
using Retention.Formats.Tests.Samples;
using Retention.Science;
using Retention.Science.Methods;

namespace Retention.Formats.Tests.Readers;

public class InstrumentFileTests
{
    [Theory]
    [InlineData("lcd", "uV*s", null)]
    [InlineData("gcd", "uV*s", null)]
    [InlineData("bioanalyzer", "FU*s", "size 15")]
    [InlineData("gaml", null, null)]
    [InlineData("fusion", null, "H2")]
    [InlineData("allotrope", "mAU.s", null)]
    public void The_vendors_peaks_come_as_stored_without_rows_that_are_no_peaks(
        string format,
        string? unit,
        string? name
    )
    {
        var peak = Assert.Single(Made.Read(Made.File(format)).Channels[0].VendorPeaks);

        Assert.Equal(0.21, peak.TimeMin, 1e-9);
        Assert.Equal(new VendorPeak(peak.TimeMin, 1236.5, 2000.25, unit) { Name = name }, peak);
    }

    [Theory]
    [InlineData("lcd", "Detector B-Ch1")]
    [InlineData("ezchrom-dat", "Front|Back")]
    [InlineData("uv131", "254 nm|256.5 nm|259 nm")]
    [InlineData("bioanalyzer", "mix 1|Ladder")]
    [InlineData("gaml", "FID")]
    public void Each_detector_wavelength_or_well_with_data_is_a_channel(string format, string names)
    {
        Assert.Equal(names.Split('|'), Made.Read(Made.File(format)).Channels.Select(channel => channel.Name));
    }

    [Theory]
    [InlineData("uv131", "3 wavelengths, and the first, 254 nm, was taken")]
    [InlineData("bioanalyzer", "several samples, and the first, 'mix 1', was taken")]
    public void The_user_is_told_which_wavelength_or_well_was_taken_unless_another_was_asked_for(
        string format,
        string warning
    )
    {
        var recording = Made.Read(Made.File(format, 700));

        Assert.Contains(warning, Measurer.Measure(recording, new Method()).Warnings[0]);
        Assert.DoesNotContain(
            warning,
            string.Concat(Measurer.Measure(recording, new Method { Channel = "1" }).Warnings)
        );
    }

    [Fact]
    public void Later_channels_have_their_own_values()
    {
        var back = Made.Read(Made.File("ezchrom-dat")).Channels[1];

        Assert.Equal(("25 µV", 500_000), (back.Unit, back.Trace.Signal.Span[21]));
        Assert.Equal(1999.99, Made.Read(Made.File("uv31")).Channels[2].Trace.Signal.Span[21], 1e-9);
    }

    [Theory]
    [InlineData("peakArea")]
    [InlineData("Peak_Area")]
    public void Gaml_areas_are_found_under_each_vendors_name(string name)
    {
        Assert.Equal(1236.5, Made.Read(DocumentFiles.Gaml(40, name)).Channels[0].VendorPeaks[0].Area);
    }

    [Fact]
    public void A_damaged_block_of_points_is_refused_with_its_stream_and_byte()
    {
        var streams = CompoundFiles.Shimadzu("LC", 40);
        streams[CompoundFiles.ShimadzuTrace][^2]++;

        Assert.Matches(@"^made: LSS Raw Data/Chromatogram Ch2, byte \d+: the file is damaged", Refusal(streams.Pack()));
    }

    [Fact]
    public void A_damaged_peak_table_costs_only_a_warning()
    {
        var streams = CompoundFiles.Shimadzu("LC", 40);
        streams[CompoundFiles.ShimadzuPeaks][4] = 2;

        var recording = Made.Read(streams.Pack());

        Assert.Empty(recording.Channels[0].VendorPeaks);
        Assert.Contains(CompoundFiles.ShimadzuPeaks, Assert.Single(recording.Warnings));
    }

    [Theory]
    [InlineData("lcd")]
    [InlineData("gcd")]
    [InlineData("ezchrom-dat")]
    public void A_cut_compound_file_is_refused_or_warned_of_unless_only_unused_bytes_are_lost(string format)
    {
        var whole = Made.File(format, 1500);
        var original = Made.Read(whole).Channels.Select(channel => channel.Trace.Signal.ToArray()).ToList();
        var refused = 0;
        var lengths = Enumerable.Range(1, whole.Length / 61).Select(i => 61 * i - 1).ToList();
        foreach (var length in lengths)
        {
            try
            {
                Assert.Equal(
                    original,
                    Made.Read(whole[..length]).Channels.Select(channel => channel.Trace.Signal.ToArray())
                );
            }
            catch (InputException refusal)
            {
                Assert.Contains("cut off or damaged", refusal.Cause);
                Assert.NotNull(refusal.Place);
                refused++;
            }
        }
        Assert.InRange(refused, lengths.Count * 3 / 4, lengths.Count);
    }

    [Theory]
    [InlineData(CompoundFiles.ShimadzuTrace)]
    [InlineData("Detector Data/Detector 0 Trace")]
    public void A_trace_whose_end_was_never_copied_is_warned_of(string path)
    {
        var streams =
            path == CompoundFiles.ShimadzuTrace ? CompoundFiles.Shimadzu("GC", 1500) : CompoundFiles.EzChrom(1500);
        streams[path] = [.. streams[path][..^2048], .. new byte[2048]];

        Assert.Contains("exactly zero", Assert.Single(Made.Read(streams.Pack()).Warnings));
    }

    [Fact]
    public void Another_compound_file_is_refused_with_advice()
    {
        Assert.Contains("old Excel workbook", Refusal(new Dictionary<string, byte[]> { ["Workbook"] = [1] }.Pack()));
    }

    [Theory]
    [InlineData(
        "bioanalyzer",
        "<NumberOfSamples>40",
        "<NumberOfSamples>41",
        "Well 1, line 7, element SignalData: the file states 41"
    )]
    [InlineData("gaml", "SECONDS", "MILLILITERS", "element Xdata: its axis is in 'MILLILITERS'")]
    [InlineData("gaml", "FLOAT32", "INT32", "element values: the format or byte order")]
    [InlineData("fusion", "[-0.014,", "[\"x\",", "detector moduleB:tcd, point 1: one of its values is no number")]
    [InlineData("allotrope", "[0, ", "[", "data cube 1: the file states 39")]
    [InlineData("allotrope", "\"min\"", "\"mL\"", "its axis is in 'mL', which is no unit of time")]
    [InlineData("allotrope", "\"UV\"", "\"\\ud800\"", "half of a character")]
    public void A_document_that_cannot_be_trusted_is_refused_with_the_place(
        string format,
        string sound,
        string faulty,
        string message
    )
    {
        var text = System.Text.Encoding.UTF8.GetString(Made.File(format));

        Assert.Contains(message, Refusal(Made.Utf8(text.Replace(sound, faulty))));
    }

    [Theory]
    [InlineData("2000,", "233283,", "probably wrote raw counts")]
    [InlineData("12.6", "463.2", "lists a peak at 7.72 min")]
    [InlineData("2000,", "NaN,", "1 of 40 points are marked as missing")]
    [InlineData("\"unit\": \"min\"", "", "states no unit of time")]
    public void An_allotrope_file_that_makes_no_sense_is_read_with_a_warning(
        string sound,
        string faulty,
        string warning
    )
    {
        Assert.Contains(warning, Made.Read(DocumentFiles.Allotrope(40).Replace(sound, faulty)).Warnings[0]);
    }

    [Fact]
    public void An_allotrope_axis_may_be_a_linear_function()
    {
        var file = DocumentFiles.Allotrope(40, """{ "type": "linear", "start": 0.125, "incr": 0.5, "length": 40 }""");

        Assert.Equal(19.625, Made.Read(file).Channels[0].Trace.TimesMin.Span[^1]);
    }

    [Theory]
    [InlineData("<GAML>", "<a>")]
    [InlineData("<Chipset>", "<a>")]
    [InlineData("{\"a\":", "[")]
    public void Nesting_beyond_the_limit_is_refused(string start, string level)
    {
        Assert.Contains("limit of 64 levels of nesting", Refusal(Made.Utf8(start + Made.Rows(100_000, _ => level))));
    }

    private static string Refusal(byte[] file) => Assert.Throws<InputException>(() => Made.Read(file)).Message;
}
