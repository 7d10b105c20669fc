using System.Security.Cryptography;
using Npgsql;
using Retention.Contracts.Audit;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;

namespace Retention.Platform.Tests.Audit;

[Collection(OwnedServer.Collection)]
public sealed class CheckpointTests(OwnedServer owned) : IAsyncLifetime
{
    private OwnedStore store = null!;

    public async ValueTask InitializeAsync() => store = await owned.CopyAsync();

    public ValueTask DisposeAsync() => store.DisposeAsync();

    [Fact]
    public async Task An_event_that_commits_after_one_with_a_higher_number_is_not_passed_over()
    {
        // The slow stream's transaction has drawn its number, and waits at its commit for as long as the gate is held.
        await OwnerSql.RunAsync(
            store.Database,
            """
            create function wait_at_gate() returns trigger language plpgsql as $$ begin perform pg_advisory_xact_lock(1); return null; end $$;
            create constraint trigger slow after insert on mt_events initially deferred for each row when (new.stream_id = 'site/slow') execute function wait_at_gate()
            """
        );
        await using var gate = await OwnerSql.OpenAsync(store.Database);
        await using (var hold = new NpgsqlCommand("select pg_advisory_lock(1)", gate))
            await hold.ExecuteNonQueryAsync(TestContext.Current.CancellationToken);
        var slow = AddSiteAsync("slow");
        await Until.TrueAsync(() =>
            OwnerSql.ScalarAsync<bool>(
                store.Database,
                "select exists (select from pg_locks where locktype = 'advisory' and not granted)"
            )
        );
        await AddSiteAsync("quick");

        await store.CheckpointAsync();
        Assert.Equal(0, (await store.VerifyAsync()).EventsSinceCheckpoint);
        await gate.CloseAsync();
        await slow;
        Assert.Equal(
            (true, 1),
            await store.VerifyAsync() is var open ? (open.Intact, open.EventsSinceCheckpoint) : default
        );
        await store.CheckpointAsync();

        await store.TamperAsync(
            "delete from mt_events where stream_id = 'site/slow'; delete from mt_doc_laboratory where id = 'slow'"
        );
        (await store.VerifyAsync()).Shows(AuditCheck.Checkpoint, "site/slow", "has been removed");
    }

    [Fact]
    public async Task No_checkpoint_is_added_while_nothing_happens()
    {
        var before = store.Folder.Count();
        Assert.Equal(before, (await store.CheckpointAsync()).Checkpoints);

        await AddSiteAsync("new");
        Assert.Equal(before + 1, (await store.CheckpointAsync()).Checkpoints);
    }

    [Fact]
    public async Task After_a_rotation_either_key_verifies_the_whole_history_and_no_other_does()
    {
        var old = new PublicKey((await store.CheckpointAsync()).Key!);
        var next = new PublicKey((await store.RotateAsync()).Key!);
        using var stranger = ECDsa.Create(ECCurve.NamedCurves.nistP256);

        Assert.NotEqual(old, next);
        Assert.Equal([next.Fingerprint], store.Folder.ReadKeys().Keys);
        Assert.True((await store.VerifyAsync(new(Key: old))).Intact);
        Assert.Equal(
            (true, next.Fingerprint),
            await store.VerifyAsync(new(Key: next)) is var outcome ? (outcome.Intact, outcome.Checkpoint!.Key) : default
        );
        (await store.VerifyAsync(new(Key: PublicKey.Of(stranger)))).Shows(
            AuditCheck.Key,
            "checkpoints",
            "None is signed by the key that you gave"
        );
        var told = (
            await store.EventStore.HistoryAsync(
                StreamKind.StreamOf<AuditKey>(AuditKey.Only),
                TestContext.Current.CancellationToken
            )
        )[^1].Entry;
        Assert.Equal(
            ("admin", "It is due.", new AuditKeyAdopted(next.Fingerprint, false)),
            (told.Actor, told.Reason, told.Event)
        );
    }

    [Fact]
    public async Task A_checkpoint_that_is_changed_removed_or_signed_by_another_key_shows()
    {
        await AddSiteAsync("one");
        var number = (await store.CheckpointAsync()).Checkpoints;
        await AddSiteAsync("two");
        await store.CheckpointAsync();
        var (signed, checkpoint) = SignedCheckpoint.Parse(store.Folder.Read(number))!.Value;
        using var stranger = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var theirs = SignedCheckpoint.StatementOf(checkpoint with { Key = PublicKey.Of(stranger).Base64 });
        (string Line, string Cause)[] forgeries =
        [
            (
                (signed with { Statement = SignedCheckpoint.StatementOf(checkpoint with { Settled = 0 }) }).ToLine(),
                "signature does not fit"
            ),
            ((signed with { Heads = [""] }).ToLine(), "has been changed"),
            ((signed with { Heads = [null] }).ToLine(), "has been left out"),
            (
                (signed with { Statement = theirs, Signature = PublicKey.Sign(stranger, theirs) }).ToLine(),
                "did not hand over"
            ),
            (store.Folder.Read(number + 1), "does not follow"),
            ("", "missing"),
        ];

        foreach (var (line, cause) in forgeries)
        {
            store.Folder.Write(number, line);
            (await store.VerifyAsync()).Shows(AuditCheck.Checkpoint, $"checkpoint {number}", cause);
        }
    }

    [Fact]
    public async Task A_store_that_is_rolled_back_with_its_checkpoints_shows_only_to_one_who_noted_a_later_checkpoint()
    {
        await AddSiteAsync("regretted");
        await store.CheckpointAsync();
        var noted = (await store.VerifyAsync()).Checkpoint!;
        Assert.True((await store.VerifyAsync(new(Checkpoint: noted.Hash))).Intact);

        await store.TamperAsync(
            "delete from mt_events where stream_id = 'site/regretted'; "
                + "delete from mt_doc_laboratory where id = 'regretted'"
        );
        File.Delete(Directory.GetFiles(store.Folder.Path, "*.json", SearchOption.AllDirectories).Max()!);

        Assert.True((await store.VerifyAsync()).Intact);
        (await store.VerifyAsync(new(Checkpoint: noted.Hash))).Shows(
            AuditCheck.Checkpoint,
            "checkpoints",
            "None has the hash that you gave"
        );
    }

    [Theory]
    [InlineData("checkpoints")]
    [InlineData("keys")]
    public async Task Lost_checkpoints_or_keys_are_never_replaced_without_a_word(string lost)
    {
        var held = new PublicKey((await store.CheckpointAsync()).Key!);
        Directory.Delete(Path.Combine(store.Folder.Path, lost), recursive: true);
        Assert.Contains("--afresh", (await store.CheckpointAsync()).Problem);
        Assert.Contains("--afresh", (await store.RotateAsync()).Problem);

        Assert.Null((await store.RotateAsync(afresh: true)).Problem);

        var outcome = await store.VerifyAsync();
        Assert.Equal((true, 0), (outcome.Intact, outcome.EventsSinceCheckpoint));
        Assert.Contains("admin gave up the checkpoints", Assert.Single(outcome.Remarks).Cause);
        Assert.False((await store.VerifyAsync(new(Key: held))).Intact);
    }

    private Task AddSiteAsync(string name) => store.AppendAsync<Laboratory>(name, "admin", new SiteAdded(name));
}
