using System.IO.Compression;
using System.Security.Cryptography;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using Retention.Contracts.Audit;
using Retention.Hosting.Audit;
using Retention.Hosting.Database;
using Retention.Processing;
using Retention.Science;
using Retention.Store;
using Retention.Store.Content;
using Retention.Store.Events;
using Retention.Verification;

namespace Retention.Hosting.Backup;

/// <param name="BackedUpAt">The moment that the store has been taken back to.</param>
public sealed record Restoration(string Data, DateTimeOffset BackedUpAt, Contracts.Audit.Verification Verification);

/// <summary>
/// Makes a store from a backup, brings it up to this release and verifies it. It never writes over anything.
/// </summary>
public static class StoreRestore
{
    /// <param name="database">An empty database; null for a private server in the folder.</param>
    public static Task<Restoration> RunAsync(
        string backup,
        string dataFolder,
        string? database,
        CancellationToken cancellationToken
    ) => RunAsync(backup, null, dataFolder, database, null, cancellationToken);

    /// <param name="passphrase">That of an encrypted backup; null for a plain one.</param>
    /// <param name="s3">The restored store's bucket; null puts all content into PostgreSQL.</param>
    public static async Task<Restoration> RunAsync(
        string backup,
        string? passphrase,
        string dataFolder,
        string? database,
        S3Settings? s3,
        CancellationToken cancellationToken
    )
    {
        if (
            File.Exists(dataFolder)
            || (Directory.Exists(dataFolder) && Directory.EnumerateFileSystemEntries(dataFolder).Any())
        )
            throw new InputException(
                "it is not an empty folder, and a restore never writes over anything. Choose another with --data.",
                dataFolder
            );
        using var zip = Open(backup, passphrase, out var manifest);
        if (database is not null)
            await RequireEmptyAsync(StoreBackup.Checked(database), cancellationToken);

        await RequireBucketAsync(backup, manifest, s3, cancellationToken);

        var isFilled = false;
        var held = DataFolder.Lock(dataFolder);
        try
        {
            await using var postgres = database is null ? await PrivatePostgres.StartAsync(held.Path) : null;
            database ??= postgres!.ConnectionString;
            var audit = new AuditFolder(held.Path);
            RestoreFiles(zip, manifest, held.Path, audit);
            await using (var dump = zip.GetEntry(BackupArchive.Dump)!.Open())
                await DumpTools.RestoreAsync(database, dump, cancellationToken);
            await using var services = new ServiceCollection().AddProcessing(database).AddS3(s3).BuildServiceProvider();
            var source = services.GetRequiredService<NpgsqlDataSource>();
            var eventStore = services.GetRequiredService<EventStore>();
            await BackupContent.RestoreAsync(zip, manifest, source, eventStore.Contents, cancellationToken);
            isFilled = true;
            return new Restoration(
                held.Path,
                manifest.At,
                await VerifyAsync(source, eventStore, audit, cancellationToken)
            );
        }
        finally
        {
            held.Dispose();
            if (!isFilled)
                Empty(held.Path);
        }
    }

    // Before anything is written, since a database that has been filled cannot be restored into again.
    private static async Task RequireBucketAsync(
        string backup,
        BackupManifest manifest,
        S3Settings? s3,
        CancellationToken cancellationToken
    )
    {
        var needsBucket = BackupContent.NeedsBucket(manifest);
        if (s3 is null && needsBucket)
            throw new InputException(
                $"it was made with --without-s3, so set {S3Settings.UrlVariable} and its keys to the bucket that "
                    + "holds its raw files.",
                backup
            );
        if (s3 is null)
            return;
        using var bucket = new S3Bucket(s3);
        await bucket.ReadLockAsync(mayCreate: !needsBucket, cancellationToken);
    }

    // The folder was empty, and must be so again for the next attempt.
    private static void Empty(string folder)
    {
        Array.ForEach(Directory.GetFiles(folder), File.Delete);
        Array.ForEach(Directory.GetDirectories(folder), inner => Directory.Delete(inner, recursive: true));
    }

    private static ZipArchive Open(string backup, string? passphrase, out BackupManifest manifest)
    {
        Stream? plain = null;
        try
        {
            if (!File.Exists(backup))
                throw new InputException("there is no such file.");
            plain = passphrase is null ? File.OpenRead(backup) : Scratch.Create();
            if (passphrase is not null)
            {
                using var encrypted = File.OpenRead(backup);
                BackupEncryption.Decrypt(encrypted, passphrase, plain);
            }
            var zip = new ZipArchive(plain, ZipArchiveMode.Read);
            manifest = zip.Check();
            return zip;
        }
        catch (Exception fault) when (fault is InvalidDataException or InputException)
        {
            plain?.Dispose();
            throw new InputException(
                fault is InputException ? fault.Message : $"it is damaged, or is no zip archive. {fault.Message}",
                backup
            );
        }
    }

    private static async Task RequireEmptyAsync(string database, CancellationToken cancellationToken)
    {
        try
        {
            await using var services = new ServiceCollection().AddProcessing(database).BuildServiceProvider();
            await using var command = services
                .GetRequiredService<NpgsqlDataSource>()
                .CreateCommand("select 1 from pg_tables where schemaname = 'public' limit 1");
            if (await command.ExecuteScalarAsync(cancellationToken) is not null)
                throw new InputException(
                    "The database has tables already, and a restore never writes over anything. Create an empty one."
                );
        }
        catch (NpgsqlException fault)
        {
            throw new InputException(
                $"The database cannot be used: {fault.Message} Check the connection string, and that the server is up."
            );
        }
    }

    // No name in the archive is used as a path.
    private static void RestoreFiles(ZipArchive zip, BackupManifest manifest, string dataFolder, AuditFolder audit)
    {
        using var checkpoints = zip.Text(BackupArchive.Checkpoints);
        for (var number = 1L; checkpoints.ReadLine() is { } line; number++)
            audit.Write(number, line);
        foreach (
            var name in manifest.Members.Keys.Where(name =>
                name.StartsWith(BackupArchive.Keys, StringComparison.Ordinal)
            )
        )
        {
            using var pem = zip.Text(name);
            using var key = ECDsa.Create();
            try
            {
                key.ImportFromPem(pem.ReadToEnd());
                audit.WriteKey(key);
            }
            catch (Exception unusable) when (unusable is ArgumentException or CryptographicException)
            {
                // It was unusable when it was backed up. The data matter more, and verification tells if this key is
                // needed.
            }
        }
        if (manifest.Members.ContainsKey(BackupArchive.AdminToken))
        {
            using var token = zip.Text(BackupArchive.AdminToken);
            DataFolder.WriteSecret(Path.Combine(dataFolder, BackupArchive.AdminToken), token.ReadToEnd());
        }
    }

    private static async Task<Contracts.Audit.Verification> VerifyAsync(
        NpgsqlDataSource source,
        EventStore eventStore,
        AuditFolder audit,
        CancellationToken cancellationToken
    )
    {
        await Schema.ApplyAsync(eventStore, source, cancellationToken);
        await using (var analyze = source.CreateCommand("analyze"))
        {
            // A dump has no statistics, and without them the first queries would be planned blind.
            analyze.CommandTimeout = 0;
            await analyze.ExecuteNonQueryAsync(cancellationToken);
        }
        var count = audit.Count();
        using var key = SignedCheckpoint.Parse(audit.Read(count)) is var (_, last)
            ? audit.OpenKey(new PublicKey(last.NextKey ?? last.Key))
            : null;
        return await new StoreAudit(source, eventStore).VerifyAsync(
            AuditScope.Everything,
            audit.Read(1, count).ToAsyncEnumerable(),
            key is null ? "The backup lacks its signing key." : null,
            new(),
            cancellationToken
        );
    }
}
