using Retention.Contracts.Audit;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;

namespace Retention.Platform.Tests.Audit;

/// <summary>Signatures that the platform would not have accepted.</summary>
[Collection(OwnedServer.Collection)]
public sealed class SignatureTamperTests(OwnedServer owned) : TamperTestBase(owned)
{
    [Fact]
    public async Task A_signature_that_is_moved_to_another_run_shows()
    {
        var signature = (await Copy.EventStore.HistoryAsync(Signed, TestContext.Current.CancellationToken))[^1].Entry;
        await Copy.AppendAsync<Run>(Kept.Unsigned, signature.Actor, signature.Event);
        await Copy.CheckpointAsync();

        (await Copy.VerifyAsync()).Shows(AuditCheck.Signature, $"{Unsigned}, entry 6", "given for another result");
    }

    [Theory]
    [InlineData("admin", "Administrator", "You are an author")]
    [InlineData("nobody", "Nobody", "no enabled account nobody")]
    [InlineData(null, "Another name", "named Another name")]
    public async Task A_signature_that_the_platform_would_have_refused_shows(string? actor, string name, string cause)
    {
        var run = await Copy.EventStore.LoadAsync<Run>(Kept.Unsigned, TestContext.Current.CancellationToken);
        await Copy.AppendAsync<Run>(
            run!.Id,
            actor ?? Kept.Reviewer,
            new RevisionSigned(1, run.Latest!.Outcome.Result, SignatureMeaning.Approved, name)
        );

        (await Copy.VerifyAsync()).Shows(AuditCheck.Signature, $"{Unsigned}, entry 6", cause);
    }

    [Theory]
    [InlineData(null, null)]
    [InlineData("admin", "You are an author")]
    [InlineData("nobody", "no enabled account nobody")]
    public async Task A_signature_of_a_sequence_is_checked_as_that_of_a_run(string? actor, string? cause)
    {
        await using var query = Copy.EventStore.Query();
        var sequence = (await query.QueryAsync<Sequence>("where true", TestContext.Current.CancellationToken)).Single();
        await Copy.AppendAsync<Sequence>(
            sequence.Id,
            actor ?? Kept.Reviewer,
            new SequenceSigned(1, sequence.Latest!.Result, SignatureMeaning.Approved, $"Test {Kept.Reviewer}")
        );

        var outcome = await Copy.VerifyAsync();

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
        var reviewer = Kept.Reviewer;
        await using var query = Copy.EventStore.Query();
        var sequence = (await query.QueryAsync<Sequence>("where true", TestContext.Current.CancellationToken)).Single();
        var (_, result, _, _) = sequence.Latest!;
        var inputs = sequence.Latest.Inputs.ToList();
        if (ofMethod)
        {
            await Copy.AppendAsync<Contracts.Catalogue.SavedMethod>(
                "own",
                reviewer,
                new Contracts.Catalogue.VersionSaved("Own", "local", 1, result)
            );
            var plan = sequence.Plan with { BasedOn = new("Own", 1, result) };
            await Copy.AppendAsync<Sequence>(sequence.Id, "admin", new SequenceRevised(sequence.Name, plan));
        }
        else
        {
            var run = (await Copy.EventStore.LoadAsync<Run>(inputs[0].RunId, TestContext.Current.CancellationToken))!;
            var request = new RevisionRequested(RevisionCause.Reprocessing, run.Recipe, run.Latest!.Integration);
            await Copy.AppendAsync<Run>(run.Id, reviewer, request);
            await Copy.AppendAsync<Run>(run.Id, "admin", run.Latest.Outcome with { Revision = 2 });
            inputs[0] = inputs[0] with { Revision = 2 };
        }
        await Copy.AppendAsync<Sequence>(sequence.Id, "admin", new SequenceEvaluated(2, result, 2, inputs, null));
        await Copy.AppendAsync<Sequence>(
            sequence.Id,
            reviewer,
            new SequenceSigned(2, result, SignatureMeaning.Approved, $"Test {reviewer}")
        );

        (await Copy.VerifyAsync()).Shows(
            AuditCheck.Signature,
            $"sequence/{sequence.Id}, entry {(ofMethod ? 5 : 4)}",
            cause
        );
    }
}
