using System.Net;
using System.Text.Json.Nodes;
using Retention.Contracts.Accounts;
using Retention.Contracts.Audit;

namespace Retention.Platform.Tests.Audit;

/// <summary>The verbs and routes, on a running server.</summary>
[Collection(OwnedServer.Collection)]
public sealed class AuditCommandTests(OwnedServer owned) : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task An_untouched_store_passes_while_runs_are_arriving()
    {
        var admin = owned.Server.Admin;
        var outcomes = await Arrivals.DuringAsync(admin, async () =>
        {
            List<Contracts.Audit.Verification> seen = [];
            while (seen.DistinctBy(outcome => outcome.Events).Count() < 4)
                seen.Add(
                    await admin.PostAsync<Contracts.Audit.Verification>("audit/verification", new VerifyRequest())
                );
            return seen;
        });

        Assert.Empty(outcomes.SelectMany(outcome => outcome.Findings.Concat(outcome.Remarks)));
    }

    [Fact]
    public async Task An_inspector_verifies_an_export_with_no_server_against_a_key_from_before_a_rotation()
    {
        var key = folder.PathOf("key.pem");
        var archive = folder.PathOf("export.zip");
        (await owned.Server.RunAsync("audit", "key", "--out", key, "--json")).Json();
        (await owned.Server.RunAsync("audit", "rotate-key", "--reason", "It is due.", "--json")).Json();
        (
            await owned.Server.RunAsync(
                "audit",
                "export",
                "--instrument",
                Records.Instrument,
                "--out",
                archive,
                "--json"
            )
        ).Json();
        await using var nowhere = new RunningServer();

        var outcome = (await nowhere.RunAsync("audit", "verify", archive, "--key", key, "--replay", "--json")).Json();

        Assert.Equal((true, 3, 1), ((bool)outcome["intact"]!, (int)outcome["replayed"]!, (int)outcome["signatures"]!));
        var refused = await nowhere.RunAsync("audit", "verify", key);
        Assert.Equal((1, ""), (refused.ExitCode, refused.Output));
        Assert.StartsWith($"error: {key}: it is not a zip archive", refused.Error);
    }

    [Fact]
    public async Task Verify_exits_with_1_and_names_the_broken_place()
    {
        const string edit =
            $"{OwnerSql.Unguarded} update mt_events set data = jsonb_set(data, '{{peaks}}', "
            + "to_jsonb(@1)) where stream_id = @0 and version = 3";
        var stream = $"run/{owned.Records.Signed}";
        await OwnerSql.RunAsync(owned.Database, edit, stream, 3);
        var broken = await owned.Server.RunAsync("audit", "verify", "--json");
        await OwnerSql.RunAsync(owned.Database, edit, stream, 2);

        Assert.Equal((1, false), (broken.ExitCode, (bool)JsonNode.Parse(broken.Output)!["intact"]!));
        Assert.StartsWith($"error: {stream}, entry 3: It has been changed", broken.Error);
    }

    [Fact]
    public async Task An_auditor_of_one_site_verifies_and_exports_that_site_alone()
    {
        var admin = owned.Server.Admin;
        var site = await admin.AddSiteAsync();
        var run = await admin.SettledAsync(
            admin.SubmitAsync(SharedServer.Unique("gc"), "theirs.csv", Traces.Sample(9), site: site)
        );
        var auditor = (await admin.AddPersonAsync(new Grant(Role.Auditor, site))).Api;

        var outcome = await auditor.PostAsync<Contracts.Audit.Verification>("audit/verification", new VerifyRequest());
        using var export = await auditor.ExchangeAsync(HttpMethod.Get, "audit/export");
        var members = Zips.Unpack(await export.Content.ReadAsByteArrayAsync(TestContext.Current.CancellationToken));

        Assert.Equal((true, $"the records of {site}"), (outcome.Intact, outcome.Scope));
        Assert.Equal(
            [$"raw/{run.Raw.Hash}/theirs.csv"],
            members.Keys.Where(name => name.StartsWith("raw/", StringComparison.Ordinal))
        );
        Assert.DoesNotContain(members.Values.Select(System.Text.Encoding.UTF8.GetString), text =>
            text.Contains(owned.Records.Signed) || text.Contains(owned.Records.Reviewer)
        );
        (await auditor.SendAsync(HttpMethod.Get, $"audit/export?instrument={Records.Instrument}")).Refused(
            HttpStatusCode.NotFound
        );
    }
}
