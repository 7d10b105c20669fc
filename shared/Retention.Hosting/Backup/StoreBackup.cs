using System.IO.Compression;
using System.Text;
using Npgsql;
using Retention.Contracts.Streams;
using Retention.Hosting.Audit;
using Retention.Hosting.Database;
using Retention.Science;
using Retention.Store.Content;

namespace Retention.Hosting.Backup;

/// <summary>Copies a whole store, with its key and checkpoints, whether its server is running or not.</summary>
public static class StoreBackup
{
    /// <summary>Gives the number of checkpoints that it copied.</summary>
    /// <param name="dataFolder">In a fleet, that of the Audit service.</param>
    /// <param name="database">Null for the folder's private server.</param>
    public static Task<long> WriteAsync(
        string dataFolder,
        string? database,
        Stream output,
        CancellationToken cancellationToken
    ) => WriteAsync(dataFolder, database, new BackupOptions(), output, cancellationToken);

    public static async Task<long> WriteAsync(
        string dataFolder,
        string? database,
        BackupOptions options,
        Stream output,
        CancellationToken cancellationToken
    )
    {
        if (!Directory.Exists(dataFolder))
            throw StoreConnection.NoStore(dataFolder);
        await using var store = await StoreConnection.OpenAsync(dataFolder, database, options.S3);
        if (!options.LeavesS3Out && await BackupContent.UsesS3Async(store.Database, cancellationToken))
        {
            if (options.S3 is null)
                throw new InputException(
                    $"This store keeps content in S3. Set {S3Settings.UrlVariable} and its keys as for the server, "
                        + "or leave that content out with --without-s3."
                );
            await S3Startup.CheckAsync(store.Contents, cancellationToken);
        }
        var tablesApart = await BackupContent.TablesApartAsync(store.Database, cancellationToken);

        // The checkpoints are counted before the database is read, so that it holds all that they vouch for.
        var audit = new AuditFolder(dataFolder);
        long count;
        Dictionary<string, string> keys;
        // Under one lock, or a rotation in between would destroy the key that goes with the last checkpoint.
        using (await audit.LockAsync(cancellationToken))
        {
            count = audit.Count();
            keys = audit.ReadKeys();
        }

        using var zip = new ZipArchive(output, ZipArchiveMode.Create, leaveOpen: true);
        var manifest = new BackupManifest(BackupArchive.Format, TimeProvider.System.GetUtcNow(), []);
        await zip.AddAsync(manifest, BackupArchive.Checkpoints, async member =>
        {
            foreach (var line in audit.Read(1, count))
                await WriteAsync(member, line + "\n");
        });
        foreach (var (fingerprint, pem) in keys)
            await zip.AddAsync(manifest, $"{BackupArchive.Keys}{fingerprint}.pem", member => WriteAsync(member, pem));
        if (Path.Combine(dataFolder, BackupArchive.AdminToken) is var token && File.Exists(token))
            await zip.AddAsync(manifest, BackupArchive.AdminToken, member =>
                WriteAsync(member, File.ReadAllText(token))
            );
        await zip.AddAsync(manifest, BackupArchive.Dump, member =>
            DumpTools.DumpAsync(store.ConnectionString, tablesApart, member, cancellationToken)
        );
        await BackupContent.WriteAsync(
            zip,
            manifest,
            store.Database,
            store.Contents,
            tablesApart,
            options,
            cancellationToken
        );
        if (BackupContent.IsIn(manifest))
            manifest = manifest with { Format = BackupArchive.FormatWithContent };
        await using var last = zip.CreateEntry(BackupArchive.Manifest).Open();
        await last.WriteAsync(StoredJson.Write(manifest), cancellationToken);
        return count;
    }

    internal static string Checked(string database)
    {
        try
        {
            if (new NpgsqlConnectionStringBuilder(database).Host is not null)
                return database;
        }
        catch (ArgumentException)
        {
            // Its message could repeat the password.
        }
        throw new InputException(
            "The database's connection string must look like Host=db;Database=retention;Username=retention;Password=..."
        );
    }

    private static Task WriteAsync(Stream member, string text) =>
        member.WriteAsync(Encoding.UTF8.GetBytes(text)).AsTask();
}
