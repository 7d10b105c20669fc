using static Retention.Formats.Tests.Samples.Made;

namespace Retention.Formats.Tests.Samples;

/// <summary>Small text exports of the vendors' data systems.</summary>
internal static class ExportFiles
{
    public static string Text(string format, int points = 40) =>
        format switch
        {
            "shimadzu" => $"""
                [Header]
                Application Name,LabSolutions

                [Sample Information]
                Operator Name,analyst
                Acquired,27.2.2021. 17:18:07
                Sample Name,mix 1

                [Peak Table(Detector A)]
                # of Peaks,1
                Peak#,R.Time,I.Time,F.Time,Area,Height,Mark,Name,Tailing
                1,0.210,0.190,0.230,1236000,2000000, V ,1,2-diol,1.1

                [LC Status Trace(Pump A Pressure)]
                # of Points,2
                R.Time (min),Intensity
                0.00000,80
                0.01000,81

                [LC Chromatogram(Detector A-Ch1)]
                # of Points,{points}
                Intensity Units,mV
                Intensity Multiplier,0.001
                R.Time (min),Intensity

                """ + Rows(points, i => $"{TimeMin(i):F5},{Raw(i)}\n"),
            "chromeleon" => $"""
                File Path|chrom://local/run.smp
                Channel|UV_VIS_1

                Injection Information:
                Injection|mix 1
                Injection Date|27.02.2021
                Injection Time|17:18:07

                Chromatogram Data Information:
                Data Points|{points}
                Operator|analyst
                Signal Min.|-90,000000
                Signal Max.|2.000,000000

                Chromatogram Data:
                Time (min)|Step (s)|Value (mV)

                """.Replace('|', '\t')
                + Rows(points, i =>
                    $"{TimeMin(i):F6}\t{(i == 0 ? "n.a." : "0.6")}\t{Signal(i):F6}\r\n".Replace('.', ',')
                ),
            "waters" => "\"SampleName\"\t\"Channel\"\t\"Acquired By\"\t\"Date Acquired\"\r\"mix 1\"\t\"2487 "
                + "254nm\"\t\"analyst\"\t\"2/27/2021 5:18:07 PM\"\r"
                + Rows(points, i => $"{TimeMin(i):F2}\t{Signal(i):F3}\r"),
            "chromtab" => """
                "Path","File","Date Acquired","Sample","Misc"
                "C:\data\","run.D","27 Feb 2021  17:18:07","mix 1"," "
                "Signal: run.D\FID2B.ch"

                """ + Rows(points, i => $"{TimeMin(i):F3},{Signal(i):F3}\n"),
            "ezchrom" => $"""
                Version:,3
                Maxchannels:,2
                Sample ID:,mix 1
                User Name:,analyst
                Acquisition Date and Time:,2/27/2021 5:18:07 PM
                Sampling Rate:,1.6666666667,2.000000,Hz
                Total Data Points:,{points},3,Pts.
                X Axis Title:,Minutes,Minutes
                Y Axis Title:,mV,KV
                X Axis Multiplier:,0.016667,0.016667
                Y Axis Multiplier:,0.001,1e-005

                """
                + Rows(points, i => $"{Raw(i)}\n")
                + "0\n1500000\n3000000\n",
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
}
