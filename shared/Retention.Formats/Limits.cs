using Retention.Science;

namespace Retention.Formats;

/// <summary>The most that one input may hold. Each lies well above real use, and bounds the memory that a bad file can claim.</summary>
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

    internal static void Check(long count, int limit, string what)
    {
        if (count > limit)
            throw new InputException(FormattableString.Invariant($"it exceeds the limit of {limit:N0} {what}."));
    }
}
