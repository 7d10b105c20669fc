using Npgsql;
using Retention.Contracts.Audit;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Verification.Checks;

namespace Retention.Platform.Tests.Audit;

/// <summary>Events and raw files that are changed, removed or slipped in.</summary>
[Collection(OwnedServer.Collection)]
public sealed class TamperTests(OwnedServer owned) : TamperTestBase(owned)
{
    [Fact]
    public async Task An_untouched_store_passes_and_every_result_replays()
    {
        var outcome = await Copy.VerifyAsync(new(Replay: true));

        Assert.Empty(outcome.Findings);
        Assert.Empty(outcome.Remarks);
        Assert.Equal(await CountAsync("mt_events"), outcome.Events);
        Assert.Equal(
            await CountAsync("mt_events where type in ('run-indexed', 'sequence-evaluated', 'study-fitted')"),
            outcome.Replayed
        );
        Assert.Equal(await CountAsync("mt_events where type = 'revision-signed'"), outcome.Signatures);
        Assert.Equal(0, outcome.EventsSinceCheckpoint);
    }

    [Fact]
    public async Task A_commit_that_fails_half_way_leaves_nothing_that_looks_like_tampering()
    {
        async Task FailAsync()
        {
            const string martensOwn = "mt_streams where strpos(id, '/') = 0";
            await Copy.TamperAsync($"delete from {martensOwn}");
            var unitOfWork = Copy.EventStore.Begin("admin");
            unitOfWork.Start<Laboratory>("failed", new SiteAdded("failed"));
            unitOfWork.Append((await Copy.EventStore.LoadAsync<Run>(Kept.Unsigned))!, new RunVoided());
            unitOfWork.Execute("select 1 / (count(*) - 1) from mt_events where stream_id = ?", "site/failed");
            await Assert.ThrowsAnyAsync<Exception>(() => unitOfWork.TrySaveAsync());
            // Marten clears up after a failure in the background, under a stream of its own.
            await Until.ValueAsync(() => CountAsync(martensOwn), count => count > 0);
        }

        await FailAsync();
        Assert.Empty((await Copy.VerifyAsync()).Findings);

        await OwnerSql.RunAsync(Copy.Database, "drop trigger no_tombstones on mt_events");
        await FailAsync();
        Assert.NotEmpty((await Copy.VerifyAsync()).Findings);
    }

    [Fact]
    public async Task Every_content_that_an_event_refers_to_is_missed_when_it_is_gone()
    {
        var cited = await CountAsync(
            "contents where exists (select from mt_events where strpos(data::text, hash) > 0)"
        );
        await Copy.TamperAsync("delete from contents");

        var outcome = await Copy.VerifyAsync();

        Assert.True(
            outcome.Remarks.Count == 0,
            $"Add the field to Fields or Fingerprints in {nameof(ContentReferences)}: "
                + $"{string.Join('\n', outcome.Remarks)}"
        );
        Assert.Equal(cited, outcome.FindingCount);
        Assert.All(outcome.Findings, finding => Assert.EndsWith("is missing.", finding.Cause));
    }

    [Fact]
    public async Task The_database_refuses_to_change_or_remove_events_and_raw_files()
    {
        string[] statements =
        [
            "update mt_events set type = 'x'",
            "delete from mt_events",
            "truncate mt_events",
            "delete from mt_streams",
            "update contents set bytes = ''",
            "delete from contents",
            "truncate contents",
        ];
        foreach (var statement in statements)
            Assert.Contains(
                "append-only",
                (await Assert.ThrowsAsync<PostgresException>(() => OwnerSql.RunAsync(Copy.Database, statement))).Message
            );

        await OwnerSql.RunAsync(Copy.Database, "alter table contents disable trigger append_only");
        Assert.Equal("table contents", Assert.Single((await Copy.VerifyAsync()).Remarks).Place);
    }

    [Theory]
    [InlineData(
        "headers = jsonb_set(headers, '{envelope}', to_jsonb(replace(headers ->> 'envelope', '\"peaks\":2', "
            + "'\"peaks\":3')))",
        "no longer has the hash"
    )]
    [InlineData("data = jsonb_set(data, '{peaks}', '3')", "its data")]
    [InlineData("headers = jsonb_set(headers, '{actor}', '\"analyst\"')", "its actor")]
    [InlineData("headers = null", "no longer has the hash")]
    public async Task An_edited_event_is_named(string edit, string cause)
    {
        await Copy.TamperAsync($"update mt_events set {edit} where stream_id = @0 and version = 3", Signed);

        (await Copy.VerifyAsync()).Shows(AuditCheck.Chain, $"{Signed}, entry 3", cause);
    }

    [Fact]
    public async Task An_event_that_is_edited_with_its_own_hash_or_removed_breaks_the_chain()
    {
        await Copy.TamperAsync(
            """
            update mt_events set headers = headers || jsonb_build_object('envelope', text, 'hash', encode(sha256(convert_to(text, 'UTF8')), 'hex'), 'actor', 'service/x')
            from (select replace(headers ->> 'envelope', headers ->> 'actor', 'service/x') as text from mt_events where stream_id = @0 and version = 2) edited
            where stream_id = @0 and version = 2
            """,
            Signed
        );
        (await Copy.VerifyAsync()).Shows(AuditCheck.Chain, $"{Signed}, entry 2", "not what entry 3 was chained to");

        await Copy.TamperAsync("delete from mt_events where stream_id = @0 and version = 2", Signed);
        (await Copy.VerifyAsync()).Shows(AuditCheck.Chain, $"{Signed}, entry 2", "missing");
    }

    [Fact]
    public async Task An_edited_event_whose_chain_is_recomputed_shows_even_after_further_checkpoints()
    {
        await Copy.SignInThisCopyAsync();
        await Copy.RewriteAsync(Unsigned, entry => entry.Version == 1 ? entry with { Actor = "analyst" } : entry);
        (await Copy.VerifyAsync()).Shows(AuditCheck.Checkpoint, $"{Unsigned}, entry 1", "rewritten");

        await Copy.AppendAsync<Run>(Kept.Unsigned, "admin", new RunVoided());
        await Copy.CheckpointAsync();
        (await Copy.VerifyAsync()).Shows(AuditCheck.Checkpoint, $"{Unsigned}, entry 1", "rewritten");
    }

    [Fact]
    public async Task A_removed_tail_shows()
    {
        await Copy.TamperAsync("delete from mt_events where stream_id = @0 and version > 4", Signed);
        await Copy.RebuildAsync();

        (await Copy.VerifyAsync()).Shows(AuditCheck.Checkpoint, $"{Signed}, entry 5", "tail has been removed");
    }

    [Fact]
    public async Task A_removed_run_shows_also_to_those_who_see_only_its_site_or_instrument()
    {
        await Copy.TamperAsync(
            "delete from mt_events where stream_id = @0; delete from mt_streams where id = @0; "
                + "delete from mt_doc_run where id = @1",
            Unsigned,
            Kept.Unsigned
        );

        foreach (
            var scope in (AuditScope[])
                [
                    AuditScope.Everything,
                    new([Laboratory.Local], null, false),
                    new(null, Names.IdOf(Records.Instrument), true),
                ]
        )
            (await Copy.VerifyAsync(scope: scope)).Shows(AuditCheck.Checkpoint, Unsigned, "has been removed");
        Assert.True((await Copy.VerifyAsync(scope: new(null, Names.IdOf(Records.OtherInstrument), true))).Intact);
    }

    [Fact]
    public async Task An_emptied_database_shows_every_stream_of_every_kind()
    {
        var streams = await CountAsync("mt_events where version = 1");
        await Copy.TamperAsync(
            "delete from mt_events; "
                + $"{string.Concat(StreamKind.All.Values.Select(kind => $"delete from mt_doc_{kind.State.Name};"))}"
        );

        Assert.Equal(streams, (await Copy.VerifyAsync()).FindingCount);
    }

    [Fact]
    public async Task A_swapped_raw_file_shows()
    {
        await Copy.TamperAsync(
            "update contents set bytes = @0 where hash = @1",
            Traces.Sample(2),
            Sha.Of(Traces.Sample(1))
        );

        (await Copy.VerifyAsync()).Shows(AuditCheck.Content, $"{Signed}, entry 1", "The raw file signed.csv");
    }

    [Fact]
    public async Task An_event_that_is_backdated_or_slipped_in_among_old_ones_shows()
    {
        await Copy.AppendAsync<Laboratory>("late", "admin", new SiteAdded("late"));
        await Copy.RewriteAsync("site/late", entry => entry with { At = entry.At.AddDays(-1) });
        Assert.Contains("backdated", Assert.Single((await Copy.VerifyAsync()).Remarks).Cause);

        await Copy.TamperAsync("update mt_events set seq_id = 0 where stream_id = 'site/late'");
        (await Copy.VerifyAsync()).Shows(AuditCheck.Checkpoint, "site/late, entry 1", "inserted");
    }
}
