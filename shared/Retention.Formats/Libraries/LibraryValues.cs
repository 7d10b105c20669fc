using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Identification;
using Retention.Science.Indices;

namespace Retention.Formats.Libraries;

/// <summary>The usual headings of libraries, and the rules for their values, which tables and MSP share.</summary>
internal static class LibraryValues
{
    public static readonly string[] Index =
    [
        "retentionindex",
        "ri",
        "kovatsindex",
        "kovatsri",
        "kovats",
        "lri",
        "linearretentionindex",
        "ki",
        "rindex",
        "index",
    ];

    public static readonly string[] Cas = ["cas", "casno", "casnumber", "casrn"];

    public static readonly string[] Phase =
    [
        "phase",
        "stationaryphase",
        "surfactant",
        "buffer",
        "columnphase",
        "column",
    ];

    public static readonly string[] Scale = ["scale", "indexscale", "series", "ritype", "retentionindextype"];

    // Ten times the index of the heaviest wax that elutes.
    private const double MostIndex = 200_000;

    /// <summary>Whether an entry has anything that a peak could be compared with.</summary>
    public static bool CanMatch(LibraryEntry entry) =>
        entry.Spectrum is not null || (entry.Index ?? entry.Mobility ?? entry.TemperatureModel?.A) is not null;

    /// <summary>Libraries write 0 or -1 where the index is unknown.</summary>
    public static double? KnownIndex(double? index, string place) =>
        index switch
        {
            > MostIndex => throw new InputException($"no retention index is as high as {index}.", place: place),
            > 0 => index,
            _ => null,
        };

    public static HomologousSeries? ScaleOf(string? text, string place)
    {
        if (text is null)
            return null;
        var choices = string.Join(", ", Enum.GetValues<HomologousSeries>().Select(one => ResultJson.Spell(one)));
        return ParseScale(text)
            ?? throw new InputException($"the scale '{text}' is unknown. The choices are {choices}.", place: place);
    }

    public static HomologousSeries? ParseScale(string text) =>
        Spelling.Key(text).TrimEnd('s') switch
        {
            "alkane" or "nalkane" or "kovat" or "paraffin" => HomologousSeries.Alkanes,
            "methylester" or "fame" or "fiehn" => HomologousSeries.MethylEsters,
            "ethylester" or "faee" => HomologousSeries.EthylEsters,
            "alkylbenzene" => HomologousSeries.Alkylbenzenes,
            "alkylarylketone" or "alkylphenone" => HomologousSeries.AlkylarylKetones,
            "other" => HomologousSeries.Other,
            _ => null,
        };
}
