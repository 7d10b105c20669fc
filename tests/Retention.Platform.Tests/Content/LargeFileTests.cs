using System.Net;
using Npgsql;
using Retention.Contracts.Api;
using Retention.Contracts.Audit;
using Retention.Contracts.Streams;
using Retention.Hosting.Backup;
using Retention.Platform.Tests.Audit;
using Retention.Science;
using Retention.Store.Content;
using Retention.Verification;

namespace Retention.Platform.Tests.Content;

[Collection(OwnedServer.Collection)]
public sealed class LargeFileTests(OwnedServer owned) : IDisposable
{
    private readonly TempFolder folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_large_file_is_kept_in_pieces_and_gives_the_result_of_its_small_twin()
    {
        var admin = owned.Server.Admin;
        var instrument = SharedServer.Unique("gc");
        var content = Files.LargeSample(6001);

        var large = await admin.SettledAsync(admin.SubmitAsync(instrument, "large.csv", content));
        var small = await admin.SettledAsync(admin.SubmitAsync(instrument, "small.csv", Traces.Sample(6001)));

        var areas = (await admin.ResultAsync(large.Run.Id)).Peaks.Select(peak => peak.Area).ToList();
        Assert.Equal(2, areas.Count);
        Assert.Equal((await admin.ResultAsync(small.Run.Id)).Peaks.Select(peak => peak.Area), areas);
        Assert.Equal(Sha.Of(content), Sha.Of(await admin.BytesAsync($"runs/{large.Run.Id}/raw")));
        Assert.Equal(
            "9 0 1",
            await OwnerSql.ScalarAsync<string>(
                owned.Database,
                """
                select concat_ws(' ', (select count(*) from content_pieces where hash = @0),
                    (select count(*) from contents where hash = @0), (select count(*) from contents where hash = @1))
                """,
                large.Raw.Hash,
                small.Raw.Hash
            )
        );
    }

    [Fact]
    public async Task Pieces_are_guarded_exported_and_verified_and_a_lost_one_shows()
    {
        await using var store = await owned.CopyAsync();
        var file = await store.AddRunAsync("large.bin", Files.Noise(1, ContentSource.LargeBytes + 1));
        var export = await store.ExportAsync(AuditScope.Everything);

        Assert.Empty((await store.VerifyAsync()).Findings);
        Assert.Empty((await ArchiveAudit.VerifyAsync(new MemoryStream(export), new(), Token)).Findings);
        foreach (var change in (string[])["delete from content_pieces", "update content_pieces set number = -number"])
            await Assert.ThrowsAsync<PostgresException>(() => OwnerSql.RunAsync(store.Database, change));

        await store.TamperAsync("delete from content_pieces where number = 3");

        Assert.Contains("large.bin", Assert.Single((await store.VerifyAsync()).Findings).Cause);
        await Assert.ThrowsAsync<InputException>(() => store.EventStore.Contents.OpenAsync(file, Token));
    }

    [Fact]
    public async Task A_large_file_in_one_row_as_1_0_0_kept_it_is_backed_up_and_restored()
    {
        await using var store = await owned.CopyAsync();
        var content = Files.Noise(2, ContentSource.LargeBytes);
        await OwnerSql.RunAsync(store.Database, "insert into contents values (@0, @1)", Sha.Of(content), content);
        var file = await store.AddRunAsync("whole.bin", content);
        await store.AddRunAsync("pieces.bin", Files.Noise(3, ContentSource.LargeBytes));
        Assert.Equal(0, await store.CountAsync("content_pieces", file.Hash));

        await using (var backup = File.Create(folder.PathOf("backup.zip")))
            await StoreBackup.WriteAsync(store.DataFolder, store.Database, backup, Token);
        var target = await owned.NewDatabaseAsync(SharedServer.Unique("restored"));
        var restored = await StoreRestore.RunAsync(folder.PathOf("backup.zip"), folder.PathOf("data"), target, Token);

        Assert.Contains("contents.copy", Zips.Unpack(File.ReadAllBytes(folder.PathOf("backup.zip"))).Keys);
        Assert.Empty(restored.Verification.Findings);
        Assert.Equal((await store.VerifyAsync()).Contents, restored.Verification.Contents);
    }

    [Theory]
    [InlineData("/api/v1/runs")]
    [InlineData("/libraries")]
    [InlineData("/upload")]
    public async Task An_upload_beyond_the_limit_is_refused_unread_with_the_limit(string path)
    {
        using var uploads = await new HeldUploads(owned.Server).SignInAsync();

        using var refused = await uploads.Start(path, 2L * Formats.Limits.Bytes);

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, refused.StatusCode);
        Assert.Matches(
            "(\"detail\":\"|role=\"alert\"[^>]*>)This upload exceeds the limit of 1,073,741,824 bytes",
            await refused.Content.ReadAsStringAsync(Token)
        );
    }

    [Theory]
    [InlineData("/api/v1/runs")]
    [InlineData("/upload")]
    public async Task Large_uploads_are_admitted_by_their_bytes_and_small_ones_pass_them(string path)
    {
        // Each fills the budget. One is being read, eight wait, and one is too many.
        using var uploads = await new HeldUploads(owned.Server).SignInAsync();
        var sent = Enumerable.Range(0, 10).Select(_ => uploads.Start(path, 600 << 20)).ToList();

        using var refused = await await Task.WhenAny(sent);
        var small = await owned.Server.Admin.SubmitAsync(SharedServer.Unique("gc"), "small.csv", Traces.Sample(6002));

        Assert.Equal(HttpStatusCode.TooManyRequests, refused.StatusCode);
        Assert.NotNull(refused.Headers.RetryAfter);
        Assert.Contains("Too many files are arriving at once.", await refused.Content.ReadAsStringAsync(Token));
        Assert.Equal(
            2,
            (await owned.Server.Admin.ResultAsync((await owned.Server.Admin.SettledAsync(small.Id)).Run.Id)).Peaks.Count
        );
    }

    [Fact]
    public async Task Without_room_for_temporary_files_an_upload_is_told_to_come_back()
    {
        await using var store = await owned.CopyAsync();
        await using var server = new RunningServer { Arguments = ["--recover-admin", "--database", store.Database] };
        var temporary = Directory.CreateDirectory(folder.PathOf("tmp"));
        server.Variables["TMPDIR"] = temporary.FullName;
        var admin = (await server.StartAsync()).Admin;
        var submission = new Submission { Instrument = "no-room" };

        temporary.Delete(recursive: true);
        var refused = await admin.UploadAsync("large.csv", Files.LargeSample(6003), submission);
        temporary.Create();

        Assert.Contains("no room for temporary files", refused.Refused(HttpStatusCode.ServiceUnavailable));
        Assert.True((await admin.UploadAsync("large.csv", Files.LargeSample(6003), submission)).As<Receipt>().IsNew);
    }

    [Fact]
    public async Task Work_waits_for_room_by_bytes_and_what_exceeds_the_budget_runs_alone()
    {
        using var limiter = new ByteLimiter(budgetMegabytes: 100);
        var first = await limiter.AcquireAsync(60 << 20, Token);
        var second = await limiter.AcquireAsync(40 << 20, Token);

        var huge = limiter.AcquireAsync(1 << 30, Token);
        Assert.Null(await limiter.AcquireAsync(1 << 20, Token));
        first!.Dispose();
        Assert.False(huge.IsCompleted);
        second!.Dispose();

        Assert.True((await huge)!.IsAcquired);
    }

    /// <summary>Uploads that announce a length, and send only their first bytes until this is disposed of.</summary>
    private sealed class HeldUploads(RunningServer server) : IDisposable
    {
        private readonly HttpClient http = new(
            new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = TimeSpan.FromMinutes(1) }
        );

        /// <summary>Takes the cookie that pages need.</summary>
        public async Task<HeldUploads> SignInAsync()
        {
            var link = await server.Admin.PostAsync<SignInLink>("me/sign-in-link", new { });
            using var page = await http.GetAsync(new Uri(server.Url, link.Path), Token);
            return this;
        }

        public Task<HttpResponseMessage> Start(string path, long length)
        {
            var body = new System.IO.Pipelines.Pipe(new(pauseWriterThreshold: 0));
            // Enough that the server does not take the sender for stalled.
            System.Buffers.BuffersExtensions.Write(
                body.Writer,
                [.. "--b\r\nContent-Disposition: form-data; name=file; filename=a\r\n\r\n"u8, .. new byte[1 << 20]]
            );
            _ = body.Writer.FlushAsync().AsTask();
            return http.SendAsync(
                new HttpRequestMessage(HttpMethod.Post, new Uri(server.Url, path))
                {
                    Headers = { Authorization = new("Bearer", server.AdminToken), ExpectContinue = true },
                    Content = new StreamContent(body.Reader.AsStream())
                    {
                        Headers =
                        {
                            ContentType = new("multipart/form-data") { Parameters = { new("boundary", "b") } },
                            ContentLength = length,
                        },
                    },
                }
            );
        }

        public void Dispose() => http.Dispose();
    }
}
