using System.IO.Compression;
using Npgsql;
using Retention.Store;
using Retention.Store.Content;

namespace Retention.Hosting.Backup;

/// <summary>The content of a backup that does not go through <c>pg_dump</c>.</summary>
/// <remarks>
/// It is copied after the dump, and S3's after PostgreSQL's. Content is never removed and only moves to S3, so the
/// copy holds all that the dump's events refer to.
/// </remarks>
internal static class BackupContent
{
    private const string Whole = "contents";
    private const string Listed = "content_objects";
    private const string Objects = "s3/";
    private const int PageSize = 500;

    /// <summary>The tables whose rows the dump must leave out.</summary>
    /// <remarks>
    /// A store of 1.0.0 has large files whole in one row. A dump spells bytes in hexadecimal, and PostgreSQL cannot
    /// make a text of a gibibyte, so such a table is copied in binary.
    /// </remarks>
    public static async Task<string[]> TablesApartAsync(NpgsqlDataSource database, CancellationToken cancellationToken)
    {
        var hasLargeRows = await HasRowsAsync(
            database,
            Whole,
            $"octet_length(bytes) >= {ContentSource.LargeBytes}",
            cancellationToken
        );
        return hasLargeRows ? [Whole, Listed] : [Listed];
    }

    /// <summary>Whether the store has content in S3.</summary>
    public static Task<bool> UsesS3Async(NpgsqlDataSource database, CancellationToken cancellationToken) =>
        HasRowsAsync(database, Listed, "true", cancellationToken);

    public static async Task WriteAsync(
        ZipArchive zip,
        BackupManifest manifest,
        NpgsqlDataSource database,
        ContentStore contents,
        string[] tablesApart,
        BackupOptions options,
        CancellationToken cancellationToken
    )
    {
        if (tablesApart.Contains(Whole))
            await CopyOutAsync(zip, manifest, database, Whole, cancellationToken);
        if (!await UsesS3Async(database, cancellationToken))
            return;
        if (options.LeavesS3Out)
        {
            await CopyOutAsync(zip, manifest, database, Listed, cancellationToken);
            return;
        }
        for (var after = ""; await NextAsync(database, after, cancellationToken) is [.., var last] page; after = last)
        {
            foreach (var hash in page)
            {
                await using var content = await contents.ReadUncheckedAsync(hash, cancellationToken);
                if (content is not null)
                    await zip.AddAsync(manifest, Objects + hash, member =>
                        content.CopyToAsync(member, cancellationToken)
                    );
                if (manifest.Members.GetValueOrDefault(Objects + hash) != hash)
                    options.Warn(
                        $"The S3 store has lost or damaged the content {hash}, so a restore will lack it. "
                            + "'retention audit verify' says whose it is."
                    );
            }
        }
    }

    public static bool IsIn(BackupManifest manifest) =>
        manifest.Members.Keys.Any(name => name == MemberOf(Whole) || name == MemberOf(Listed) || IsObject(name));

    /// <summary>Whether the backup only lists its content in S3, so that a restore needs that bucket.</summary>
    public static bool NeedsBucket(BackupManifest manifest) => manifest.Members.ContainsKey(MemberOf(Listed));

    /// <summary>Puts the content where the restored store keeps it, which need not be where the original did.</summary>
    public static async Task RestoreAsync(
        ZipArchive zip,
        BackupManifest manifest,
        NpgsqlDataSource database,
        ContentStore contents,
        CancellationToken cancellationToken
    )
    {
        foreach (var table in ((string[])[Whole, Listed]).Where(table => manifest.Members.ContainsKey(MemberOf(table))))
        {
            await using var connection = await database.OpenConnectionAsync(cancellationToken);
            await using var rows = await connection.BeginRawBinaryCopyAsync(
                $"copy {table} from stdin (format binary)",
                cancellationToken
            );
            rows.WriteTimeout = rows.ReadTimeout = 0;
            await using var member = zip.GetEntry(MemberOf(table))!.Open();
            await member.CopyToAsync(rows, cancellationToken);
        }
        // Damaged bytes are left out: in a bucket they could never be replaced.
        foreach (var (name, hash) in manifest.Members.Where(member => member.Key == Objects + member.Value))
        {
            var entry = zip.GetEntry(name)!;
            await using var member = entry.Open();
            await using var copy = await Scratch.FillAsync(entry.Length, to =>
                member.CopyToAsync(to, cancellationToken)
            );
            using var mapped = Scratch.Map(copy, name);
            await contents.AddAsync(hash, mapped.File.Content, cancellationToken);
        }
    }

    private static bool IsObject(string name) => name.StartsWith(Objects, StringComparison.Ordinal);

    private static string MemberOf(string table) => $"{table}.copy";

    private static Task CopyOutAsync(
        ZipArchive zip,
        BackupManifest manifest,
        NpgsqlDataSource database,
        string table,
        CancellationToken cancellationToken
    ) => zip.AddAsync(manifest, MemberOf(table), async member =>
        {
            await using var connection = await database.OpenConnectionAsync(cancellationToken);
            await using var rows = await connection.BeginRawBinaryCopyAsync(
                $"copy {table} to stdout (format binary)",
                cancellationToken
            );
            rows.ReadTimeout = 0;
            await rows.CopyToAsync(member, cancellationToken);
        });

    private static Task<List<string>> NextAsync(
        NpgsqlDataSource database,
        string after,
        CancellationToken cancellationToken
    ) =>
        database
            .Command($"select hash from {Listed} where hash > $1 order by hash limit {PageSize}", [after])
            .RowsAsync<string>(cancellationToken);

    // A backup leaves the store of an earlier release as it is, so a table may be missing.
    private static async Task<bool> HasRowsAsync(
        NpgsqlDataSource database,
        string table,
        string condition,
        CancellationToken cancellationToken
    ) =>
        await database.Command("select to_regclass($1) is not null", [table]).ValueAsync<bool>(cancellationToken)
        && await database
            .Command($"select exists (select from {table} where {condition})", [])
            .Unhurried()
            .ValueAsync<bool>(cancellationToken);
}
