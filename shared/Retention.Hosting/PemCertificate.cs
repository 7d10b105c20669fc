using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Configuration;
using Retention.Science;

namespace Retention.Hosting;

/// <summary>A certificate from the PEM files that a pair of variables names.</summary>
/// <param name="Own">The file's first certificate, with its private key.</param>
/// <param name="All">Every certificate in the file.</param>
internal sealed record PemCertificate(X509Certificate2 Own, X509Certificate2Collection All)
{
    /// <summary>Reads it; null if neither variable is set.</summary>
    /// <param name="variable">Without RETENTION_. With _KEY added, it names the key's file if that is another.</param>
    /// <exception cref="InputException">The files are not a certificate and its key.</exception>
    public static PemCertificate? Read(IConfiguration configuration, string variable)
    {
        var file = configuration[variable] ?? "";
        var keyFile = configuration[$"{variable}_KEY"] is { Length: > 0 } key ? key : file;
        if (keyFile.Length == 0)
            return null;
        try
        {
            using var own = X509Certificate2.CreateFromPemFile(file, keyFile);
            var all = new X509Certificate2Collection();
            all.ImportFromPemFile(file);
            // Windows cannot serve with a key that came straight from PEM.
            return new PemCertificate(X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), null), all);
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException(
                $"RETENTION_{variable} ({file}) and RETENTION_{variable}_KEY ({keyFile}) must be a "
                    + $"certificate and its unencrypted key, as PEM files. {fault.Message}"
            );
        }
    }
}
