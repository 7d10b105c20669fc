using System.Security.Cryptography;

namespace Retention.Store.Content;

/// <summary>The SHA-256 of content that may be too large to hold in memory.</summary>
internal static class ContentHash
{
    /// <summary>Leaves the stream rewound.</summary>
    public static async Task<string> OfAsync(Stream content, CancellationToken cancellationToken)
    {
        var hash = await SHA256.HashDataAsync(content, cancellationToken);
        content.Position = 0;
        return Convert.ToHexStringLower(hash);
    }
}
