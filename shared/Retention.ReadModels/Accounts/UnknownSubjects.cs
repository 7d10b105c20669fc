using Npgsql;
using Retention.Contracts.Api;
using Retention.Store;
using Retention.Store.Events;

namespace Retention.ReadModels.Accounts;

/// <summary>People whom the OpenID Connect provider confirmed lately, and who have no account.</summary>
/// <remarks>A table and not a stream, so that the names of those who are never admitted are not kept for ever.</remarks>
public sealed class UnknownSubjects(NpgsqlDataSource database)
{
    private const int MaxListed = 100;

    private static readonly TimeSpan KeptFor = TimeSpan.FromDays(30);

    public async Task NoteAsync(string subject, string? fullName, string? userName, CancellationToken cancellationToken)
    {
        await database
            .Command("delete from unknown_subjects where last_tried_at < now() - $1", [KeptFor])
            .RunAsync(cancellationToken);
        await database
            .Command(
                """
                insert into unknown_subjects values ($1, $2::text, $3::text, now())
                on conflict (subject) do update set full_name = $2, user_name = $3, last_tried_at = now()
                """,
                [subject, Sql.Typed(fullName), Sql.Typed(userName)]
            )
            .RunAsync(cancellationToken);
    }

    /// <summary>The latest first.</summary>
    public Task<List<UnknownSubject>> ListAsync(CancellationToken cancellationToken) =>
        database
            .Command(
                """
                select subject, full_name, user_name, last_tried_at from unknown_subjects
                where last_tried_at >= now() - $1 order by last_tried_at desc limit $2
                """,
                [KeptFor, MaxListed]
            )
            .RowsAsync<UnknownSubject>(cancellationToken);

    /// <summary>Takes a subject off the list, in the commit that gives it an account.</summary>
    public static void Remove(UnitOfWork unitOfWork, string subject) =>
        unitOfWork.Execute("delete from unknown_subjects where subject = ?", subject);

    internal sealed class Table : SchemaPart
    {
        public override string Sql =>
            """
                create table if not exists unknown_subjects (subject text primary key, full_name text, user_name text,
                    last_tried_at timestamptz not null)
                """;
    }
}
