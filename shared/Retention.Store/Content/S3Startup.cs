using Npgsql;
using Retention.Science;

namespace Retention.Store.Content;

/// <summary>What a process makes sure of before it uses a store whose content may be in S3.</summary>
public static class S3Startup
{
    /// <summary>The row of <c>schema_state</c> with the bucket that the last server was started with.</summary>
    private const string ServedBucket = "s3-url";

    /// <summary>Creates the bucket of a store that has nothing in S3 yet. Null if the process has no bucket.</summary>
    /// <exception cref="InputException">The settings are missing, refused, or name another store's bucket.</exception>
    /// <exception cref="ContentUnavailableException">The S3 store does not answer.</exception>
    public static async Task<BucketLock?> CheckAsync(ContentStore contents, CancellationToken cancellationToken)
    {
        var objects = contents.Objects;
        if (!objects.IsConfigured && !await objects.AnyAsync(cancellationToken))
            return null;
        try
        {
            return await objects.Check.RunAsync(cancellationToken);
        }
        catch (ContentUnavailableException refusal) when (refusal.IsRefusal)
        {
            throw new InputException($"{refusal.Message.TrimEnd('.')}. Check the RETENTION_S3_ variables.");
        }
    }

    /// <summary>Asks the bucket one question.</summary>
    /// <exception cref="ContentUnavailableException">It cannot be used.</exception>
    public static Task AskBucketAsync(ContentStore contents, CancellationToken cancellationToken) =>
        contents.Objects.Check.RunAsync(cancellationToken);

    /// <summary>Records a server's bucket, so that content is never moved to where that server cannot read it.</summary>
    public static Task NoteServedAsync(
        NpgsqlDataSource database,
        S3Settings? s3,
        CancellationToken cancellationToken
    ) =>
        database
            .Command(
                "insert into schema_state values ($1, $2) on conflict (name) do update set value = $2",
                [ServedBucket, s3?.Url ?? ""]
            )
            .RunAsync(cancellationToken);

    /// <summary>The address from <see cref="NoteServedAsync"/>; null or empty if the server has no bucket.</summary>
    internal static Task<string?> ServedAsync(NpgsqlDataSource database, CancellationToken cancellationToken) =>
        database
            .Command("select value from schema_state where name = $1", [ServedBucket])
            .ValueAsync<string>(cancellationToken);
}
