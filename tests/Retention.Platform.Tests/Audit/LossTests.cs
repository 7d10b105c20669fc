using Npgsql;
using Retention.Audit;
using Retention.Contracts.Audit;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Hosting.Workers;
using Retention.Verification;

namespace Retention.Platform.Tests.Audit;

/// <summary>
/// Each test sets its store back to an earlier copy of the database, and keeps the checkpoints. The drill does the same
/// with a promoted standby.
/// </summary>
[Collection(OwnedServer.Collection)]
public sealed class LossTests(OwnedServer owned) : IAsyncLifetime
{
    private OwnedStore store = null!;

    private static CancellationToken CancellationToken => TestContext.Current.CancellationToken;

    private string Unsigned => $"run/{owned.Records.Unsigned}";

    public async ValueTask InitializeAsync() => store = await owned.CopyAsync();

    public ValueTask DisposeAsync() => store.DisposeAsync();

    [Fact]
    public async Task A_loss_is_one_finding_until_it_is_accepted_and_a_remark_for_ever_and_signing_goes_on()
    {
        await AddSitesAsync("kept");
        var standby = await SnapshotAsync();
        await store.AppendAsync<Run>(owned.Records.Unsigned, "admin", new RunVoided());
        await SignSitesAsync("lost", "repeated");
        await SwitchToAsync(standby);
        await SignSitesAsync("repeated", "new", "newer");

        var open = await store.VerifyAsync();
        var loss = Assert.Single(open.Losses);
        await AcceptAsync(loss.Number);
        var accepted = await store.VerifyAsync();
        using var export = new MemoryStream(await store.ExportAsync(AuditScope.Everything));
        var exported = await ArchiveAudit.VerifyAsync(export, new(), CancellationToken);

        Assert.Equal([Unsigned, "site/lost", "site/repeated"], loss.Streams);
        Assert.Equal((1, 0, 0), (open.FindingCount, open.RemarkCount, open.EventsSinceCheckpoint));
        open.Shows(AuditCheck.Checkpoint, $"loss {loss.Number}", "3 streams lost entries");
        Assert.All([accepted, exported], outcome =>
        {
            Assert.Empty(outcome.Findings);
            Assert.Contains("admin accepted it (\"Failover.\")", Assert.Single(outcome.Remarks).Cause);
            Assert.Equal(loss.Streams, Assert.Single(outcome.Losses).Streams);
        });
        var known = Assert.Single(
            (await store.EventStore.LoadAsync<AuditKey>(AuditKey.Only, CancellationToken))!.Losses!
        );
        Assert.Equal([LossRecorded.TagOf(Contracts.Streams.Names.IdOf(Records.Instrument))], known.Loss.Instruments);
    }

    [Fact]
    public async Task An_accepted_loss_hides_no_removal_or_insertion_from_before_or_after_it()
    {
        await SignSitesAsync("old", "filler", "padding");
        await AddSitesAsync("survivor", "slipped-in");
        var standby = await SnapshotAsync();
        await SignSitesAsync("lost", "repeated");
        await SwitchToAsync(standby);
        await RemoveSiteAsync("old");
        await SignSitesAsync("repeated", "later");
        await AcceptAsync(Assert.Single((await store.VerifyAsync()).Losses).Number);

        await RemoveSiteAsync("survivor");
        await RemoveSiteAsync("repeated");
        await RemoveSiteAsync("later");
        await AddSitesAsync("inserted");
        await store.TamperAsync("update mt_events set seq_id = 0 where stream_id = 'site/inserted'");
        await store.CheckpointAsync();

        var outcome = await store.VerifyAsync();
        Assert.Equal(["site/lost", "site/repeated"], Assert.Single(outcome.Losses).Streams);
        Assert.Equal(
            ["site/inserted, entry 1", "site/later", "site/old", "site/repeated", "site/survivor"],
            outcome.Findings.Select(finding => finding.Place)
        );
    }

    [Fact]
    public async Task Removals_among_events_that_stay_are_no_loss_however_they_are_spaced()
    {
        await SignSitesAsync("a", "b", "c", "d", "e", "f");
        await RemoveSiteAsync("b");
        await RemoveSiteAsync("d");
        await SwitchToAsync(await SnapshotAsync());
        await store.CheckpointAsync();

        var outcome = await store.VerifyAsync();

        Assert.Empty(outcome.Losses);
        Assert.Equal(["site/b", "site/d"], outcome.Findings.Select(finding => finding.Place));
    }

    [Fact]
    public async Task The_database_can_neither_accept_a_loss_nor_erase_it()
    {
        var standby = await SnapshotAsync();
        await SignSitesAsync("lost");
        await SwitchToAsync(standby);
        await store.CheckpointAsync();
        var number = Assert.Single((await store.VerifyAsync()).Losses).Number;

        await store.AppendAsync<AuditKey>(AuditKey.Only, "admin", new LossAccepted(number));
        await store.CheckpointAsync();
        Assert.Equal($"loss {number}", Assert.Single((await store.VerifyAsync()).Findings).Place);

        await store.TamperAsync("delete from mt_events where type in ('loss-recorded', 'loss-accepted')");
        await store.RebuildAsync();
        Assert.Contains((await store.VerifyAsync()).Findings, finding => finding.Place == $"loss {number}");
        Assert.Contains("There is no loss 1.", (await AcceptAsync(1)).Problem);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task A_second_loss_lists_only_what_the_first_did_not_wherever_it_goes_back_to(int target)
    {
        List<string> copies = [await SnapshotAsync()];
        await SignSitesAsync("a", "b");
        var standby = await SnapshotAsync();
        await SignSitesAsync("c");
        copies.Add(await SnapshotAsync());
        await SignSitesAsync("d", "e", "f");
        await SwitchToAsync(standby);
        copies.Add(await SnapshotAsync());
        await SignSitesAsync("g");
        copies.Add(await SnapshotAsync());
        await SignSitesAsync("h");

        await SwitchToAsync(copies[target]);
        await SignSitesAsync("i");

        var outcome = await store.VerifyAsync();
        string[] second = ["a b g h", "g h", "g h", "h"];
        Assert.Equal(
            ["c d e f", second[target]],
            outcome.Losses.Select(loss =>
                string.Join(
                    ' ',
                    loss.Streams.Where(name => name.StartsWith("site/", StringComparison.Ordinal))
                        .Select(name => name[^1])
                )
            )
        );
        Assert.Equal(outcome.Losses.Select(loss => $"loss {loss.Number}"), outcome.Findings.Select(one => one.Place));
        Assert.Equal(0, outcome.EventsSinceCheckpoint);
    }

    [Fact]
    public async Task An_event_that_is_slipped_in_during_a_failover_is_called_backdated()
    {
        var standby = await SnapshotAsync();
        await SignSitesAsync("lost");
        await SwitchToAsync(standby);
        await AddSitesAsync("lost");
        await store.RewriteAsync("site/lost", entry => entry with { At = entry.At.AddDays(-1) });
        await store.CheckpointAsync();

        Assert.Contains("backdated", Assert.Single((await store.VerifyAsync()).Remarks).Cause);
    }

    [Fact]
    public async Task A_database_with_none_of_the_events_is_refused_and_no_loss_is_signed()
    {
        var right = await SnapshotAsync();
        var before = store.Folder.Count();
        await store.TamperAsync("delete from mt_events");
        await SwitchToAsync(await SnapshotAsync());

        Assert.Contains("another store's", (await store.CheckpointAsync()).Problem);
        await SwitchToAsync(right);
        Assert.Equal(
            (before, null),
            await store.CheckpointAsync() is var chain ? (chain.Checkpoints, chain.Problem) : default
        );
    }

    [Fact]
    public async Task A_change_that_was_decided_on_a_lost_state_is_not_saved()
    {
        var standby = await SnapshotAsync();
        var id = owned.Records.Unsigned;
        await store.AppendAsync<Run>(id, "admin", new LabelsCorrected(new("lost")));
        await AddSitesAsync("lost");
        var run = (await store.EventStore.LoadAsync<Run>(id, CancellationToken))!;
        var site = (await store.EventStore.LoadAsync<Laboratory>("lost", CancellationToken))!;
        await SwitchToAsync(standby);
        await store.AppendAsync<Run>(id, "admin", new LabelsCorrected(new("kept")));

        var onOtherHistory = store.EventStore.Begin("admin");
        onOtherHistory.Append(run, new RunVoided());
        var onNothing = store.EventStore.Begin("admin");
        onNothing.Append(site, new SiteTimeZoneSet("Asia/Tokyo"));

        Assert.False(await onNothing.TrySaveAsync(CancellationToken));
        Assert.False(await onOtherHistory.TrySaveAsync(CancellationToken));
        Assert.Empty((await store.VerifyAsync()).Findings);
    }

    [Fact]
    public async Task A_database_that_refuses_to_write_is_an_outage_and_no_fault_of_the_work()
    {
        await SwitchToAsync($"{await SnapshotAsync()};Options=-c default_transaction_read_only=on");

        Assert.True(Faults.IsTransient(await Assert.ThrowsAnyAsync<Exception>(() => AddSitesAsync("refused"))));
    }

    private Task<ChainState> AcceptAsync(long loss) =>
        store.Get<CheckpointSigner>().AcceptLossAsync(new(loss, "admin", "Failover."), CancellationToken);

    private Task<string> SnapshotAsync()
    {
        store.Get<NpgsqlDataSource>().Clear();
        var template = new NpgsqlConnectionStringBuilder(store.Database).Database;
        return owned.NewDatabaseAsync(SharedServer.Unique("snapshot"), $"\"{template}\"");
    }

    private async Task SwitchToAsync(string database)
    {
        var dataFolder = Path.GetDirectoryName(store.Folder.Path)!;
        await store.DisposeAsync();
        store = new OwnedStore(dataFolder, database);
    }

    private async Task AddSitesAsync(params string[] names)
    {
        foreach (var name in names)
            await store.AppendAsync<Laboratory>(name, "admin", new SiteAdded(name));
    }

    // Each in a checkpoint of its own.
    private async Task SignSitesAsync(params string[] names)
    {
        foreach (var name in names)
        {
            await AddSitesAsync(name);
            Assert.Null((await store.CheckpointAsync()).Problem);
        }
    }

    private Task RemoveSiteAsync(string name) =>
        store.TamperAsync(
            "delete from mt_events where stream_id = @0; delete from mt_doc_laboratory where id = @1",
            $"site/{name}",
            name
        );
}
