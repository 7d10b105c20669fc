using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Retention.Platform.Tests.Fleet;

/// <summary>PEM files for clusters, each with a self-signed certificate of the same name, and its key.</summary>
internal sealed class ClusterCertificates : IDisposable
{
    public const string Variable = "RETENTION_CLUSTER_CERTIFICATE";

    private readonly TempFolder folder = new();

    public ClusterCertificates() => Own = Issue("own.pem");

    public string Own { get; }

    /// <param name="usage">The one extended key usage that it allows; null for any.</param>
    /// <param name="trusted">Another's file, whose certificate it lists after its own.</param>
    public string Issue(string name, string? usage = null, string? trusted = null)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=retention", key, HashAlgorithmName.SHA256);
        if (usage is not null)
            request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid(usage)], critical: false));
        using var own = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        using var other = trusted is null ? null : X509Certificate2.CreateFromPem(File.ReadAllText(trusted));
        return folder.Write(
            name,
            $"{own.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n{other?.ExportCertificatePem()}\n"
        );
    }

    public void Dispose() => folder.Dispose();
}
