using System.Net.Sockets;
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
        var certificate = PemCertificate.Read(builder.Configuration, "CERTIFICATE")
            ?? throw new InputException(
                "An https address needs a certificate. Name its PEM file in RETENTION_CERTIFICATE, "
                    + "and its key's in RETENTION_CERTIFICATE_KEY."
            );
        builder.WebHost.ConfigureKestrel(kestrel =>
            kestrel.ConfigureHttpsDefaults(https =>
            {
                https.ServerCertificate = certificate.Own;
                https.ServerCertificateChain = certificate.All;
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
}
