using System.Security.Cryptography;
using System.Text;
using Retention.Contracts.Streams;

namespace Retention.Contracts.Audit;

/// <summary>An ECDSA P-256 key, with signatures in the form that <c>openssl dgst -sha256 -verify</c> takes.</summary>
/// <param name="Base64">Its SubjectPublicKeyInfo.</param>
public sealed record PublicKey(string Base64)
{
    private const string Label = "PUBLIC KEY";

    // 128 bits: short enough to read out over the telephone.
    private const int FingerprintLength = 32;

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

    public bool HasSigned(ReadOnlySpan<byte> data, ReadOnlySpan<byte> signature)
    {
        try
        {
            using var key = ECDsa.Create();
            key.ImportSubjectPublicKeyInfo(Convert.FromBase64String(Base64), out _);
            return key.VerifyData(data, signature, HashAlgorithmName.SHA256, DSASignatureFormat.Rfc3279DerSequence);
        }
        catch (Exception unusable) when (unusable is CryptographicException or FormatException)
        {
            return false;
        }
    }
}
