using System.Text.Json.Nodes;
using Npgsql;
using Retention.Contracts.Audit;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Verification.Checks;

namespace Retention.Platform.Tests.Audit;

/// <summary>Each test owns a copy of the database, and changes it as its owner could.</summary>
[Collection(OwnedServer.Collection)]
public sealed class TamperTests(OwnedServer owned) : IAsyncLifetime
{
    private OwnedStore store = null!;

    private string Signed => $"run/{owned.Records.Signed}";

    private string Unsigned => $"run/{owned.Records.Unsigned}";

    public async ValueTask InitializeAsync() => store = await owned.CopyAsync();

    public ValueTask DisposeAsync() => store.DisposeAsync();

    [Fact]
    public async Task An_untouched_store_passes_and_every_result_replays()
    {
        var outcome = await store.VerifyAsync(new(Replay: true));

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
            await store.TamperAsync($"delete from {martensOwn}");
            var unitOfWork = store.EventStore.Begin("admin");
            unitOfWork.Start<Laboratory>("failed", new SiteAdded("failed"));
            unitOfWork.Append((await store.EventStore.LoadAsync<Run>(owned.Records.Unsigned))!, new RunVoided());
            unitOfWork.Execute("select 1 / (count(*) - 1) from mt_events where stream_id = ?", "site/failed");
            await Assert.ThrowsAnyAsync<Exception>(() => unitOfWork.TrySaveAsync());
            // Marten clears up after a failure in the background, under a stream of its own.
            await Until.ValueAsync(() => CountAsync(martensOwn), count => count > 0);
        }

        await FailAsync();
        Assert.Empty((await store.VerifyAsync()).Findings);

        await OwnerSql.RunAsync(store.Database, "drop trigger no_tombstones on mt_events");
        await FailAsync();
        Assert.NotEmpty((await store.VerifyAsync()).Findings);
    }

    [Fact]
    public async Task Every_content_that_an_event_refers_to_is_missed_when_it_is_gone()
    {
        var cited = await CountAsync(
            "contents where exists (select from mt_events where strpos(data::text, hash) > 0)"
        );
        await store.TamperAsync("delete from contents");

        var outcome = await store.VerifyAsync();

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
                (
                    await Assert.ThrowsAsync<PostgresException>(() => OwnerSql.RunAsync(store.Database, statement))
                ).Message
            );

        await OwnerSql.RunAsync(store.Database, "alter table contents disable trigger append_only");
        Assert.Equal("table contents", Assert.Single((await store.VerifyAsync()).Remarks).Place);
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
        await store.TamperAsync($"update mt_events set {edit} where stream_id = @0 and version = 3", Signed);

        (await store.VerifyAsync()).Shows(AuditCheck.Chain, $"{Signed}, entry 3", cause);
    }

    [Fact]
    public async Task An_event_that_is_edited_with_its_own_hash_or_removed_breaks_the_chain()
    {
        await store.TamperAsync(
            """
            update mt_events set headers = headers || jsonb_build_object('envelope', text, 'hash', encode(sha256(convert_to(text, 'UTF8')), 'hex'), 'actor', 'service/x')
            from (select replace(headers ->> 'envelope', headers ->> 'actor', 'service/x') as text from mt_events where stream_id = @0 and version = 2) edited
            where stream_id = @0 and version = 2
            """,
            Signed
        );
        (await store.VerifyAsync()).Shows(AuditCheck.Chain, $"{Signed}, entry 2", "not what entry 3 was chained to");

        await store.TamperAsync("delete from mt_events where stream_id = @0 and version = 2", Signed);
        (await store.VerifyAsync()).Shows(AuditCheck.Chain, $"{Signed}, entry 2", "missing");
    }

    [Fact]
    public async Task An_edited_event_whose_chain_is_recomputed_shows_even_after_further_checkpoints()
    {
        await store.SignInThisCopyAsync();
        await store.RewriteAsync(Unsigned, entry => entry.Version == 1 ? entry with { Actor = "analyst" } : entry);
        (await store.VerifyAsync()).Shows(AuditCheck.Checkpoint, $"{Unsigned}, entry 1", "rewritten");

        await store.AppendAsync<Run>(owned.Records.Unsigned, "admin", new RunVoided());
        await store.CheckpointAsync();
        (await store.VerifyAsync()).Shows(AuditCheck.Checkpoint, $"{Unsigned}, entry 1", "rewritten");
    }

    [Fact]
    public async Task A_removed_tail_shows()
    {
        await store.TamperAsync("delete from mt_events where stream_id = @0 and version > 4", Signed);
        await store.RebuildAsync();

        (await store.VerifyAsync()).Shows(AuditCheck.Checkpoint, $"{Signed}, entry 5", "tail has been removed");
    }

    [Fact]
    public async Task A_removed_run_shows_also_to_those_who_see_only_its_site_or_instrument()
    {
        await store.TamperAsync(
            "delete from mt_events where stream_id = @0; delete from mt_streams where id = @0; "
                + "delete from mt_doc_run where id = @1",
            Unsigned,
            owned.Records.Unsigned
        );

        foreach (
            var scope in (AuditScope[])
                [
                    AuditScope.Everything,
                    new([Laboratory.Local], null, false),
                    new(null, Names.IdOf(Records.Instrument), true),
                ]
        )
            (await store.VerifyAsync(scope: scope)).Shows(AuditCheck.Checkpoint, Unsigned, "has been removed");
        Assert.True((await store.VerifyAsync(scope: new(null, Names.IdOf(Records.OtherInstrument), true))).Intact);
    }

    [Fact]
    public async Task An_emptied_database_shows_every_stream_of_every_kind()
    {
        var streams = await CountAsync("mt_events where version = 1");
        await store.TamperAsync(
            "delete from mt_events; "
                + $"{string.Concat(StreamKind.All.Values.Select(kind => $"delete from mt_doc_{kind.State.Name};"))}"
        );

        Assert.Equal(streams, (await store.VerifyAsync()).FindingCount);
    }

    [Fact]
    public async Task A_swapped_raw_file_shows()
    {
        await store.TamperAsync(
            "update contents set bytes = @0 where hash = @1",
            Traces.Sample(2),
            Sha.Of(Traces.Sample(1))
        );

        (await store.VerifyAsync()).Shows(AuditCheck.Content, $"{Signed}, entry 1", "The raw file signed.csv");
    }

    [Theory]
    [InlineData(
        "update mt_doc_run set data = jsonb_set(data, '{labels,sample}', '\"oil 3\"')",
        "labels.sample is 'oil 3' and should be 'oil 2'"
    )]
    [InlineData("update mt_doc_run set data = data #- '{labels,sample}'", "labels.sample is nothing")]
    [InlineData("update mt_doc_run set data = data || '{\"methodId\": \"other\"}'", "methodId is 'other'")]
    [InlineData("update mt_doc_run set site = 'elsewhere'", "the column site")]
    [InlineData("delete from mt_doc_run", "hidden from users")]
    public async Task An_altered_read_model_shows(string edit, string cause)
    {
        await store.TamperAsync($"{edit} where id = @0", owned.Records.Unsigned);

        (await store.VerifyAsync()).Shows(AuditCheck.ReadModel, Unsigned, cause);
    }

    [Theory]
    [InlineData("delete from ladders")]
    [InlineData("update ladders set acquired = acquired + interval '1 day'")]
    [InlineData("update ladders set version = version || '{\"revision\": 7}'")]
    public async Task An_altered_table_of_ladders_shows(string edit)
    {
        var instrument = Names.IdOf(Records.Instrument);
        await store.TamperAsync($"{edit} where instrument = @0", instrument);

        (await store.VerifyAsync()).Shows(AuditCheck.ReadModel, $"instrument/{instrument}", "The ladders");
    }

    [Fact]
    public async Task Read_models_of_every_kind_are_checked_and_an_invented_one_shows()
    {
        var shown = 0L;
        foreach (var kind in StreamKind.All.Values)
            shown += await OwnerSql.ScalarAsync<long>(
                store.Database,
                $"with one as (update mt_doc_{kind.State.Name} set data = data || '{{\"head\": "
                    + $"\"\"}}' where id = (select min(id) from mt_doc_{kind.State.Name}) returning 1) select "
                    + "count(*) from one"
            );
        await store.TamperAsync(
            "insert into mt_doc_laboratory (id, data) values ('invented', '{\"id\": \"invented\"}')"
        );

        var outcome = await store.VerifyAsync();

        Assert.InRange(shown, 8, StreamKind.All.Count);
        Assert.Equal(shown + 1, outcome.FindingCount);
        Assert.Equal(
            new Finding(AuditCheck.ReadModel, "site/invented", "It is shown to users, but has no events."),
            outcome.Findings[^1]
        );
    }

    [Fact]
    public async Task A_signature_that_is_moved_to_another_run_shows()
    {
        var signature = (await store.EventStore.HistoryAsync(Signed, TestContext.Current.CancellationToken))[^1].Entry;
        await store.AppendAsync<Run>(owned.Records.Unsigned, signature.Actor, signature.Event);
        await store.CheckpointAsync();

        (await store.VerifyAsync()).Shows(AuditCheck.Signature, $"{Unsigned}, entry 6", "given for another result");
    }

    [Theory]
    [InlineData("admin", "Administrator", "You are an author")]
    [InlineData("nobody", "Nobody", "no enabled account nobody")]
    [InlineData(null, "Another name", "named Another name")]
    public async Task A_signature_that_the_platform_would_have_refused_shows(string? actor, string name, string cause)
    {
        var run = await store.EventStore.LoadAsync<Run>(owned.Records.Unsigned, TestContext.Current.CancellationToken);
        await store.AppendAsync<Run>(
            run!.Id,
            actor ?? owned.Records.Reviewer,
            new RevisionSigned(1, run.Latest!.Outcome.Result, SignatureMeaning.Approved, name)
        );

        (await store.VerifyAsync()).Shows(AuditCheck.Signature, $"{Unsigned}, entry 6", cause);
    }

    [Theory]
    [InlineData(null, null)]
    [InlineData("admin", "You are an author")]
    [InlineData("nobody", "no enabled account nobody")]
    public async Task A_signature_of_a_sequence_is_checked_as_that_of_a_run(string? actor, string? cause)
    {
        await using var query = store.EventStore.Query();
        var sequence = (await query.QueryAsync<Sequence>("where true", TestContext.Current.CancellationToken)).Single();
        await store.AppendAsync<Sequence>(
            sequence.Id,
            actor ?? owned.Records.Reviewer,
            new SequenceSigned(1, sequence.Latest!.Result, SignatureMeaning.Approved, $"Test {owned.Records.Reviewer}")
        );

        var outcome = await store.VerifyAsync();

        if (cause is null)
            Assert.Empty(outcome.Findings);
        else
            outcome.Shows(AuditCheck.Signature, $"sequence/{sequence.Id}, entry 3", cause);
    }

    [Theory]
    [InlineData(true, "saved the method Own, version 1")]
    [InlineData(false, "submitted or changed the run")]
    public async Task An_approval_of_a_sequence_by_an_author_of_its_method_or_runs_shows(bool ofMethod, string cause)
    {
        var reviewer = owned.Records.Reviewer;
        await using var query = store.EventStore.Query();
        var sequence = (await query.QueryAsync<Sequence>("where true", TestContext.Current.CancellationToken)).Single();
        var (_, result, _, _) = sequence.Latest!;
        var inputs = sequence.Latest.Inputs.ToList();
        if (ofMethod)
        {
            await store.AppendAsync<Contracts.Catalogue.SavedMethod>(
                "own",
                reviewer,
                new Contracts.Catalogue.VersionSaved("Own", "local", 1, result)
            );
            var plan = sequence.Plan with { BasedOn = new("Own", 1, result) };
            await store.AppendAsync<Sequence>(sequence.Id, "admin", new SequenceRevised(sequence.Name, plan));
        }
        else
        {
            var run = (await store.EventStore.LoadAsync<Run>(inputs[0].RunId, TestContext.Current.CancellationToken))!;
            var request = new RevisionRequested(RevisionCause.Reprocessing, run.Recipe, run.Latest!.Integration);
            await store.AppendAsync<Run>(run.Id, reviewer, request);
            await store.AppendAsync<Run>(run.Id, "admin", run.Latest.Outcome with { Revision = 2 });
            inputs[0] = inputs[0] with { Revision = 2 };
        }
        await store.AppendAsync<Sequence>(sequence.Id, "admin", new SequenceEvaluated(2, result, 2, inputs, null));
        await store.AppendAsync<Sequence>(
            sequence.Id,
            reviewer,
            new SequenceSigned(2, result, SignatureMeaning.Approved, $"Test {reviewer}")
        );

        (await store.VerifyAsync()).Shows(
            AuditCheck.Signature,
            $"sequence/{sequence.Id}, entry {(ofMethod ? 5 : 4)}",
            cause
        );
    }

    [Fact]
    public async Task An_event_that_is_backdated_or_slipped_in_among_old_ones_shows()
    {
        await store.AppendAsync<Laboratory>("late", "admin", new SiteAdded("late"));
        await store.RewriteAsync("site/late", entry => entry with { At = entry.At.AddDays(-1) });
        Assert.Contains("backdated", Assert.Single((await store.VerifyAsync()).Remarks).Cause);

        await store.TamperAsync("update mt_events set seq_id = 0 where stream_id = 'site/late'");
        (await store.VerifyAsync()).Shows(AuditCheck.Checkpoint, "site/late, entry 1", "inserted");
    }

    [Theory]
    [InlineData(1 + 1e-8, null, null, null)]
    [InlineData(1 + 1e-4, null, "result.peaks[0].area is recorded as", null)]
    [InlineData(1, 0, "version 0 of the indexing algorithm, which no release", null)]
    [InlineData(1, 99, "version 99 of the indexing algorithm, which no release", null)]
    [InlineData(1, 1, null, "1.0.0")]
    public async Task Replay_finds_a_result_that_does_not_follow_or_has_no_release_and_counts_one_whose_release_is_absent(
        double factor,
        int? algorithm,
        string? finding,
        string? neededRelease
    )
    {
        var cancellationToken = TestContext.Current.CancellationToken;
        var run = (await store.EventStore.LoadAsync<Run>(owned.Records.Unsigned, cancellationToken))!;
        var result = await store
            .Get<Store.Content.ContentStore>()
            .ReadAsync<JsonNode>(run.Latest!.Outcome.Result, cancellationToken);
        result["peaks"]![0]!["area"] = (double)result["peaks"]![0]!["area"]! * factor;
        var unitOfWork = store.EventStore.Begin("admin", "Forged.");
        var outcome = run.Latest.Outcome with
        {
            Revision = 2,
            Result = unitOfWork.Store(result),
            Algorithm = algorithm ?? run.Latest.Outcome.Algorithm,
        };
        unitOfWork.Append(run, run.Request(RevisionCause.Reprocessing, run.Recipe), outcome);
        Assert.True(await unitOfWork.TrySaveAsync(cancellationToken));

        var replayed = await store.VerifyAsync(new(Replay: true), new(null, run.InstrumentId, Accounts: true));

        Assert.Equal(algorithm is null ? (4, 0) : (3, 1), ((int)replayed.Replayed!, (int)replayed.NotReplayed!));
        Assert.Equal(neededRelease, replayed.NeededReleases.SingleOrDefault());
        Assert.Equal(finding is null, replayed.Intact);
        if (finding is not null)
            replayed.Shows(AuditCheck.Replay, $"{Unsigned}, revision 2", finding);
    }

    [Fact]
    public async Task Replay_finds_kept_peaks_that_do_not_follow_from_the_raw_file()
    {
        var cancellationToken = TestContext.Current.CancellationToken;
        var run = (await store.EventStore.LoadAsync<Run>(owned.Records.Unsigned, cancellationToken))!;
        var other = (await store.EventStore.LoadAsync<Run>(owned.Records.Signed, cancellationToken))!.Latest!;
        await store.AppendAsync<Run>(
            run.Id,
            "admin",
            run.Request(RevisionCause.Reprocessing, run.Recipe) with
            {
                Kept = other.Integration,
            },
            other.Outcome with
            {
                Revision = 2,
            }
        );

        (await store.VerifyAsync(new(Replay: true))).Shows(
            AuditCheck.Replay,
            $"{Unsigned}, revision 2",
            "does not follow from the raw file"
        );
    }

    private Task<long> CountAsync(string rows) =>
        OwnerSql.ScalarAsync<long>(store.Database, $"select count(*) from {rows}");
}
