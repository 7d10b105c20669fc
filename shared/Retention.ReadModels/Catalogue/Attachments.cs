using Npgsql;
using Retention.Store;
using Retention.Store.Events;

namespace Retention.ReadModels.Catalogue;

/// <summary>Who may cite stored bytes by their hash. Reports print hashes, so knowing one proves nothing.</summary>
public sealed class Attachments(NpgsqlDataSource database)
{
    /// <summary>Notes that an actor has sent these very bytes.</summary>
    public static void Note(UnitOfWork unitOfWork, string hash, string actor) =>
        unitOfWork.Execute("insert into attachments values (?, ?) on conflict do nothing", hash, actor);

    public Task<bool> WasSentByAsync(string hash, string actor, CancellationToken cancellationToken) =>
        database
            .Command("select true from attachments where hash = $1 and actor = $2", [hash, actor])
            .ValueAsync<bool>(cancellationToken);

    /// <summary>Whether a run of one of these sites has it as a file or library, or the catalogue holds it.</summary>
    public Task<bool> IsUsedAtAsync(string hash, IReadOnlyList<string> sites, CancellationToken cancellationToken) =>
        database
            .Command(
                """
                select true from mt_events
                where (type = 'version-saved' and data ->> 'content' = $1)
                or (type in ('file-received', 'revision-requested') and headers ->> 'site' = any($2) and jsonb_path_exists(
                    data,
                    '$ ? (@.file.hash == $hash || @.companions[*].hash == $hash
                        || @.recipe.blank.hash == $hash || @.recipe.libraries[*].hash == $hash)',
                    jsonb_build_object('hash', $1::text)))
                limit 1
                """,
                [hash, sites.ToArray()]
            )
            .ValueAsync<bool>(cancellationToken);

    internal sealed class Table : SchemaPart
    {
        public override string Sql =>
            "create table if not exists attachments (hash text, actor text, primary key (hash, actor))";
    }
}
