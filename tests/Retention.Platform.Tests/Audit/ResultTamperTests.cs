using System.Text.Json.Nodes;
using Retention.Contracts.Audit;
using Retention.Contracts.Runs;

namespace Retention.Platform.Tests.Audit;

/// <summary>Results that do not follow from their inputs, which only a replay finds.</summary>
[Collection(OwnedServer.Collection)]
public sealed class ResultTamperTests(OwnedServer owned) : TamperTestBase(owned)
{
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
        var run = (await Copy.EventStore.LoadAsync<Run>(Kept.Unsigned, cancellationToken))!;
        var result = await Copy.Get<Store.Content.ContentStore>()
            .ReadAsync<JsonNode>(run.Latest!.Outcome.Result, cancellationToken);
        result["peaks"]![0]!["area"] = (double)result["peaks"]![0]!["area"]! * factor;
        var unitOfWork = Copy.EventStore.Begin("admin", "Forged.");
        var outcome = run.Latest.Outcome with
        {
            Revision = 2,
            Result = unitOfWork.Store(result),
            Algorithm = algorithm ?? run.Latest.Outcome.Algorithm,
        };
        unitOfWork.Append(run, run.Request(RevisionCause.Reprocessing, run.Recipe), outcome);
        Assert.True(await unitOfWork.TrySaveAsync(cancellationToken));

        var replayed = await Copy.VerifyAsync(new(Replay: true), new(null, run.InstrumentId, Accounts: true));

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
        var run = (await Copy.EventStore.LoadAsync<Run>(Kept.Unsigned, cancellationToken))!;
        var other = (await Copy.EventStore.LoadAsync<Run>(Kept.Signed, cancellationToken))!.Latest!;
        await Copy.AppendAsync<Run>(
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

        (await Copy.VerifyAsync(new(Replay: true))).Shows(
            AuditCheck.Replay,
            $"{Unsigned}, revision 2",
            "does not follow from the raw file"
        );
    }
}
