using Retention.Hosting.Backup;
using Retention.Hosting.Database;
using Retention.Platform.Tests.Audit;
using Retention.Science;

namespace Retention.Platform.Tests.Backup;

[Collection(OwnedServer.Collection)]
public sealed class EncryptionTests(OwnedServer owned) : IDisposable
{
    private const string Passphrase = "a phrase for the backup";
    private const int Chunk = 65536;
    private const int Tag = 16;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task An_encrypted_backup_shows_nothing_and_restores_only_with_its_passphrase()
    {
        var backup = folder.PathOf("monday.enc");
        Task<Outcome> RunAsync(string passphrase, params string[] arguments) =>
            Executable.RunAsync(owned.Server.Command([.. arguments, "--json"]), $"{passphrase}\n");
        (await RunAsync(Passphrase, "backup", "--encrypt", "--out", backup)).Json();

        var wrong = await RunAsync("another phrase", "restore", backup, "--data", folder.PathOf("restored"));
        var restored = (await RunAsync(Passphrase, "restore", backup, "--data", folder.PathOf("restored"))).Json();

        Assert.Equal(-1, File.ReadAllBytes(backup).AsSpan().IndexOf("database.dump"u8));
        Assert.Equal(1, wrong.ExitCode);
        Assert.StartsWith($"error: {backup}: the passphrase is wrong", wrong.Error);
        Assert.True((bool)restored["verification"]!["intact"]!);
    }

    [Fact]
    public async Task A_file_that_is_cut_at_a_chunks_end_or_changed_is_refused()
    {
        var plain = new byte[2 * Chunk];
        new Random(3).NextBytes(plain);
        using var output = new MemoryStream();
        await BackupEncryption.EncryptAsync(output, Passphrase, stream => stream.WriteAsync(plain).AsTask());
        var encrypted = output.ToArray();
        byte[] changed = [.. encrypted];
        changed[Chunk + 1000] ^= 1;

        Assert.Equal(plain, Decrypt(encrypted));
        foreach (var damaged in (byte[][])[encrypted[..^Tag], encrypted[..^Chunk], changed])
            Assert.Throws<InputException>(() => Decrypt(damaged));
        await Assert.ThrowsAsync<InputException>(() =>
            BackupEncryption.EncryptAsync(output, "short", _ => Task.CompletedTask)
        );
    }

    [Fact]
    public async Task The_private_database_has_checksums_even_if_it_was_made_without()
    {
        Assert.Equal("on", await OwnerSql.ScalarAsync<string>(owned.Database, "show data_checksums"));
        await (await PrivatePostgres.StartAsync(folder.Root)).DisposeAsync();
        var tools = new PostgresTools(folder.PathOf("postgres"), PostgresPrograms.ForNewCluster());
        await tools.RunAsync("pg_checksums", ["--disable", "-D", tools.Cluster]);

        await using var again = await PrivatePostgres.StartAsync(folder.Root);

        Assert.Equal("on", await OwnerSql.ScalarAsync<string>(again.ConnectionString, "show data_checksums"));
    }

    private static byte[] Decrypt(byte[] encrypted)
    {
        using var plain = new MemoryStream();
        BackupEncryption.Decrypt(new MemoryStream(encrypted), Passphrase, plain);
        return plain.ToArray();
    }
}
