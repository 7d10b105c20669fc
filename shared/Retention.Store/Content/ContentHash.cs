using System.Security.Cryptography;
using Retention.Formats;

namespace Retention.Store.Content;

/// <summary>The SHA-256 of content that may be too large to hold in memory.</summary>
internal static class ContentHash
{
    public static string Of(ReadOnlyMemory<byte> content)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var block in MappedFile.Blocks(content))
            hash.AppendData(block.Span);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary>Leaves the stream rewound.</summary>
    public static async Task<string> OfAsync(Stream content, CancellationToken cancellationToken)
    {
        var hash = await SHA256.HashDataAsync(content, cancellationToken);
        content.Position = 0;
        return Convert.ToHexStringLower(hash);
    }
}
