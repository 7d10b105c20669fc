using System.Data;
using Npgsql;

namespace Retention.Store.Content;

/// <summary>
/// Content in PostgreSQL, read and written as a stream: whole in <c>contents</c>, or in <c>content_pieces</c>.
/// </summary>
internal sealed class ContentRows(NpgsqlDataSource database)
{
    private const int PieceBytes = 1 << 20;

    /// <summary>Writes all the pieces or none. Of two writers of one content, the second waits and adds nothing.</summary>
    public async Task AddPiecesAsync(string hash, ReadOnlyMemory<byte> content, CancellationToken cancellationToken)
    {
        await using var connection = await database.OpenConnectionAsync(cancellationToken);
        await using var transaction = await connection.BeginTransactionAsync(cancellationToken);
        for (var number = 0; !content.IsEmpty; number++)
        {
            var piece = content[..Math.Min(PieceBytes, content.Length)];
            content = content[piece.Length..];
            await connection
                .Command("insert into content_pieces values ($1, $2, $3) on conflict do nothing", [hash, number, piece])
                .Unhurried()
                .RunAsync(cancellationToken);
        }
        await transaction.CommitAsync(cancellationToken);
    }

    /// <summary>Null if it is not in <c>contents</c>, where a store of 1.0.0 has files of any size.</summary>
    public async Task<Stream?> ReadWholeAsync(string hash, CancellationToken cancellationToken)
    {
        await using var command = database.Command("select bytes from contents where hash = $1", [hash]).Unhurried();
        await using var rows = await command.ExecuteReaderAsync(CommandBehavior.SequentialAccess, cancellationToken);
        if (!await rows.ReadAsync(cancellationToken))
            return null;
        await using var bytes = await rows.GetStreamAsync(0, cancellationToken);
        return await Scratch.FillAsync(bytes.Length, copy => bytes.CopyToAsync(copy, cancellationToken));
    }

    /// <summary>Null if it has no pieces. One statement reads them all, so a move cannot come between two.</summary>
    public async Task<Stream?> ReadPiecesAsync(string hash, CancellationToken cancellationToken)
    {
        await using var command = database
            .Command("select bytes from content_pieces where hash = $1 order by number", [hash])
            .Unhurried();
        await using var rows = await command.ExecuteReaderAsync(CommandBehavior.SequentialAccess, cancellationToken);
        if (!await rows.ReadAsync(cancellationToken))
            return null;
        return await Scratch.FillAsync(ContentSource.LargeBytes, async copy =>
        {
            do
            {
                await using var piece = await rows.GetStreamAsync(0, cancellationToken);
                await piece.CopyToAsync(copy, cancellationToken);
            } while (await rows.ReadAsync(cancellationToken));
        });
    }
}
