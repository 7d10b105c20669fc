using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Retention.Contracts.Api;

namespace Retention.Platform.Tests.Fleet;

public sealed class TlsTests : IDisposable
{
    private readonly TempFolder folder = new();

    public TlsTests()
    {
        using var root = Issue("Root", null, isAuthority: true);
        using var intermediate = Issue("Intermediate", root, isAuthority: true);
        using var own = Issue("Gateway", intermediate, isAuthority: false);
        folder.Write("root.pem", root.ExportCertificatePem());
        folder.Write("cert.pem", $"{own.ExportCertificatePem()}\n{intermediate.ExportCertificatePem()}\n");
        folder.Write("key.pem", own.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem());
        folder.Write("other.pem", root.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem());
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_Gateway_serves_TLS_with_its_chain_and_believes_only_the_named_proxy()
    {
        await using var server = new RunningServer();
        var secure = $"https://127.0.0.1:{Child.FreePort()}";
        var start = Serve(server, $"{secure};{server.Url}", "cert.pem", "key.pem");
        start.Environment["RETENTION_PROXIES"] = "127.0.0.2/32";
        await using var child = new Child(start);
        await Until.TrueAsync(async () =>
            child.HasExited
                ? throw new InvalidOperationException(child.Log)
                : await new ApiCaller(server.Url, null).IsReadyAsync()
        );

        var trusting = server.Command(["site", "list"]);
        trusting.Environment["SSL_CERT_FILE"] = folder.PathOf("root.pem");
        var trusted = await Executable.RunAsync(trusting);
        var doubted = await server.RunAsync("site", "list");

        Assert.Equal((0, 1), (trusted.ExitCode, doubted.ExitCode));
        Assert.Contains("local", trusted.Output);
        Assert.Matches($"{secure}.*certificate", doubted.Error);
        Assert.Contains("; secure", await CookieAsync(server, from: "127.0.0.2"));
        Assert.DoesNotContain("; secure", await CookieAsync(server, from: "127.0.0.1"));
    }

    [Theory]
    [InlineData("", "", "An https address needs a certificate")]
    [InlineData("absent.pem", "key.pem", "Could not find file")]
    [InlineData("cert.pem", "", "its unencrypted key")]
    [InlineData("cert.pem", "other.pem", "RETENTION_CERTIFICATE_KEY (other.pem)")]
    public async Task An_unusable_certificate_is_one_plain_error(string certificate, string key, string expected)
    {
        await using var server = new RunningServer();

        var outcome = await Executable.RunAsync(
            Serve(server, $"https://127.0.0.1:{server.Url.Port}", certificate, key)
        );

        Assert.Equal((1, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(expected, Assert.Single(outcome.Error.Trim().Split('\n')));
    }

    private System.Diagnostics.ProcessStartInfo Serve(RunningServer server, string urls, string certificate, string key)
    {
        var start = server.Command(["serve", "--data", server.Data, "--urls", urls]);
        (
            start.WorkingDirectory,
            start.Environment["RETENTION_CERTIFICATE"],
            start.Environment["RETENTION_CERTIFICATE_KEY"]
        ) = (folder.Root, certificate, key);
        return start;
    }

    // Signs in over plain HTTP, as a proxy would that has ended TLS.
    private static async Task<string> CookieAsync(RunningServer server, string from)
    {
        using var http = new HttpClient(
            new SocketsHttpHandler
            {
                UseProxy = false,
                AllowAutoRedirect = false,
                ConnectCallback = async (context, cancellationToken) =>
                {
                    var client = new TcpClient(new IPEndPoint(IPAddress.Parse(from), 0));
                    await client.ConnectAsync(IPAddress.Loopback, context.DnsEndPoint.Port, cancellationToken);
                    return client.GetStream();
                },
            }
        );
        http.DefaultRequestHeaders.Add("X-Forwarded-Proto", "https");
        using var response = await http.GetAsync(
            new Uri(server.Url, (await server.Admin.PostAsync<SignInLink>("me/sign-in-link", new { })).Path)
        );
        return response
            .Headers.GetValues("Set-Cookie")
            .Single(cookie => cookie.StartsWith("retention=", StringComparison.Ordinal));
    }

    private static X509Certificate2 Issue(string name, X509Certificate2? issuer, bool isAuthority)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(
            isAuthority ? X509BasicConstraintsExtension.CreateForCertificateAuthority() : names.Build()
        );
        return issuer is null
            ? request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1))
            : request.Create(issuer, issuer.NotBefore, issuer.NotAfter, [1]).CopyWithPrivateKey(key);
    }
}
