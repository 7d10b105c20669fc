using System.Security.Cryptography;
using Retention.Contracts.Audit;
using Retention.Contracts.Streams;
using Retention.Verification.Replay;

namespace Retention.Verification.Checks;

/// <summary>What an inspector brings to a verification.</summary>
/// <param name="Key">A public key that must have signed.</param>
/// <param name="Checkpoint">The hash of a checkpoint that must still be there.</param>
public sealed record VerifyOptions(bool Replay = false, PublicKey? Key = null, string? Checkpoint = null)
{
    /// <summary>Other releases, each of which replays the stages that it made.</summary>
    public IReadOnlyList<Release> Releases { get; init; } = [];
}

/// <summary>
/// Verifies a store or an archive in one pass. Entries and the checkpoints' heads come in the same order and are walked
/// side by side, so it holds only a portion of streams at a time.
/// </summary>
internal sealed class Verifier : IDisposable
{
    private const int StreamsInPortion = 200;

    private readonly AuditSource source;
    private readonly Findings findings;
    private readonly CheckpointChain chain;
    private readonly Signers signers;
    private readonly ResultReplayer? replay;
    private readonly ContentReferences references = new();
    private readonly List<StreamState> folded = [];
    private long streams;
    private long events;
    private long signatures;
    private long unsealed;

    private Verifier(AuditSource source, Findings findings, VerifyOptions options)
    {
        this.source = source;
        this.findings = findings;
        chain = new CheckpointChain(source.Scope, findings);
        signers = new Signers(source.Scope.Accounts);
        replay = options.Replay ? new ResultReplayer(source.Contents, options.Releases, findings) : null;
    }

    public static async Task<Contracts.Audit.Verification> RunAsync(
        AuditSource source,
        IAsyncEnumerable<string> checkpoints,
        VerifyOptions options,
        Findings findings,
        CancellationToken cancellationToken
    )
    {
        using var verifier = new Verifier(source, findings, options);
        await verifier.chain.ReadAsync(checkpoints, options.Key, options.Checkpoint);
        await verifier.WalkAsync(cancellationToken);
        var contents = await verifier.CheckContentsAsync(cancellationToken);
        await source.CheckRestAsync(verifier.chain, findings, cancellationToken);
        if (verifier.signatures > 0 && !source.Scope.Accounts)
            findings.Remark(
                AuditCheck.Signature,
                "accounts",
                "They are not among these records, so the signers' rights were not checked."
            );
        var verdict = new Contracts.Audit.Verification
        {
            Scope = source.Scope.ToString(),
            Streams = verifier.streams,
            Events = verifier.events,
            Contents = contents,
            Signatures = verifier.signatures,
            Losses = verifier.chain.Losses,
            Checkpoint = verifier.chain.View,
            EventsSinceCheckpoint = verifier.unsealed,
        };
        return findings.Into(verifier.replay?.Conclude(verdict) ?? verdict);
    }

    public void Dispose()
    {
        replay?.Dispose();
        chain.Dispose();
        references.Dispose();
    }

    private async Task WalkAsync(CancellationToken cancellationToken)
    {
        using var heads = chain.Heads().GetEnumerator();
        var head = heads.MoveNext() ? heads.Current : null;
        StreamVerifier? walk = null;

        async Task TurnToAsync(string stream)
        {
            if (walk?.Stream == stream)
                return;
            await EndAsync(walk, cancellationToken);
            walk = new StreamVerifier(stream, signers, findings);
        }

        async Task ConfirmWhileAsync(Func<StreamHead, bool> isDue)
        {
            for (; head is not null && isDue(head.Head); head = heads.MoveNext() ? heads.Current : null)
            {
                await TurnToAsync(head.Head.Stream);
                walk!.Confirm(head);
            }
        }

        await foreach (var record in source.EntriesAsync(cancellationToken))
        {
            if (string.CompareOrdinal(record.Stream, walk?.Stream) < 0)
            {
                findings.Broken(
                    AuditCheck.Chain,
                    record.Place,
                    "It stands apart from its stream, or its stream is out of order."
                );
                continue;
            }
            await ConfirmWhileAsync(due => string.CompareOrdinal(due.Stream, record.Stream) < 0);
            await TurnToAsync(record.Stream);
            walk!.Add(record);
            await ConfirmWhileAsync(due => due.Stream == record.Stream && due.Version <= record.Version);
            Note(record);
            if (replay is not null && walk.State is { } state)
                await replay.CheckAsync(state, record, cancellationToken);
        }
        await ConfirmWhileAsync(_ => true);
        await EndAsync(walk, cancellationToken);
        await source.CheckShownAsync(folded, findings, cancellationToken);
    }

    private void Note(AuditRecord record)
    {
        events++;
        references.Add(ContentReferences.In(record));
        if (record.Entry is { Event: AuditKeyAdopted { Afresh: true } } entry)
        {
            findings.Remark(
                AuditCheck.Key,
                record.Place,
                $"{entry.Actor} gave up the checkpoints from before {entry.At.UtcDateTime:u} "
                    + $"(\"{entry.Reason}\"). What was altered before then would not show."
            );
        }
    }

    private async Task EndAsync(StreamVerifier? walk, CancellationToken cancellationToken)
    {
        if (walk is null)
            return;
        walk.End(chain);
        streams++;
        signatures += walk.Signatures;
        unsealed += walk.Unsealed;
        if (walk.State is not { } state)
            return;
        folded.Add(state);
        if (folded.Count < StreamsInPortion)
            return;
        await source.CheckShownAsync(folded, findings, cancellationToken);
        folded.Clear();
    }

    private async Task<long> CheckContentsAsync(CancellationToken cancellationToken)
    {
        long count = 0;
        foreach (var wanted in references.Portions())
        {
            await source.ReadContentsAsync(
                [.. wanted.Keys],
                async (hash, bytes) =>
                {
                    count++;
                    if (
                        wanted.Remove(hash, out var reference)
                        && Convert.ToHexStringLower(await SHA256.HashDataAsync(bytes, cancellationToken)) != hash
                    )
                        findings.Broken(
                            AuditCheck.Content,
                            reference.Place,
                            $"{reference.What} has been changed or swapped: its bytes have another hash."
                        );
                },
                cancellationToken
            );
            foreach (var missing in wanted.Values)
            {
                if (missing.IsCertain)
                    findings.Broken(AuditCheck.Content, missing.Place, $"{missing.What} is missing.");
                else
                    findings.Remark(
                        AuditCheck.Content,
                        missing.Place,
                        $"Its field '{missing.Field}' looks like a hash, but no stored content has it."
                    );
            }
        }
        return count;
    }
}
