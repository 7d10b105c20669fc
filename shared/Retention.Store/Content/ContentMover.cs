using Npgsql;
using Retention.Science;

namespace Retention.Store.Content;

/// <summary>What a move has done.</summary>
/// <param name="Moved">The contents that this call moved.</param>
/// <param name="Bytes">Their size, before compression.</param>
/// <param name="Problems">For each content that was left in PostgreSQL, why.</param>
public sealed record ContentMove(string Bucket, long Moved, long Bytes, IReadOnlyList<string> Problems);

/// <summary>
/// Moves content from PostgreSQL to S3 while the store serves. Each is checked, written, read back and checked again;
/// then one transaction lists the object and deletes the rows. So whatever is still in PostgreSQL is still to do.
/// </summary>
public sealed class ContentMover(NpgsqlDataSource database, ContentStore contents)
{
    private const int PageSize = 200;

    // The opposite of a small document in ContentStore.
    private const string NextWhole = """
        select hash from contents where hash > $1
        and case when octet_length(bytes) >= $3 then true else substring(bytes from 1 for 1) <> '\x7b' end
        order by hash limit $2
        """;

    private const string NextInPieces =
        "select distinct hash from content_pieces where hash > $1 order by hash limit $2";

    /// <param name="progress">Told after each page of contents.</param>
    /// <exception cref="InputException">The store's server does not use this bucket.</exception>
    /// <exception cref="ContentUnavailableException">The S3 store went away. What has been moved stays moved.</exception>
    public async Task<ContentMove> RunAsync(Action<ContentMove> progress, CancellationToken cancellationToken)
    {
        var url = contents.Objects.Bucket.Settings.Url;
        var served = await S3Startup.ServedAsync(database, cancellationToken);
        if (served != url)
            throw new InputException(
                $"The store's server was last started with {(served is null or "" ? "no S3 store" : served)}, "
                    + $"so it could not read what is moved to {url}. Start it with the same RETENTION_S3_ variables."
            );
        await S3Startup.CheckAsync(contents, cancellationToken);

        var done = new ContentMove(url, 0, 0, []);
        foreach (var isWhole in (bool[])[true, false])
        {
            for (
                var after = "";
                await NextAsync(isWhole, after, cancellationToken) is [.., var last] page;
                after = last
            )
            {
                foreach (var group in page.Chunk(ContentStore.ParallelRequests))
                {
                    var outcomes = await Task.WhenAll(group.Select(hash => MoveAsync(hash, cancellationToken)));
                    done = done with
                    {
                        Moved = done.Moved + outcomes.Count(outcome => outcome.Bytes is not null),
                        Bytes = done.Bytes + outcomes.Sum(outcome => outcome.Bytes ?? 0),
                        Problems = [.. done.Problems, .. outcomes.Select(outcome => outcome.Problem).OfType<string>()],
                    };
                }
                progress(done);
            }
        }
        return done;
    }

    private Task<List<string>> NextAsync(bool isWhole, string after, CancellationToken cancellationToken)
    {
        var command = isWhole
            ? database.Command(NextWhole, [after, PageSize, contents.Objects.Bucket.Settings.SmallDocumentBytes])
            : database.Command(NextInPieces, [after, PageSize]);
        return command.Unhurried().RowsAsync<string>(cancellationToken);
    }

    // Neither is given if another move came first.
    private async Task<(long? Bytes, string? Problem)> MoveAsync(string hash, CancellationToken cancellationToken)
    {
        await using var stored = await contents.Rows.ReadWholeAsync(hash, cancellationToken)
            ?? await contents.Rows.ReadPiecesAsync(hash, cancellationToken);
        if (stored is null)
            return (null, null);
        if (await ContentHash.OfAsync(stored, cancellationToken) != hash)
            return (null, $"The content {hash} is damaged in PostgreSQL. 'retention audit verify' says whose it is.");
        try
        {
            using var mapped = Scratch.Map(stored, hash);
            var written = await contents.Objects.WriteAsync(
                hash,
                mapped.File.Content,
                readsBack: true,
                cancellationToken
            );
            await SwitchAsync(written, cancellationToken);
            return (written.Length, null);
        }
        catch (InputException refusal)
        {
            return (null, refusal.Message);
        }
    }

    private async Task SwitchAsync(ContentObject written, CancellationToken cancellationToken)
    {
        await using var connection = await database.OpenConnectionAsync(cancellationToken);
        await using var transaction = await connection.BeginTransactionAsync(cancellationToken);
        await connection
            .Command(ContentObjects.Insert, [written.Hash, written.Length, written.Key, written.Version])
            .RunAsync(cancellationToken);
        foreach (var table in (string[])["contents", "content_pieces"])
            await connection
                .Command($"delete from {table} where hash = $1", [written.Hash])
                .Unhurried()
                .RunAsync(cancellationToken);
        await transaction.CommitAsync(cancellationToken);
    }
}
