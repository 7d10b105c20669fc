using System.Net;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;

namespace Retention.Platform.Tests.Access;

public sealed class HashAccessTests(SharedServer server)
{
    [Fact]
    public async Task A_files_hash_opens_it_only_to_its_own_site_and_to_whoever_uploads_the_same_bytes()
    {
        var admin = await server.AdminAsync();
        var home = await admin.AddSiteAsync();
        var elsewhere = await admin.AddSiteAsync();
        var bytes = Traces.Ladder(seed: 8101);
        var file = (await admin.SettledAsync(admin.SubmitAsync($"gc-{home}", "private.csv", bytes, site: home))).Raw;
        // The hash as a label is no use of the file.
        var theirs = await admin.SettledAsync(
            admin.SubmitAsync($"gc-{elsewhere}", "own.csv", Traces.Sample(), labels: new(file.Hash), site: elsewhere)
        );
        var colleague = (await admin.AddPersonAsync(new Grant(Role.Analyst, home))).Api;
        var stranger = (await admin.AddPersonAsync(new Grant(Role.Analyst, elsewhere))).Api;
        var asBlank = new RecipeRequest { Blank = file };
        var filter = new RunFilter { Instrument = theirs.Run.Instrument };

        Reply[] replies =
        [
            await stranger.UploadAsync(
                "next.csv",
                Traces.Sample(2),
                new Submission { Instrument = theirs.Run.Instrument, Recipe = asBlank }
            ),
            await stranger.PostAsync(
                "batches",
                new Reprocess
                {
                    Filter = filter,
                    Recipe = asBlank,
                    Preview = true,
                }
            ),
            await stranger.PostAsync(
                "batches",
                new Reprocess
                {
                    Filter = filter,
                    LadderFile = file,
                    Preview = true,
                }
            ),
        ];

        Assert.All(replies, reply => Assert.EndsWith("has not been uploaded.", reply.Refused(HttpStatusCode.NotFound)));
        await colleague.SubmitAsync($"gc-{home}", "next.csv", Traces.Sample(2), asBlank);
        using var upload = new MultipartFormDataContent { { new ByteArrayContent(bytes), "file", "blank.csv" } };
        (await stranger.SendAsync(HttpMethod.Post, "attachments/files", upload)).As<StoredFile>();
        await stranger.SubmitAsync(theirs.Run.Instrument, "next.csv", Traces.Sample(2), asBlank);
    }
}
