using Npgsql;
using Retention.Store;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.ReadModels.Instruments;

/// <summary>A damaged content that concerns an instrument.</summary>
/// <param name="Stream">The first stream that refers to it.</param>
/// <param name="File">Its name, if it is a file or a named library.</param>
public sealed record DamagedContent(string Hash, string Stream, string? File);

/// <summary>Finds whom it concerns when the content store has read bytes that do not have their hash.</summary>
public sealed class ContentDamage(NpgsqlDataSource database, ContentStore contents, TimeProvider clock)
{
    // A check for repair reads the content again. The pause after it is this many times as long as that took.
    private const int PauseFactor = 20;

    private readonly Dictionary<string, DateTimeOffset> nextChecks = [];

    public Task<List<DamagedContent>> OfInstrumentAsync(string instrumentId, CancellationToken cancellationToken) =>
        database
            .Command("select hash, stream, file from damage_places where instrument = $1 order by hash", [instrumentId])
            .RowsAsync<DamagedContent>(cancellationToken);

    /// <summary>
    /// Locates new damage and forgets what has been repaired. Gives the instruments that either concerns.
    /// </summary>
    public async Task<IReadOnlyList<string>> UpdateAsync(CancellationToken cancellationToken)
    {
        var noted = await database
            .Command("select hash, is_located from damaged_contents", [])
            .RowsAsync<(string Hash, bool IsLocated)>(cancellationToken);
        var instruments = new List<string>();
        foreach (var (hash, isLocated) in noted)
            instruments.AddRange(
                await (
                    isLocated ? ForgetIfRepairedAsync(hash, cancellationToken) : LocateAsync(hash, cancellationToken)
                )
            );
        return [.. instruments.Distinct()];
    }

    // This reads every event, but only once for each damaged content. A study or a library belongs to no instrument, so
    // if no instrument's records use the content, all instruments of its site are told.
    private Task<List<string>> LocateAsync(string hash, CancellationToken cancellationToken) =>
        database
            .Command(
                """
                with citing as (
                    select seq_id, stream_id, headers ->> 'instrument' as instrument, headers ->> 'site' as site,
                        jsonb_path_query_first(data, '$.** ? (@.hash == $hash || @.content == $hash).name',
                            jsonb_build_object('hash', $1::text), true) #>> '{}' as file
                    from mt_events where strpos(data::text, $1) > 0
                ), located as (update damaged_contents set is_located = true where hash = $1)
                insert into damage_places
                select distinct on (i.id) $1, i.id, stream_id, file from citing join mt_doc_instrument i
                on i.id = instrument
                    or (i.data ->> 'site' = citing.site and not exists (select from citing where instrument <> ''))
                order by i.id, seq_id
                on conflict do nothing returning instrument
                """,
                [hash]
            )
            .Unhurried()
            .RowsAsync<string>(cancellationToken);

    private async Task<List<string>> ForgetIfRepairedAsync(string hash, CancellationToken cancellationToken)
    {
        var started = clock.GetUtcNow();
        if (nextChecks.GetValueOrDefault(hash) > started)
            return [];
        if (!await contents.IsSoundAsync(hash, cancellationToken))
        {
            nextChecks[hash] = started + PauseFactor * (clock.GetUtcNow() - started);
            return [];
        }
        nextChecks.Remove(hash);
        return await database
            .Command(
                """
                with repaired as (delete from damaged_contents where hash = $1)
                delete from damage_places where hash = $1 returning instrument
                """,
                [hash]
            )
            .RowsAsync<string>(cancellationToken);
    }

    internal sealed class Table : SchemaPart
    {
        public override string Sql =>
            """
                create table if not exists damage_places (hash text collate "C", instrument text, stream text not null,
                    file text, primary key (instrument, hash))
                """;
    }
}
