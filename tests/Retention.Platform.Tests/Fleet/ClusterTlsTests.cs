using System.Net;
using Microsoft.Extensions.Configuration;
using Retention.Hosting;
using Retention.Hosting.Cluster;
using Retention.Science;

namespace Retention.Platform.Tests.Fleet;

/// <summary>The rules alone. <see cref="OperationTests"/> has silos that join and are refused.</summary>
public sealed class ClusterTlsTests
{
    [Theory]
    [InlineData("192.0.2.7", false, true)]
    [InlineData("2001:db8::7", false, true)]
    [InlineData("0.0.0.0", false, true)]
    [InlineData("192.0.2.7", true, false)]
    [InlineData("127.0.0.1", false, false)]
    [InlineData("127.0.1.1", false, false)]
    [InlineData("::1", false, false)]
    public void A_silo_warns_beyond_loopback_unless_it_has_a_certificate(
        string address,
        bool hasCertificate,
        bool warns
    )
    {
        var warning = ClusterTls.WarningFor(IPAddress.Parse(address), hasCertificate);

        Assert.Equal(warns, warning is not null);
        if (warns)
            Assert.Matches($"{address} without TLS.*{ClusterCertificates.Variable}", warning);
    }

    [Fact]
    public void An_unusable_certificate_stops_the_start_and_never_means_no_TLS()
    {
        using var cluster = new ClusterCertificates();
        var forServers = cluster.Issue("server.pem", usage: "1.3.6.1.5.5.7.3.1");

        Assert.Null(Read("", ""));
        Assert.True(Read(cluster.Own, "")!.Own.HasPrivateKey);
        Assert.Contains("client authentication", Assert.Throws<InputException>(() => Read(forServers, "")).Message);
        Assert.Contains("absent.pem", Assert.Throws<InputException>(() => Read("absent.pem", "")).Message);
        Assert.Contains("its unencrypted key", Assert.Throws<InputException>(() => Read("", cluster.Own)).Message);
    }

    private static PemCertificate? Read(string file, string key) =>
        ClusterTls.Read(
            new ConfigurationBuilder()
                .AddInMemoryCollection([new("CLUSTER_CERTIFICATE", file), new("CLUSTER_CERTIFICATE_KEY", key)])
                .Build()
        );
}
