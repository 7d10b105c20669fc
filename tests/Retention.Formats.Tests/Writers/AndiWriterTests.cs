using System.Diagnostics;
using Retention.Formats.Andi;
using Retention.Formats.Tests.Samples;
using Retention.Science.Analysis;

namespace Retention.Formats.Tests.Writers;

public class AndiWriterTests
{
    private const string Ncdump = "/usr/bin/ncdump";

    private static readonly Channel Channel = Made.Read(Made.File("shimadzu")).Channels[0];

    private static readonly EvaluatedPeak[] Peaks =
    [
        new()
        {
            TimeMin = 0.25,
            Area = 1236,
            Height = 2000,
            Index = 812.5,
            Name = "α-pinene",
        },
        new()
        {
            TimeMin = 0.5,
            Area = 3,
            Name = new string('é', 40),
        },
    ];

    [Fact]
    public void The_trace_the_injection_and_the_peaks_read_back()
    {
        var read = Made.Read(AndiWriter.Write(Channel, Peaks)).Channels[0];

        Assert.Equal(
            (Channel.Name, Channel.Unit, Channel.Injection.AcquiredAt, "mix 1"),
            (read.Name, read.Unit, read.Injection.AcquiredAt, read.Injection.Sample)
        );
        Assert.Equal(Channel.Trace.Signal.ToArray().Select(value => (double)(float)value), read.Trace.Signal.ToArray());
        Assert.Equal(0.39, read.Trace.TimesMin.Span[^1], 1e-7);
        Assert.Equal(
            [
                new VendorPeak(0.25, 1236, 2000, null) { Name = "α-pinene" },
                new VendorPeak(0.5, 3, null, null) { Name = new('é', 15) },
            ],
            read.VendorPeaks
        );
    }

    [Fact]
    public void Uneven_times_are_kept()
    {
        var uneven = Made.Read("time_min,signal\n-0.5,1\n0,2\n4,3\n").Channels[0];

        Assert.Equal([-0.5, 0, 4], Made.Read(AndiWriter.Write(uneven, [])).Channels[0].Trace.TimesMin.ToArray());
    }

    [Fact]
    public async Task The_reference_tool_of_netcdf_reads_it()
    {
        Assert.SkipUnless(File.Exists(Ncdump), "ncdump is not installed: it is in Debian's netcdf-bin.");
        using var folder = new TempFolder();

        var dump = await Executable.RunAsync(
            new ProcessStartInfo(Ncdump, [folder.Write("run.cdf", AndiWriter.Write(Channel, Peaks))])
        );

        Assert.Equal((0, ""), (dump.ExitCode, dump.Error));
        Assert.All(
            [
                "point_number = 40 ;",
                ":sample_name = \"mix 1\" ;",
                "actual_sampling_interval = 0.6 ;",
                "ordinate_values = -0.014, -0.007, 0,",
                "peak_retention_time = 15, 30 ;",
                "retention_index = 812.5, -9999 ;",
            ],
            line => Assert.Contains(line, dump.Output)
        );
    }
}
