using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Retention.Science;

namespace Retention.Hosting;

/// <summary>Where a process listens, with which certificate, and what to say when it cannot.</summary>
internal static class Listening
{
    /// <exception cref="InputException">An https address has no usable certificate.</exception>
    public static void AddListening(this WebApplicationBuilder builder, string urls)
    {
        builder.WebHost.UseKestrel().UseUrls(urls);
        if (!urls.Contains("https://", StringComparison.OrdinalIgnoreCase))
            return;
        var file = builder.Configuration["CERTIFICATE"] is { Length: > 0 } given
            ? given
            : throw new InputException(
                "An https address needs a certificate. Name its PEM file in RETENTION_CERTIFICATE, "
                    + "and its key's in RETENTION_CERTIFICATE_KEY."
            );
        var (own, chain) = ReadCertificate(
            file,
            builder.Configuration["CERTIFICATE_KEY"] is { Length: > 0 } key ? key : file
        );
        builder.WebHost.ConfigureKestrel(kestrel =>
            kestrel.ConfigureHttpsDefaults(https =>
            {
                https.ServerCertificate = own;
                https.ServerCertificateChain = chain;
            })
        );
    }

    /// <summary>The error for the user, if a start failed because an address cannot be had.</summary>
    public static InputException? Explain(Exception fault, string urls) =>
        fault switch
        {
            IOException { InnerException: AddressInUseException } => new(
                $"Another program is listening on {urls}. Stop it, or choose another port with --urls."
            ),
            _ when fault.GetBaseException()
                    is SocketException
                    {
                        SocketErrorCode: SocketError.AccessDenied or SocketError.AddressNotAvailable
                    } cause => new(
                $"Cannot listen on {urls}: {cause.Message}. Give --urls an address of this machine, "
                    + "and a port above 1023."
            ),
            _ => null,
        };

    private static (X509Certificate2 Own, X509Certificate2Collection Chain) ReadCertificate(string file, string keyFile)
    {
        try
        {
            using var own = X509Certificate2.CreateFromPemFile(file, keyFile);
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(file);
            // Windows cannot serve with a key that came straight from PEM.
            return (X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), null), chain);
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException(
                $"RETENTION_CERTIFICATE ({file}) and RETENTION_CERTIFICATE_KEY ({keyFile}) must be a "
                    + $"certificate and its unencrypted key, as PEM files. {fault.Message}"
            );
        }
    }
}
