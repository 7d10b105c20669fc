using System.Security.Cryptography;
using System.Text;
using Retention.Contracts.Streams;
using Retention.Science;

namespace Retention.Contracts.Audit;

/// <summary>An ECDSA P-256 key, with signatures in the form that <c>openssl dgst -sha256 -verify</c> takes.</summary>
/// <param name="Base64">Its SubjectPublicKeyInfo.</param>
public sealed record PublicKey(string Base64)
{
    private const string Label = "PUBLIC KEY";

    // 128 bits: short enough to read out over the telephone.
    private const int FingerprintLength = 32;

    // Made with OpenSSL, by a key that serves nothing else.
    private const string KnownKey =
        "MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAEHK9eWdpZjsHcYCTuRef3obUjtbFU"
        + "jYiUKaGtlf1UAZm60moO1aQmO6Ag0QxWepBl31dOlOhC0mU8fXzYRMoIFQ==";
    private const string KnownSignature =
        "MEQCIAisE7Jr6aaglw++1hPrLCu/e9PptPZxs5XR+x1ziuDPAiB5Uj27XW8UUqCn8sw3eGwipL9NTD14tEF0mdcJia/PFQ==";

    private static ReadOnlySpan<byte> KnownText => "self-test"u8;

    public string Fingerprint => Sha.Of(Convert.FromBase64String(Base64))[..FingerprintLength];

    public string Pem => PemEncoding.WriteString(Label, Convert.FromBase64String(Base64)) + "\n";

    public static PublicKey Of(ECDsa key) => new(Convert.ToBase64String(key.ExportSubjectPublicKeyInfo()));

    /// <summary>Null for text that holds no public key.</summary>
    public static PublicKey? FromPem(string text) =>
        PemEncoding.TryFind(text, out var fields) && text[fields.Label] == Label
            ? new PublicKey(Convert.ToBase64String(Convert.FromBase64String(text[fields.Base64Data])))
            : null;

    public static byte[] Sign(ECDsa key, string text) =>
        key.SignData(Encoding.UTF8.GetBytes(text), HashAlgorithmName.SHA256, DSASignatureFormat.Rfc3279DerSequence);

    /// <exception cref="InputException">This machine cannot check any such signature.</exception>
    public bool HasSigned(ReadOnlySpan<byte> data, ReadOnlySpan<byte> signature) =>
        HasSigned(data, signature, ECDsa.Create);

    internal bool HasSigned(ReadOnlySpan<byte> data, ReadOnlySpan<byte> signature, Func<ECDsa> create)
    {
        if (Accepts(data, signature, create))
            return true;
        // A damaged key and a machine whose policy forbids the algorithm fail alike. A signature that is known to be
        // good tells them apart.
        if (new PublicKey(KnownKey).Accepts(KnownText, Convert.FromBase64String(KnownSignature), create))
            return false;
        throw new InputException(
            "This machine cannot check ECDSA P-256 signatures, so nothing was verified. That is no sign of a change. "
                + "Check its OpenSSL and its cryptographic policy, or use another machine."
        );
    }

    private bool Accepts(ReadOnlySpan<byte> data, ReadOnlySpan<byte> signature, Func<ECDsa> create)
    {
        try
        {
            using var key = create();
            key.ImportSubjectPublicKeyInfo(Convert.FromBase64String(Base64), out _);
            return key.VerifyData(data, signature, HashAlgorithmName.SHA256, DSASignatureFormat.Rfc3279DerSequence);
        }
        catch (Exception unusable) when (unusable is CryptographicException or FormatException or NotSupportedException)
        {
            return false;
        }
    }
}
