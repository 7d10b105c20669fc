using System.Diagnostics;
using System.Net;
using System.Text.Json;
using Amazon.S3;
using Amazon.S3.Model;
using Npgsql;
using Retention.Contracts.Api;
using Retention.Contracts.Audit;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Hosting.Backup;
using Retention.Platform.Tests.Audit;
using Retention.Science;
using Retention.Store.Content;
using Retention.Verification;

namespace Retention.Platform.Tests.Content;

[Collection(OwnedServer.Collection)]
public sealed class S3Tests(OwnedServer owned, SharedS3 shared) : IClassFixture<SharedS3>, IDisposable
{
    private readonly TempFolder folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Files_are_compressed_where_that_pays_and_locked_against_deleting_and_overwriting()
    {
        var bucket = await shared.NewBucketAsync();
        var client = (await shared.GetAsync()).Client;
        await using var store = await owned.CopyAsync(bucket);
        var trace = await store.AddRunAsync("trace.csv", Traces.Sample(7001));
        var noise = await store.AddRunAsync("noise.bin", Files.Noise(1, 50_000));
        await store.AddRunAsync("empty.csv", []);
        var key = KeyOf(trace) + ".zst";

        var stored = await client.GetObjectMetadataAsync(bucket.Bucket, key, Token);
        Assert.InRange(stored.ContentLength, 1, trace.Length / 2);
        Assert.Equal(50_000, (await client.GetObjectMetadataAsync(bucket.Bucket, KeyOf(noise), Token)).ContentLength);
        Assert.Equal(0, await store.CountAsync("contents", trace.Hash));
        var refusal = await Assert.ThrowsAsync<AmazonS3Exception>(() =>
            client.DeleteObjectAsync(bucket.Bucket, key, stored.VersionId, Token)
        );
        Assert.Equal(HttpStatusCode.Forbidden, refusal.StatusCode);
        await PutAsync(client, bucket, key, "laid over it");
        await client.DeleteObjectAsync(bucket.Bucket, key, Token);

        Assert.Equal(Traces.Sample(7001), await store.EventStore.Contents.BytesAsync(trace.Hash, Token));
        Assert.Empty((await store.VerifyAsync()).Findings);
    }

    [Fact]
    public async Task An_object_is_written_once_and_foreign_bytes_under_its_key_are_never_acknowledged()
    {
        var bucket = await shared.NewBucketAsync();
        var client = (await shared.GetAsync()).Client;
        await using var one = await owned.CopyAsync(bucket);
        await using var other = await owned.CopyAsync(bucket);
        var file = await one.AddRunAsync("noise.bin", Files.Noise(2, 1000));
        var taken = Sha.Of(Files.Noise(3, 1000));
        await PutAsync(client, bucket, $"{taken[..2]}/{taken}", "something else");

        await other.AddRunAsync("noise.bin", Files.Noise(2, 1000));

        Assert.Single((await client.ListVersionsAsync(bucket.Bucket, KeyOf(file), Token)).Versions);
        Assert.Empty((await other.VerifyAsync()).Findings);
        await Assert.ThrowsAsync<InputException>(() => one.AddRunAsync("taken.bin", Files.Noise(3, 1000)));
        Assert.False(await one.EventStore.Contents.HasAsync(taken, Token));
    }

    [Fact]
    public async Task Without_a_lock_a_changed_or_deleted_object_shows_and_is_not_used()
    {
        var bucket = await shared.NewBucketAsync();
        var client = (await shared.GetAsync()).Client;
        await client.PutBucketAsync(bucket.Bucket, Token);
        await using var store = await owned.CopyAsync(bucket);
        var contents = store.EventStore.Contents;
        var changed = await store.AddRunAsync("changed.csv", Traces.Sample(7002));
        var deleted = await store.AddRunAsync("deleted.csv", Traces.Sample(7003));
        Assert.Equal(BucketLock.None, await S3Startup.CheckAsync(contents, Token));

        await PutAsync(client, bucket, KeyOf(changed) + ".zst", "no zstd");
        await client.DeleteObjectAsync(bucket.Bucket, KeyOf(deleted) + ".zst", Token);

        var causes = (await store.VerifyAsync()).Findings.Select(finding => finding.Cause).ToList();
        Assert.Equal(2, causes.Count);
        Assert.Single(causes, cause => cause.Contains("changed.csv") && cause.Contains("changed or swapped"));
        Assert.Single(causes, cause => cause.Contains("deleted.csv") && cause.Contains("is missing"));
        await Assert.ThrowsAsync<InputException>(() => contents.FileAsync(changed, Token));
        await Assert.ThrowsAsync<KeyNotFoundException>(() => contents.FileAsync(deleted, Token));
        var backup = new ProcessStartInfo(
            Executable.Retention,
            ["backup", "--data", store.DataFolder, "--database", store.Database, "--out", folder.PathOf("backup.zip")]
        );
        foreach (var (name, value) in (await shared.GetAsync()).Variables(bucket.Bucket))
            backup.Environment[name] = value;
        var incomplete = await Executable.RunAsync(backup);
        Assert.Equal(1, incomplete.ExitCode);
        Assert.Contains("lacks 2 of the store's contents", incomplete.Error);
        Assert.True(File.Exists(folder.PathOf("backup.zip")));
    }

    [Fact]
    public async Task A_move_resumes_leaves_damage_behind_and_the_store_is_then_exported_backed_up_and_restored()
    {
        var bucket = await shared.NewBucketAsync();
        await using var before = await owned.CopyAsync();
        var large = await before.AddRunAsync("large.csv", Files.LargeSample(7004));
        var damaged = await before.AddRunAsync("damaged.csv", Traces.Sample(7005));
        await before.TamperAsync("update contents set bytes = 'x' where hash = @0", damaged.Hash);
        await using var store = new OwnedStore(before.DataFolder, before.Database, bucket);
        var mover = new ContentMover(store.Get<NpgsqlDataSource>(), store.EventStore.Contents);

        var early = await Assert.ThrowsAsync<InputException>(() => mover.RunAsync(_ => { }, Token));
        Assert.Contains("last started with no S3 store", early.Message);
        await S3Startup.NoteServedAsync(store.Get<NpgsqlDataSource>(), bucket, Token);
        await Assert.ThrowsAsync<TimeoutException>(() => mover.RunAsync(_ => throw new TimeoutException(), Token));
        var resumed = await mover.RunAsync(_ => { }, Token);

        Assert.Equal((1, large.Length), (resumed.Moved, resumed.Bytes));
        Assert.Contains(damaged.Hash, Assert.Single(resumed.Problems));
        Assert.Equal(0, await store.CountAsync("content_pieces", large.Hash));
        await store.TamperAsync("update contents set bytes = @1 where hash = @0", damaged.Hash, Traces.Sample(7005));
        Assert.Equal(1, (await mover.RunAsync(_ => { }, Token)).Moved);
        var export = await store.ExportAsync(AuditScope.Everything);
        Assert.Empty((await ArchiveAudit.VerifyAsync(new MemoryStream(export), new(), Token)).Findings);
        await Assert.ThrowsAsync<InputException>(() => S3Startup.CheckAsync(before.EventStore.Contents, Token));

        var whole = await BackUpAsync(store, new() { S3 = bucket });
        var listed = await BackUpAsync(store, new() { LeavesS3Out = true });
        var another = await shared.NewBucketAsync();
        Assert.Empty((await RestoreAsync(whole, null)).Findings);
        Assert.Empty((await RestoreAsync(whole, another)).Findings);
        Assert.Empty((await RestoreAsync(listed, bucket)).Findings);
        // Its versions are not those that the store lists.
        Assert.Empty((await RestoreAsync(listed, another)).Findings);
        Assert.Contains(
            "--without-s3",
            (await Assert.ThrowsAsync<InputException>(() => RestoreAsync(listed, null))).Message
        );
    }

    [Fact]
    public async Task A_store_is_not_served_with_wrong_keys_or_another_bucket()
    {
        var s3 = await shared.GetAsync();
        var bucket = await shared.NewBucketAsync();
        await using var store = await owned.CopyAsync(bucket);
        await store.AddRunAsync("trace.csv", Traces.Sample(7006));
        async Task<string> RefusalAsync(string name, string value)
        {
            var variables = new Dictionary<string, string>(s3.Variables(bucket.Bucket)) { [name] = value };
            await using var wrong = new OwnedStore(
                store.DataFolder,
                store.Database,
                S3Settings.Read(variables.GetValueOrDefault)
            );
            var check = S3Startup.CheckAsync(wrong.EventStore.Contents, Token);
            return (await Assert.ThrowsAsync<InputException>(() => check)).Message;
        }

        Assert.Contains("signature", await RefusalAsync("RETENTION_S3_SECRET_KEY", "wrong"));
        Assert.Contains("does not exist", await RefusalAsync(S3Settings.UrlVariable, $"{s3.Endpoint}/mistyped"));
        Assert.Contains("lacks this store's content", await RefusalAsync(S3Settings.UrlVariable, $"{bucket.Url}/a"));
    }

    [Fact]
    public async Task Nothing_is_written_to_an_outdated_copy_of_the_bucket_even_unchecked_at_the_start()
    {
        var copy = await shared.NewBucketAsync();
        var original = await shared.NewBucketAsync();
        await using var store = await owned.CopyAsync(original);
        await using var copier = await owned.CopyAsync(copy);
        await store.AddRunAsync("old.bin", Files.Noise(4, 1000));
        await copier.AddRunAsync("old.bin", Files.Noise(4, 1000));
        var late = await store.AddRunAsync("late.bin", Files.Noise(5, 1000));
        await using var moved = new OwnedStore(store.DataFolder, store.Database, copy);

        var refusal = await Assert.ThrowsAsync<ContentUnavailableException>(() =>
            moved.AddRunAsync("new.bin", Files.Noise(6, 1000))
        );
        Assert.Contains(KeyOf(late), refusal.Message);

        await copier.AddRunAsync("late.bin", Files.Noise(5, 1000));
        await moved.AddRunAsync("new.bin", Files.Noise(6, 1000));
        Assert.Empty((await moved.VerifyAsync()).Findings);
        await using var back = new OwnedStore(store.DataFolder, store.Database, original);
        await Assert.ThrowsAsync<InputException>(() => S3Startup.CheckAsync(back.EventStore.Contents, Token));
    }

    [Fact]
    public async Task A_server_moves_its_files_while_it_serves_and_loses_nothing_while_S3_is_down()
    {
        var s3 = await shared.GetAsync();
        await using var store = await owned.CopyAsync();
        await using var server = new RunningServer { Arguments = ["--recover-admin", "--database", store.Database] };
        var move = server.Command(["content", "move", "--database", store.Database, "--json"]);
        foreach (var (name, value) in s3.Variables(SharedServer.Unique("bucket")))
            move.Environment[name] = server.Variables[name] = value;
        var admin = (await server.StartAsync()).Admin;
        var moved = await Arrivals.DuringAsync(admin, () => Executable.RunAsync(move));
        Assert.InRange(moved.Json().Deserialize<ContentMove>(ResultJson.Options)!.Moved, 3, 100);
        var run = (await admin.SettledAsync(admin.SubmitAsync("s3", "large.csv", Files.LargeSample(7007)))).Run;
        var reintegrate = new Reprocess
        {
            Filter = new() { Instrument = "s3" },
            Reintegrate = true,
            Reason = "While S3 is down.",
        };

        await s3.StopAsync();
        var upload = await admin.UploadAsync("new.csv", Traces.Sample(7008), new Submission { Instrument = "s3" });
        Assert.Contains("S3 store", upload.Refused(HttpStatusCode.ServiceUnavailable));
        (await admin.SendAsync(HttpMethod.Get, $"runs/{run.Id}/raw")).Refused(HttpStatusCode.ServiceUnavailable);
        Assert.Contains("\"s3\":\"degraded\"", (await admin.SendAsync(HttpMethod.Get, "/health/ready")).Body);
        Assert.Equal(2, (await admin.ResultAsync(run.Id)).Peaks.Count);
        var batch = (await admin.PostAsync<BatchView>("batches", reintegrate)).Id;
        var patient = server.RunAsync(
            "submit",
            folder.Write("new.csv", Traces.Sample(7008)),
            "--instrument",
            "gc",
            "--wait",
            "--json"
        );
        await s3.StartAsync();

        Assert.Equal(2, (await patient).Json()["runs"]![0]!["peaks"]!.AsArray().Count);
        var finished = await Until.ValueAsync(
            () => admin.GetAsync<BatchView>($"batches/{batch}"),
            view => !view.IsBusy
        );
        Assert.Equal((1, 0), (finished.Done, finished.Failed));
        Assert.Equal(RunStatus.Complete, (await admin.SettledAsync(run.Id)).Run.Status);
        await using var after = new OwnedStore(
            store.DataFolder,
            store.Database,
            S3Settings.Read(server.Variables.GetValueOrDefault)
        );
        Assert.Empty((await after.VerifyAsync()).Findings);
    }

    [Theory]
    [InlineData("https://s3.example.org")]
    [InlineData("s3://bucket/folder")]
    [InlineData("https://key:secret@s3.example.org/bucket")]
    public void An_address_that_is_no_service_and_bucket_is_refused_and_not_repeated(string url)
    {
        var refusal = Assert.Throws<InputException>(() =>
            S3Settings.Read(name => name == S3Settings.UrlVariable ? url : "x")
        );

        Assert.StartsWith("RETENTION_S3_URL must name", refusal.Message);
        Assert.DoesNotContain("secret", refusal.Message);
    }

    private static string KeyOf(StoredFile file) => $"{file.Hash[..2]}/{file.Hash}";

    private static Task<PutObjectResponse> PutAsync(IAmazonS3 client, S3Settings bucket, string key, string text) =>
        client.PutObjectAsync(
            new()
            {
                BucketName = bucket.Bucket,
                Key = key,
                ContentBody = text,
            },
            Token
        );

    private async Task<string> BackUpAsync(OwnedStore store, BackupOptions options)
    {
        var path = folder.PathOf($"{SharedServer.Unique("backup")}.zip");
        await using var file = File.Create(path);
        await StoreBackup.WriteAsync(store.DataFolder, store.Database, options, file, Token);
        return path;
    }

    private async Task<Contracts.Audit.Verification> RestoreAsync(string backup, S3Settings? bucket)
    {
        var name = SharedServer.Unique("restored");
        var database = await owned.NewDatabaseAsync(name);
        return (await StoreRestore.RunAsync(backup, null, folder.PathOf(name), database, bucket, Token)).Verification;
    }
}
