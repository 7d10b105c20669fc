using System.Net;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Connections.Security;
using Retention.Science;

namespace Retention.Hosting.Cluster;

/// <summary>Mutual TLS between silos and their clients, which all hold the cluster's one certificate.</summary>
/// <remarks>
/// A peer is admitted by its certificate's exact bytes. Trusting the issuer would admit everything else that a
/// company's authority has signed.
/// </remarks>
internal static class ClusterTls
{
    private const string Variable = "CLUSTER_CERTIFICATE";
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";
    private const string ClientAuthentication = "1.3.6.1.5.5.7.3.2";

    /// <summary>The cluster's certificate; null if it has none.</summary>
    /// <exception cref="InputException">It is unreadable, or not meant for both ends of a connection.</exception>
    public static PemCertificate? Read(IConfiguration configuration)
    {
        var certificate = PemCertificate.Read(configuration, Variable);
        var usages = certificate?.Own.Extensions.OfType<X509EnhancedKeyUsageExtension>().FirstOrDefault();
        if (usages is null)
            return certificate;
        var allowed = usages.EnhancedKeyUsages;
        if (allowed[ServerAuthentication] is null || allowed[ClientAuthentication] is null)
            throw new InputException(
                $"RETENTION_{Variable} ({configuration[Variable]}) must allow both server and client authentication "
                    + "in its extended key usage, or state none."
            );
        return certificate;
    }

    /// <param name="address">Where the silo listens.</param>
    public static void Secure(ISiloBuilder silo, IPAddress address, PemCertificate? certificate)
    {
        if (certificate is not null)
            silo.UseTls(certificate.Own, tls => Require(tls, certificate));
        if (WarningFor(address, hasCertificate: certificate is not null) is not { } warning)
            return;
        silo.AddStartupTask(
            (services, _) =>
            {
                services
                    .GetRequiredService<ILoggerFactory>()
                    .CreateLogger(typeof(ClusterTls))
                    .LogWarning("{Warning}", warning);
                return Task.CompletedTask;
            },
            ServiceLifecycleStage.RuntimeInitialize
        );
    }

    public static void Secure(IClientBuilder client, PemCertificate? certificate)
    {
        if (certificate is not null)
            client.UseTls(certificate.Own, tls => Require(tls, certificate));
    }

    /// <summary>What to tell the operator of a silo on this address; null if strangers cannot use it.</summary>
    public static string? WarningFor(IPAddress address, bool hasCertificate)
    {
        if (hasCertificate || IPAddress.IsLoopback(address))
            return null;
        return $"This silo listens on {address} without TLS, so whoever reaches its ports can change an instrument's "
            + $"record in anyone's name. Give every process of the fleet the same RETENTION_{Variable}.";
    }

    /// <summary>The error for the user, if a start failed because the other silos would not talk to this one.</summary>
    public static InputException? Explain(Exception fault) =>
        fault.GetBaseException() is Orleans.Runtime.MembershipService.OrleansClusterConnectivityCheckFailedException
            ? new InputException(
                "This silo cannot join the cluster: the running silos refuse it, or cannot be reached. All need the "
                    + $"same RETENTION_{Variable}, or none, and a RETENTION_SILO_HOST that the others can reach."
            )
            : null;

    private static void Require(TlsOptions tls, PemCertificate certificate)
    {
        tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (peer, _, _) =>
            certificate.All.Any(known => known.RawDataMemory.Span.SequenceEqual(peer.RawDataMemory.Span));
        // TLS needs a host's name, although none is checked.
        tls.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = "retention";
    }
}
