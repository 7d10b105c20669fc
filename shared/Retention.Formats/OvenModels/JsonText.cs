using Retention.Formats.Text;

namespace Retention.Formats.OvenModels;

/// <summary>Tells JSON from tables and instruments' files.</summary>
internal static class JsonText
{
    // Room for a byte order mark and some blank lines.
    private const int ProbeBytes = 64;

    /// <summary>The file as UTF-8 if it starts like a JSON object; else null.</summary>
    public static ReadOnlyMemory<byte>? Of(SourceFile file)
    {
        var start = file.Content.Span[..Math.Min(ProbeBytes, file.Content.Length)];
        ReadOnlySpan<byte> marksAndSpace = [0xEF, 0xBB, 0xBF, 0xFF, 0xFE, 0, 9, 10, 13, 32];
        if (start.TrimStart(marksAndSpace) is not [(byte)'{', ..])
            return null;
        return TextDecoding.ToUtf8(file.Content);
    }
}
