using Npgsql;

namespace Retention.Store.Content;

/// <summary>
/// Makes sure that a bucket is this store's before a process writes to it. Otherwise a wrong address would divide the
/// content between two buckets.
/// </summary>
internal sealed class BucketCheck(NpgsqlDataSource database, S3Bucket bucket)
{
    /// <summary>The row of <c>schema_state</c> with the address that content was last written to.</summary>
    private const string WrittenBucket = "s3-written-url";

    // The table is only appended to, so the order of its rows on disk is that of their age.
    private const string Oldest = "select * from content_objects limit 20";
    private const string Newest = "select * from content_objects order by ctid desc limit 20";

    /// <summary>Asks the bucket, and at first creates it if it is missing and no content should be in it.</summary>
    /// <exception cref="ContentUnavailableException">It cannot be used, or lacks the store's content.</exception>
    public async Task<BucketLock> RunAsync(CancellationToken cancellationToken)
    {
        if (bucket.IsChecked)
            return await bucket.ReadLockAsync(mayCreate: false, cancellationToken);
        var oldest = await database.Command(Oldest, []).RowsAsync<ContentObject>(cancellationToken);
        var bucketLock = await bucket.ReadLockAsync(mayCreate: oldest is [], cancellationToken);
        if (oldest is not [])
            await RequireContentAsync(oldest, cancellationToken);
        bucket.IsChecked = true;
        return bucketLock;
    }

    /// <summary>Does its work once in a process, since the S3 store may have been away at the start.</summary>
    public async Task BeforeWritingAsync(CancellationToken cancellationToken)
    {
        if (bucket.IsWrittenTo)
            return;
        await RunAsync(cancellationToken);
        await database
            .Command(
                "insert into schema_state values ($1, $2) on conflict (name) do update set value = $2",
                [WrittenBucket, bucket.Settings.Url]
            )
            .RunAsync(cancellationToken);
        bucket.IsWrittenTo = true;
    }

    // At the usual address, a few lost objects are for verification to report, and must not stop the server.
    // Another address may be an outdated copy, which has all but the newest.
    private async Task RequireContentAsync(List<ContentObject> oldest, CancellationToken cancellationToken)
    {
        var lacking = await LackingAsync(oldest, cancellationToken);
        if (lacking.Count == oldest.Count)
            throw Refusal($"lacks this store's content, such as {lacking[0].Key}");
        var usual = await database
            .Command("select value from schema_state where name = $1", [WrittenBucket])
            .ValueAsync<string>(cancellationToken);
        if (usual is null || usual == bucket.Settings.Url)
            return;
        var newest = await database.Command(Newest, []).Unhurried().RowsAsync<ContentObject>(cancellationToken);
        if (await LackingAsync(newest, cancellationToken) is [var missing, ..])
            throw Refusal($"lacks content that this store has written to {usual}, such as {missing.Key}");
    }

    private async Task<List<ContentObject>> LackingAsync(
        List<ContentObject> listed,
        CancellationToken cancellationToken
    )
    {
        var isHeld = await Task.WhenAll(listed.Select(one => bucket.HasAsync(one.Key, one.Version, cancellationToken)));
        return [.. listed.Where((_, position) => !isHeld[position])];
    }

    private ContentUnavailableException Refusal(string cause) =>
        new($"The S3 store {bucket.Settings.Url} {cause}.") { IsRefusal = true };
}
