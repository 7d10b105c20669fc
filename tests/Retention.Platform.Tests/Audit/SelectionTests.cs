using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Audit;
using Retention.Contracts.Streams;
using Retention.Science;
using Retention.Verification;

namespace Retention.Platform.Tests.Audit;

/// <summary>What an inspector asks for: one run, sequence or period, and a table of entries.</summary>
[Collection(OwnedServer.Collection)]
public sealed class SelectionTests(OwnedServer owned) : IDisposable
{
    private readonly TempFolder folder = new();

    private ApiCaller Admin => owned.Server.Admin;

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_runs_export_holds_it_and_its_ladder_is_proven_and_is_itself_in_the_trail()
    {
        var path = folder.PathOf("run.zip");
        (await owned.Server.RunAsync("audit", "export", "--run", owned.Records.Signed, "--out", path, "--json")).Json();
        var archive = File.ReadAllBytes(path);
        var inStore = await Admin.PostAsync<Contracts.Audit.Verification>(
            "audit/verification",
            new VerifyRequest(Replay: true) { Run = owned.Records.Signed }
        );

        Assert.Equal(["ladder.csv", "signed.csv"], await ProvenFilesAsync(archive));
        Assert.Equal((true, 2, 1), (inStore.Intact, inStore.Replayed!.Value, inStore.Signatures));
        var told = (await Admin.GetAsync<TrailPage>("audit/events?kind=audit-activity&limit=2")).Events;
        Assert.Equal([("admin", "local"), ("admin", "local")], told.Select(line => (line.Entry.Actor, line.Site!)));
        Assert.StartsWith($"Verified the run {owned.Records.Signed} (signed.csv): intact.", told[0].Entry.Description);
        Assert.EndsWith($"{Sha.Of(archive)}.", told[1].Entry.Description);
    }

    [Fact]
    public async Task A_sequence_comes_with_its_runs_and_a_period_with_what_happened_in_it()
    {
        var instrument = SharedServer.Unique("lc");
        var sequence = await TeaSequence.EvaluatedAsync(Admin, instrument);
        var later = await Admin.SettledAsync(Admin.SubmitAsync(instrument, "later.csv", Traces.Sample(6001)));
        var moment = Uri.EscapeDataString(later.Run.ReceivedAt.ToString("O"));

        Assert.Equal(["10.csv", "50.csv", "tea.csv"], await ExportedFilesAsync($"sequence={sequence}"));
        Assert.Equal(["10.csv", "50.csv", "tea.csv"], await ExportedFilesAsync($"instrument={instrument}&to={moment}"));
        Assert.Equal(["later.csv"], await ExportedFilesAsync($"instrument={instrument}&from={moment}"));
        Assert.Contains("alkanes.csv", await ExportedFilesAsync($"to={moment}"));
        (await Admin.SendAsync(HttpMethod.Get, $"audit/export?sequence={sequence}&to={moment}")).Refused(
            HttpStatusCode.UnprocessableEntity
        );
        var stranger = await Admin.AddPersonAsync(new Grant(Role.Auditor, await Admin.AddSiteAsync()));
        (await stranger.Api.SendAsync(HttpMethod.Get, $"audit/export?sequence={sequence}")).Refused(
            HttpStatusCode.NotFound
        );
    }

    [Fact]
    public async Task A_removed_run_is_missed_by_a_period_that_encloses_it_and_not_by_another_runs_verification()
    {
        await using var store = await owned.CopyAsync();
        var removed = $"run/{owned.Records.Unsigned}";
        await store.TamperAsync(
            "delete from mt_events where stream_id = @0; delete from mt_doc_run where id = @1",
            removed,
            owned.Records.Unsigned
        );
        var period = new AuditPeriod(null, DateTimeOffset.UtcNow.AddDays(1));
        var selector = new ReadModels.Audit.StreamSelector(
            store.Get<Npgsql.NpgsqlDataSource>(),
            store.Get<Store.Content.ContentStore>()
        );
        var active = await selector.ActiveAsync(AuditScope.Everything, period, TestContext.Current.CancellationToken);

        var ofPeriod = await store.VerifyAsync(
            scope: AuditScope.Everything with
            {
                Selection = new("a period", active, period),
            }
        );
        var ofRun = await store.VerifyAsync(
            scope: AuditScope.Everything with
            {
                Selection = new("a run", [$"run/{owned.Records.Signed}"]),
            }
        );

        ofPeriod.Shows(AuditCheck.Checkpoint, removed, "has been removed");
        Assert.Empty(ofRun.Findings);
    }

    [Fact]
    public async Task A_persons_entries_are_found_by_their_full_name_and_download_as_text()
    {
        var name = SharedServer.Unique("analyst");
        await Admin.PostAsync<AccountView>(
            "accounts",
            new CreateAccount(name, "Émile de Vries", [new(Role.Analyst, null)], "a temporary phrase")
        );
        var person = await Admin.TakeUpAsync(name, "a temporary phrase");
        var instrument = SharedServer.Unique("gc");
        var run = (await Admin.SettledAsync(Admin.SubmitAsync(instrument, "oil.csv", Traces.Sample(6002)))).Run;
        await person.Api.PostAsync<RunDetail>(
            $"runs/{run.Id}/labels",
            new CorrectLabels(run.Version, "=1+1", new("oil"))
        );
        var path = folder.PathOf("trail.csv");

        (
            await owned.Server.RunAsync(
                "audit",
                "search",
                "--person",
                "VRIES, émile",
                "--kind",
                "run",
                "--out",
                path,
                "--json"
            )
        ).Json();

        var rows = File.ReadAllLines(path);
        Assert.Equal(2, rows.Length);
        Assert.Contains($"{name},Émile de Vries,local,{instrument},run/{run.Id},", rows[1]);
        Assert.Contains(",'=1+1,", rows[1]);
        Assert.Empty((await Admin.GetAsync<TrailPage>("audit/events?person=Vrie")).Events);
        var told = (await Admin.GetAsync<TrailPage>("audit/events?kind=trail-downloaded")).Events[0].Entry;
        Assert.Equal("Downloaded the audit trail (person VRIES, émile, kind run). Entries: 1.", told.Description);
    }

    [Fact]
    public async Task What_cannot_be_checked_is_not_reported_as_changed()
    {
        using var signer = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var key = PublicKey.Of(signer);
        var signature = PublicKey.Sign(signer, "text");
        Assert.False(key.HasSigned("test"u8, signature));
        Assert.False(new PublicKey("AQID").HasSigned("text"u8, signature));
        var forbidden = Assert.Throws<InputException>(() =>
            key.HasSigned("text"u8, signature, () => throw new CryptographicException())
        );
        Assert.Contains("no sign of a change", forbidden.Message);

        var manifest = new JsonObject { ["format"] = "retention-export/9", ["release"] = "9.0.0" }.ToJsonString();
        var later = Zips.Pack([
            new("manifest.json", Encoding.UTF8.GetBytes(manifest)),
            new("manifest.sig", PublicKey.Sign(signer, manifest)),
            new("key.pem", Encoding.UTF8.GetBytes(key.Pem)),
        ]);
        Assert.Contains(
            "written by release 9.0.0",
            (await Assert.ThrowsAsync<InputException>(() => ProvenFilesAsync(later))).Message
        );
    }

    /// <summary>The names of an archive's raw files, once it has been verified and replayed in full.</summary>
    private static async Task<List<string>> ProvenFilesAsync(byte[] archive)
    {
        var verdict = await ArchiveAudit.VerifyAsync(
            new MemoryStream(archive),
            new(Replay: true),
            TestContext.Current.CancellationToken
        );
        Assert.Empty(verdict.Findings);
        Assert.Equal(0, verdict.NotReplayed);
        var raw = Zips.Unpack(archive).Keys.Where(name => name.StartsWith("raw/", StringComparison.Ordinal));
        return [.. raw.Select(name => name.Split('/')[^1]).Order(StringComparer.Ordinal)];
    }

    private async Task<List<string>> ExportedFilesAsync(string query)
    {
        using var response = await Admin.ExchangeAsync(HttpMethod.Get, $"audit/export?{query}");
        response.EnsureSuccessStatusCode();
        return await ProvenFilesAsync(
            await response.Content.ReadAsByteArrayAsync(TestContext.Current.CancellationToken)
        );
    }
}
