using System.Globalization;
using Retention.Science;

namespace Retention.Store.Content;

/// <summary>Where an S3 bucket is, and the keys to it. It is no record, so that no log can print the secret.</summary>
public sealed class S3Settings
{
    public const string UrlVariable = "RETENTION_S3_URL";

    private const string FromKbVariable = "RETENTION_S3_FROM_KB";

    // Most results are smaller, and studies read them by the thousand, which PostgreSQL does several times faster.
    private const int DefaultFromKb = 64;

    // Larger content does not belong in one row.
    private const int MaxFromKb = 1024;

    // Stores that have no regions accept this one.
    private const string DefaultRegion = "us-east-1";

    /// <summary>The service's address, with no path.</summary>
    public required string Endpoint { get; init; }

    public required string Bucket { get; init; }

    /// <summary>What every key starts with: empty, or folders that end in a slash.</summary>
    public required string Prefix { get; init; }

    public required string Region { get; init; }

    public required string AccessKey { get; init; }

    public required string SecretKey { get; init; }

    /// <summary>A smaller JSON document, such as a result, stays in PostgreSQL.</summary>
    public int SmallDocumentBytes { get; init; } = DefaultFromKb << 10;

    public string Url => $"{Endpoint}/{Bucket}/{Prefix}".TrimEnd('/');

    /// <summary>Reads the RETENTION_S3_ variables; null if they name no bucket.</summary>
    /// <exception cref="InputException">One is missing or malformed.</exception>
    public static S3Settings? Read(Func<string, string?> variable)
    {
        string? Optional(string name) => variable(name)?.Trim() is { Length: > 0 } value ? value : null;
        string Required(string name) =>
            Optional(name) ?? throw new InputException($"{UrlVariable} is set, so {name} must be set too.");

        if (Optional(UrlVariable) is not { } text)
            return null;
        if (
            !Uri.TryCreate(text, UriKind.Absolute, out var url)
            || url is not { Scheme: "http" or "https", UserInfo: "", Query: "", Fragment: "" }
            || url.AbsolutePath.Split('/', StringSplitOptions.RemoveEmptyEntries) is not [var bucket, .. var folders]
        )
            throw new InputException(
                $"{UrlVariable} must name the service and then the bucket, with no keys in it, "
                    + "like https://s3.example.org/bucket or https://s3.example.org/bucket/folder."
            );
        return new S3Settings
        {
            Endpoint = url.GetLeftPart(UriPartial.Authority),
            Bucket = bucket,
            Prefix = string.Concat(folders.Select(folder => Uri.UnescapeDataString(folder) + "/")),
            Region = Optional("RETENTION_S3_REGION") ?? DefaultRegion,
            AccessKey = Required("RETENTION_S3_ACCESS_KEY"),
            SecretKey = Required("RETENTION_S3_SECRET_KEY"),
            SmallDocumentBytes = FromKb(Optional(FromKbVariable)) << 10,
        };
    }

    private static int FromKb(string? text)
    {
        if (text is null)
            return DefaultFromKb;
        if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var size) && size <= MaxFromKb)
            return size;
        throw new InputException($"{FromKbVariable} must be a whole number from 0 to {MaxFromKb}, and is '{text}'.");
    }
}
