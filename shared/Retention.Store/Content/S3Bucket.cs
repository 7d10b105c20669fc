using System.Net;
using System.Security.Cryptography;
using Amazon.Runtime;
using Amazon.S3;
using Amazon.S3.Model;

namespace Retention.Store.Content;

/// <summary>How a bucket protects new objects.</summary>
public enum BucketLock
{
    /// <summary>It has no Object Lock.</summary>
    None,

    /// <summary>Its own rule gives each object a retention period.</summary>
    DefaultRetention,

    /// <summary>It has Object Lock and no rule, so each object is put under a legal hold.</summary>
    LegalHold,
}

/// <summary>
/// The requests that are made of an S3 store. None deletes or replaces an object. Whatever keeps one from being
/// answered becomes a <see cref="ContentUnavailableException"/>.
/// </summary>
public sealed class S3Bucket : IDisposable
{
    // A transfer is given up if it is slower than this, so that a cut network holds no worker for ever.
    private const double MinBytesPerSecond = 1 << 20;

    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(15);

    private readonly AmazonS3Client client;
    private BucketLock? knownLock;

    public S3Bucket(S3Settings settings)
    {
        Settings = settings;
        // The SDK is given all that it needs. This keeps it from asking a cloud's metadata service for anything else.
        Environment.SetEnvironmentVariable("AWS_EC2_METADATA_DISABLED", "true");
        client = new AmazonS3Client(
            new BasicAWSCredentials(settings.AccessKey, settings.SecretKey),
            new AmazonS3Config
            {
                ServiceURL = settings.Endpoint,
                AuthenticationRegion = settings.Region,
                ForcePathStyle = true,
                // Senders and workers repeat the whole of their work, so a request is answered 503 without delay.
                MaxErrorRetry = 1,
                // Not every store knows the newer checksums. Content-MD5 guards a write, and the hash a read.
                RequestChecksumCalculation = RequestChecksumCalculation.WHEN_REQUIRED,
                ResponseChecksumValidation = ResponseChecksumValidation.WHEN_REQUIRED,
            }
        );
    }

    public S3Settings Settings { get; }

    /// <summary>Asks the store afresh.</summary>
    /// <param name="mayCreate">Whether to create a missing bucket, with Object Lock.</param>
    public Task<BucketLock> ReadLockAsync(bool mayCreate, CancellationToken cancellationToken) =>
        CallAsync(0, cancellationToken, async token =>
        {
            try
            {
                knownLock = await AskLockAsync(token);
            }
            catch (AmazonS3Exception missing) when (mayCreate && missing.ErrorCode == "NoSuchBucket")
            {
                await CreateAsync(token);
                knownLock = await AskLockAsync(token);
            }
            return knownLock.Value;
        });

    public void Dispose() => client.Dispose();

    /// <summary>Whether <see cref="BucketCheck"/> has found this to be the store's bucket.</summary>
    internal bool IsChecked { get; set; }

    /// <summary>Whether this process has recorded that it writes here.</summary>
    internal bool IsWrittenTo { get; set; }

    /// <summary>Writes an object unless one has its key. The version is null where the bucket keeps none.</summary>
    internal async Task<(bool IsWritten, string? Version)> PutOnceAsync(
        string key,
        Stream body,
        CancellationToken cancellationToken
    )
    {
        var bucketLock = knownLock ?? await ReadLockAsync(mayCreate: false, cancellationToken);
#pragma warning disable CA5351 // Object Lock demands this header. It guards against faults in transit alone.
        var digest = await MD5.HashDataAsync(body, cancellationToken);
#pragma warning restore CA5351
        body.Position = 0;
        var request = new PutObjectRequest
        {
            BucketName = Settings.Bucket,
            Key = Settings.Prefix + key,
            InputStream = body,
            AutoCloseStream = false,
            UseChunkEncoding = false,
            ContentType = "application/octet-stream",
            MD5Digest = Convert.ToBase64String(digest),
            IfNoneMatch = "*",
        };
        if (bucketLock == BucketLock.LegalHold)
            request.ObjectLockLegalHoldStatus = ObjectLockLegalHoldStatus.On;
        return await CallAsync<(bool, string?)>(body.Length, cancellationToken, async token =>
        {
            try
            {
                return (true, (await client.PutObjectAsync(request, token)).VersionId);
            }
            catch (AmazonS3Exception exists) when (exists.StatusCode == HttpStatusCode.PreconditionFailed)
            {
                return (false, null);
            }
        });
    }

    /// <summary>An object's bytes as they are stored, and its version; null if there is no such object.</summary>
    /// <param name="version">The version wanted. A copy of a bucket has others, and then gives its latest.</param>
    /// <param name="length">About how many bytes to expect.</param>
    internal Task<(Stream Body, string? Version)?> GetAsync(
        string key,
        string? version,
        long length,
        CancellationToken cancellationToken
    ) => CallAsync<(Stream, string?)?>(length, cancellationToken, async token =>
        {
            using var response = await FindOrLatestAsync(key, version, token);
            if (response is null)
                return null;
            var body = await Scratch.FillAsync(
                response.ContentLength < 0 ? long.MaxValue : response.ContentLength,
                copy => response.ResponseStream.CopyToAsync(copy, token)
            );
            return (body, response.VersionId);
        });

    /// <summary>Whether <see cref="GetAsync"/> would find it. Its bytes are left unread.</summary>
    internal Task<bool> HasAsync(string key, string? version, CancellationToken cancellationToken) =>
        CallAsync(0, cancellationToken, async token =>
        {
            // The answer to HEAD has no body, and so would not tell a missing object from a missing bucket.
            using var response = await FindOrLatestAsync(key, version, token);
            return response is not null;
        });

    private async Task<GetObjectResponse?> FindOrLatestAsync(
        string key,
        string? version,
        CancellationToken cancellationToken
    ) =>
        await FindAsync(key, version, cancellationToken)
        ?? (version is null ? null : await FindAsync(key, null, cancellationToken));

    private async Task<GetObjectResponse?> FindAsync(string key, string? version, CancellationToken cancellationToken)
    {
        try
        {
            return await client.GetObjectAsync(Settings.Bucket, Settings.Prefix + key, version, cancellationToken);
        }
        catch (AmazonS3Exception absent)
            when (absent.ErrorCode is "NoSuchKey" or "NoSuchVersion"
                || (version is not null && absent.StatusCode == HttpStatusCode.BadRequest)
            )
        {
            return null;
        }
    }

    private async Task<BucketLock> AskLockAsync(CancellationToken cancellationToken)
    {
        try
        {
            var answer = await client.GetObjectLockConfigurationAsync(
                new() { BucketName = Settings.Bucket },
                cancellationToken
            );
            if (answer.ObjectLockConfiguration?.ObjectLockEnabled != ObjectLockEnabled.Enabled)
                return BucketLock.None;
            return answer.ObjectLockConfiguration.Rule?.DefaultRetention is null
                ? BucketLock.LegalHold
                : BucketLock.DefaultRetention;
        }
        catch (AmazonS3Exception none)
            when (none.ErrorCode is "ObjectLockConfigurationNotFoundError" or "NotImplemented")
        {
            return BucketLock.None;
        }
    }

    private async Task CreateAsync(CancellationToken cancellationToken)
    {
        try
        {
            await client.PutBucketAsync(
                new PutBucketRequest { BucketName = Settings.Bucket, ObjectLockEnabledForBucket = true },
                cancellationToken
            );
        }
        catch (AmazonS3Exception exists) when (exists.StatusCode == HttpStatusCode.Conflict)
        {
            // Another process of the fleet came first.
        }
    }

#pragma warning disable CA1068 // The call is a block, which reads best as the last argument.
    private async Task<T> CallAsync<T>(
        long bytes,
        CancellationToken cancellationToken,
        Func<CancellationToken, Task<T>> call
    )
#pragma warning restore CA1068
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        timeout.CancelAfter(AnswerTimeout + TimeSpan.FromSeconds(bytes / MinBytesPerSecond));
        try
        {
            return await call(timeout.Token);
        }
        catch (Exception fault) when (IsOfStore(fault) && !cancellationToken.IsCancellationRequested)
        {
            var cause = timeout.IsCancellationRequested ? "It did not answer in time." : fault.Message;
            throw new ContentUnavailableException($"The S3 store {Settings.Url} cannot be used: {cause}", fault)
            {
                IsRefusal =
                    fault
                        is AmazonServiceException
                        {
                            StatusCode: HttpStatusCode.MovedPermanently
                                or (>= HttpStatusCode.BadRequest and <= HttpStatusCode.NotFound)
                        },
            };
        }
    }

    private static bool IsOfStore(Exception fault) =>
        fault
            is AmazonServiceException
                or AmazonClientException
                or HttpRequestException
                or IOException
                or System.Net.Sockets.SocketException
                or TimeoutException
                or OperationCanceledException;
}
