using System.Text;
using static System.BitConverter;

namespace Retention.Formats.Tests.Samples;

/// <summary>Small files in Agilent's formats.</summary>
internal static class AgilentFiles
{
    public const string PrintedReport = """
        Sample Name: mix 1

        Signal 1: FID1 A, Front Signal

        Peak RetTime  Type   Width     Area      Area    Name
          #   [min]          [min]   [mV*s]        %
        ----|-------|------|-------|----------|--------|------------
           1   0.100         0.0000    0.00000  0.00000 methane
           2   0.210 MM N    0.0100 1.23600e3  1.000e2  ethyl acetate
        Totals :                    1236.00000

        Signal 2: TCD2 B, Back Signal

        Peak RetTime Type  Width     Area      Height     Area
          #   [min]        [min]  [25 uV*s]   [25 uV]       %
        ----|-------|----|-------|----------|----------|--------|
           1   0.220 BB S  0.0864   77.00000   11.00000 1.000e2
        Totals :                    77.00000   11.00000

        *** End of Report ***
        """;

    public const string ReportTable = """
        1,0.569,"BB  ",0.0416,30,6.5,15
        2,1.25,"BV  ",0.0486,120,14,60
        3,3.5,"VBA ",0.0644,50,8.75,25
        """;

    public static byte[] Signal(string version, int points, Func<int, long>? raw = null)
    {
        var file = new MemoryStream();
        var isLong = version.Length == 3;
        var holdsDifferences = version is "8" or "30" or "130";
        file.Write([(byte)version.Length, .. Encoding.ASCII.GetBytes(version)]);
        MemoryStream At(int shortOffset, int longOffset)
        {
            file.Position = isLong ? longOffset : shortOffset;
            return file;
        }
        byte[] Text(string text) =>
            [(byte)text.Length, .. (isLong ? Encoding.Unicode : Encoding.Latin1).GetBytes(text)];

        At(0x018, 0x35A).Write(Text("mix 1"));
        At(0x094, 0x758).Write(Text("analyst"));
        At(0x0B2, 0x957).Write(Text("27-Feb-21, 17:18:07"));
        var lastMs = (points - 1) * Made.StepMs;
        At(0x11E, 0x11E).Big(holdsDifferences ? GetBytes((uint)lastMs) : GetBytes((float)lastMs));
        At(0x212, 0x101A).Write([0, 3, 0, 5]);
        At(0x244, 0x104C).Write(Text(version == "8" ? "" : "mV"));
        At(0x284, 0x127C).Big(GetBytes(version == "8" ? 0 : Made.Scale));
        file.SetLength(At(0x400, 0x1800).Position);

        raw ??= Made.Raw;
        for (var i = 0; i < points; i++)
        {
            long Before(int back) => i < back ? 0 : raw(i - back);
            if (holdsDifferences)
                WriteDifference(file, i, points, raw(i), Before(1));
            else if (version == "179")
                file.Write(GetBytes((double)raw(i)));
            // A whole value resets the step, so a change of step is written only where two small values went before.
            else if (version == "81" && i % 100 is > 1 and < 20)
                file.Big(GetBytes((short)(raw(i) - Before(1) - (i % 100 == 2 ? 0 : Before(1) - Before(2)))));
            else
                file.Big([.. GetBytes(raw(i))[..6], .. GetBytes(short.MaxValue)]);
        }
        if (holdsDifferences || version == "181")
            file.Write([0, 0]);
        return file.ToArray();
    }

    public static byte[] Dx(int points, int stated) =>
        Made.Zip(
            ("b.CH", Signal("179", 10, i => i)),
            ("a.CH", Signal("179", points)),
            (
                "injection.acmd",
                Made.Utf8(
                    $"""
                    {'\uFEFF'}<?xml version="1.0" encoding="utf-8"?>
                    <ACMD xmlns="urn:schemas-agilent-com:acmd20"><InjectionInfo>
                      <SampleName>mix 1</SampleName><RunOperator>analyst</RunOperator><RunDateTime>2021-02-27T17:18:07+00:00</RunDateTime>
                      <Signals>
                        <Signal><Encoding>Rawdata/InstrumentTrace179</Encoding><TraceId>p</TraceId><ChannelName>PMP1A</ChannelName></Signal>
                        <Signal><Encoding>Rawdata/Signal179</Encoding><TraceId>a</TraceId><ChannelName>FID2B</ChannelName>
                          <NumberOfValues>{stated}</NumberOfValues></Signal>
                        <Signal><Encoding>Rawdata/Signal179</Encoding><TraceId>b</TraceId><ChannelName>FID1A</ChannelName></Signal>
                      </Signals>
                    </InjectionInfo></ACMD>
                    """
                )
            )
        );

    private static void WriteDifference(Stream file, int point, int points, long value, long before)
    {
        const int perRecord = 25;
        if (point % perRecord == 0)
            file.Write([0x10, (byte)Math.Min(perRecord, points - point)]);
        file.Big(
            Math.Abs(value - before) <= short.MaxValue
                ? GetBytes((short)(value - before))
                : [.. GetBytes((int)value), .. GetBytes(short.MinValue)]
        );
    }
}
