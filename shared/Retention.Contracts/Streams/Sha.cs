using System.Security.Cryptography;
using System.Text;

namespace Retention.Contracts.Streams;

/// <summary>The one hash of the platform: SHA-256, in lower-case hexadecimal.</summary>
public static class Sha
{
    public static string Of(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    public static string Of(string text) => Of(Encoding.UTF8.GetBytes(text));
}
