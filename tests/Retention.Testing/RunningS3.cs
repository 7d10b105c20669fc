using System.Diagnostics;
using System.Net;
using System.Security.Cryptography;
using Amazon.Runtime;
using Amazon.S3;
using Amazon.S3.Model;
using Xunit;

namespace Retention.Testing;

/// <summary>A real S3 store (SeaweedFS), on loopback, in a folder of its own.</summary>
public sealed class RunningS3 : IAsyncDisposable
{
    private const string Region = "us-east-1";
    private const string AccessKey = "retention";

    // S3's own, and two for each of its four parts.
    private readonly int[] ports = [.. Enumerable.Range(0, 8).Select(_ => Child.FreePort())];
    private readonly string secretKey = RandomNumberGenerator.GetHexString(32);
    private readonly TempFolder folder = new();
    private Child? server;
    private bool hasRun;

    public RunningS3()
    {
        Environment.SetEnvironmentVariable("AWS_EC2_METADATA_DISABLED", "true");
        Client = new AmazonS3Client(
            new BasicAWSCredentials(AccessKey, secretKey),
            new AmazonS3Config
            {
                ServiceURL = Endpoint,
                AuthenticationRegion = Region,
                ForcePathStyle = true,
                MaxErrorRetry = 0,
            }
        );
    }

    public static bool IsInstalled => Program is not null;

    public string Endpoint => $"http://127.0.0.1:{ports[0]}";

    /// <summary>For a test that acts as the store's administrator.</summary>
    public IAmazonS3 Client { get; }

    public Child Process => server ?? throw new InvalidOperationException("SeaweedFS is not running.");

    private static string? Program { get; } =
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Prepend(Path.Combine(Checkout.Root, "artifacts", "seaweedfs", "bin"))
            .Select(directory => Path.Combine(directory, "weed"))
            .Prepend(Environment.GetEnvironmentVariable("SEAWEEDFS"))
            .FirstOrDefault(File.Exists);

    public static void SkipUnlessInstalled() =>
        Assert.SkipUnless(IsInstalled, "SeaweedFS is not installed. infra/test.sh installs it where micromamba is.");

    /// <summary>What a server needs to keep its content in a bucket here, which it creates itself.</summary>
    public Dictionary<string, string> Variables(string bucket = "retention") =>
        new()
        {
            ["RETENTION_S3_URL"] = $"{Endpoint}/{bucket}",
            ["RETENTION_S3_REGION"] = Region,
            ["RETENTION_S3_ACCESS_KEY"] = AccessKey,
            ["RETENTION_S3_SECRET_KEY"] = secretKey,
        };

    /// <summary>Starts it, or starts it again on the same data, and waits until it takes and gives objects.</summary>
    public async Task<RunningS3> StartAsync()
    {
        await StopAsync();
        string[] arguments = [Path.Combine(Checkout.Root, "infra", "s3.sh"), folder.Root];
        server = new Child(
            new ProcessStartInfo("bash", [.. arguments, .. ports.Select(port => $"{port}")])
            {
                Environment =
                {
                    ["SEAWEEDFS"] = Program,
                    ["S3_ACCESS_KEY"] = AccessKey,
                    ["S3_SECRET_KEY"] = secretKey,
                },
            }
        );
        await Until.TrueAsync(() =>
        {
            Assert.False(server.HasExited, $"SeaweedFS ended:\n{server.Log}");
            return ProbeAsync();
        });
        hasRun = true;
        return this;
    }

    /// <summary>Kills it, as an outage would. Its data stay.</summary>
    public async Task StopAsync()
    {
        if (server is null)
            return;
        await server.CrashAsync();
        await server.DisposeAsync();
        server = null;
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Client.Dispose();
        folder.Dispose();
        // A killed SeaweedFS leaves its sockets behind.
        foreach (var socket in ports.SelectMany(port => Directory.GetFiles("/tmp", $"seaweedfs-*-{port}.sock")))
            File.Delete(socket);
    }

    private async Task<bool> ProbeAsync()
    {
        const string probe = "probe";
        try
        {
            if (!hasRun)
            {
                if ((await Client.ListBucketsAsync()).Buckets is null or [])
                    await Client.PutBucketAsync(probe);
                await Client.PutObjectAsync(
                    new PutObjectRequest
                    {
                        BucketName = probe,
                        Key = probe,
                        ContentBody = probe,
                    }
                );
            }
            using var read = await Client.GetObjectAsync(probe, probe);
            return await new StreamReader(read.ResponseStream).ReadToEndAsync() == probe;
        }
        catch (Exception early)
            when (early is AmazonServiceException or HttpRequestException or IOException or WebException)
        {
            return false;
        }
    }
}
