using Retention.Contracts.Audit;
using Retention.Hosting.Backup;
using Retention.Platform.Tests.Audit;
using Retention.Platform.Tests.Compatibility;
using Retention.Science;

namespace Retention.Platform.Tests.Backup;

[Collection(OwnedServer.Collection)]
public sealed class BackupTests(OwnedServer owned) : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_store_backed_up_while_in_use_restores_into_an_empty_folder_and_verifies()
    {
        var backup = folder.PathOf("backup.zip");
        var admin = owned.Server.Admin;
        var before = await admin.PostAsync<Contracts.Audit.Verification>("audit/verification", new VerifyRequest());
        (await Arrivals.DuringAsync(admin, () => owned.Server.RunAsync("backup", "--out", backup, "--json"))).Json();

        var restored = (
            await owned.Server.RunAsync("restore", backup, "--data", folder.PathOf("restored"), "--json")
        ).Json()["verification"]!;

        Assert.True((bool)restored["intact"]!);
        Assert.InRange((long)restored["events"]!, before.Events + 1, long.MaxValue);
        Assert.Equal(before.Checkpoint!.Hash, (string?)restored["checkpoint"]!["hash"]);
        Assert.Equal(owned.Server.AdminToken, File.ReadAllText(folder.PathOf("restored/admin.token")).Trim());
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(backup));
    }

    [Fact]
    public async Task A_restore_writes_over_nothing_and_leaves_nothing_behind_when_it_fails()
    {
        var stop = TestContext.Current.CancellationToken;
        var sound = StoredFixtureTests.FirstBackup;
        var target = folder.PathOf("target");
        async Task<string> RefusalAsync(string backup, string data, string? database = null) =>
            (
                await Assert.ThrowsAsync<InputException>(() => StoreRestore.RunAsync(backup, data, database, stop))
            ).Message;
        var members = Zips.Unpack(File.ReadAllBytes(sound));
        members["database.dump"] = members["database.dump"][..^5000];
        var damaged = folder.Write("damaged.zip", Zips.Pack(members));
        var manifest = System.Text.Json.Nodes.JsonNode.Parse(members["backup.json"])!;
        manifest["members"]!["database.dump"] = Contracts.Streams.Sha.Of(members["database.dump"]);
        members["backup.json"] = System.Text.Encoding.UTF8.GetBytes(manifest.ToJsonString());
        var empty = await owned.NewDatabaseAsync(SharedServer.Unique("empty"));

        Assert.Contains("not an empty folder", await RefusalAsync(sound, folder.Root));
        Assert.Contains("has tables already", await RefusalAsync(sound, target, owned.Database));
        Assert.Contains("database.dump has changed", await RefusalAsync(damaged, target));
        Assert.Contains(
            "is not a backup",
            await RefusalAsync(folder.Write("other.zip", Zips.Pack([new("note.txt", [1])])), target)
        );
        Assert.Contains(
            "pg_restore failed",
            await RefusalAsync(folder.Write("cut.zip", Zips.Pack(members)), target, empty)
        );
        Assert.True((await StoreRestore.RunAsync(sound, target, empty, stop)).Verification.Intact);
    }
}
