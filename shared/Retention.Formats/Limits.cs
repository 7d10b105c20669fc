using Retention.Science;

namespace Retention.Formats;

/// <summary>
/// The most that one input may hold. Each lies well above real use, and bounds the memory that a bad file can claim.
/// </summary>
public static class Limits
{
    /// <summary>The bytes of a file or folder, and of an archive once unpacked.</summary>
    public const int Bytes = 1 << 30;

    /// <summary>The points of all channels together: nearly three days at 200 Hz.</summary>
    public const int Points = 50_000_000;

    /// <summary>Channels. A targeted MS method has one for each transition.</summary>
    public const int Channels = 10_000;

    /// <summary>The files in a folder or archive.</summary>
    public const int Members = 10_000;

    /// <summary>The rows of a table that is not a trace.</summary>
    public const int Rows = 1_000_000;

    /// <summary>The characters in one line of text.</summary>
    public const int LineLength = 1_000_000;

    /// <summary>The layers of gzip around a file. A download can add one to a file that has its own.</summary>
    internal const int GzipLayers = 2;

    /// <summary>How deep JSON, and XML that is held whole, may nest. Real files reach about 15.</summary>
    internal const int Nesting = 64;

    /// <summary>
    /// The elements, attributes and texts of XML that is held whole. A full Bioanalyzer chip has under 100,000.
    /// </summary>
    internal const int XmlNodes = 10_000_000;

    internal static InputException TooDeep(string place) =>
        new($"it exceeds the limit of {Nesting} levels of nesting.", place: place);

    internal static void Check(long count, int limit, string what)
    {
        if (count > limit)
            throw new InputException(FormattableString.Invariant($"it exceeds the limit of {limit:N0} {what}."));
    }
}
