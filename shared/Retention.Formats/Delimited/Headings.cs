namespace Retention.Formats.Delimited;

/// <summary>The usual headings of traces and peak tables, the most telling first.</summary>
internal static class Headings
{
    public static readonly string[] Time =
    [
        "time",
        "rt",
        "retentiontime",
        "rettime",
        "rtime",
        "migrationtime",
        "migtime",
        "tr",
        "apexrt",
        "peaktime",
        "retention",
        "t",
        "mt",
        "timemin",
        "rtmin",
        "rtsec",
        "zeit",
        "retentionszeit",
        "temps",
        "tiempo",
        "minutes",
        "min",
        "seconds",
        "sec",
        "milliseconds",
        "x",
    ];

    public static readonly string[] Signal =
    [
        "signal",
        "intensity",
        "response",
        "abundance",
        "absorbance",
        "value",
        "counts",
        "tic",
        "y",
    ];

    public static readonly string[] Counter = ["index", "point", "scan", "no", "number", "row", "unnamed0"];

    public static readonly string[] Name =
    [
        "compound",
        "name",
        "compoundname",
        "peakname",
        "component",
        "componentname",
        "analyte",
        "substance",
        "alkane",
        "solute",
    ];

    public static readonly string[] Carbon =
    [
        "carbon",
        "carbonnumber",
        "carbons",
        "carbonno",
        "carbonnum",
        "carboncount",
        "carbonatoms",
        "numberofcarbons",
        "cnumber",
        "nc",
        "cn",
    ];

    public static readonly string[] Area = ["area", "peakarea"];

    public static readonly string[] Height = ["height", "peakheight"];

    public static readonly string[] Start = ["start", "starttime", "peakstart"];

    public static readonly string[] End = ["end", "endtime", "peakend"];

    public static readonly string[] WidthHalf = ["widthhalf", "fwhm", "widthathalfheight"];

    public static readonly string[] Index =
    [
        "assignedindex",
        "retentionindex",
        "ri",
        "kovatsindex",
        "kovats",
        "lri",
        "index",
    ];

    /// <summary>Headings that no trace has.</summary>
    public static readonly string[] OfPeaks = [.. Name, .. Carbon, .. Area, "mz", "peak", "peakno", "peaknumber"];

    public static readonly string[] All = [.. Time, .. Signal, .. OfPeaks, .. Height];
}
