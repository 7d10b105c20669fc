using System.Text.Json.Nodes;
using Retention.Contracts.Api;
using Retention.Contracts.Audit;
using Retention.Contracts.Runs;
using Retention.Hosting.Backup;
using Retention.Hosting.Database;
using Retention.Platform.Tests.Audit;
using Retention.Processing;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Store.Content;
using Retention.Verification;
using Retention.Verification.Replay;

namespace Retention.Platform.Tests.Compatibility;

/// <summary>
/// Results that an earlier release stored. The tests that need it built are run by <c>infra/check-replay.sh</c>.
/// </summary>
public sealed class EarlierReleaseTests
{
    private const string Variable = "RETENTION_RELEASES";

    public static TheoryData<string> Versions { get; } =
    [
        .. File.ReadLines(Path.Combine(Checkout.Root, "infra", "releases.tsv"))
            .Skip(1)
            .Select(line => line.Split('\t')[0]),
    ];

    [Fact]
    public async Task Without_their_release_results_are_counted_as_not_replayed_and_the_release_is_named()
    {
        var outcome = await Executable.RunAsync("audit", "verify", Fixture("1.0.0", "export"), "--replay");

        Assert.Equal(0, outcome.ExitCode);
        Assert.StartsWith("Intact, but not all proven", outcome.Output);
        Assert.Contains(
            $"Did not compute {CountResults("1.0.0")} results again. That needs release 1.0.0",
            outcome.Output
        );
    }

    [Fact]
    public void A_folder_with_no_release_or_with_part_of_one_is_refused()
    {
        using var folder = new TempFolder();
        Assert.Contains("holds no release", Assert.Throws<InputException>(() => Release.Load(folder.Root)).Message);

        folder.Write("Retention.Science.dll", File.ReadAllBytes(typeof(InputException).Assembly.Location));
        Assert.Contains("cannot be loaded", Assert.Throws<InputException>(() => Release.Load(folder.Root)).Message);
    }

    [Fact]
    public async Task This_release_can_be_loaded_beside_another_through_an_entry_point_that_stays()
    {
        using var computing = Release.Load(Checkout.Root).Open((_, _) => Task.FromResult<byte[]>([]), (_, _) => []);

        await Assert.ThrowsAsync<InvalidOperationException>(() =>
            computing.ComputeAsync("study", TestContext.Current.CancellationToken)
        );
        Assert.Equal("Retention.Processing.ReplayEntryPoint", typeof(ReplayEntryPoint).FullName);
        Assert.NotNull(typeof(ReplayEntryPoint).GetMethod("Add", [typeof(byte[])]));
        Assert.NotNull(typeof(ReplayEntryPoint).GetMethod("ComputeAsync", [typeof(string), typeof(CancellationToken)]));
        Assert.Equal(["integration", "indexing", "sequence", "study"], ReplayStage.All.Select(stage => stage.Name));
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task A_releases_own_code_proves_every_result_of_its_export(string version)
    {
        var release = Release.Load(Built(version));
        await using var export = File.OpenRead(Fixture(version, "export"));

        var verdict = await ArchiveAudit.VerifyAsync(
            export,
            new(Replay: true) { Releases = [release] },
            TestContext.Current.CancellationToken
        );

        Assert.Empty(verdict.Findings);
        Assert.Equal(
            (version, CountResults(version), 0L),
            (release.Version, verdict.Replayed!.Value, verdict.NotReplayed!.Value)
        );
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task A_store_that_mixes_releases_is_proven_stage_by_stage_and_a_forged_old_result_is_found(
        string version
    )
    {
        var cancellationToken = TestContext.Current.CancellationToken;
        var built = Built(version);
        await using var server = new RunningServer { Arguments = ["--recover-admin"] };
        await StoreRestore.RunAsync(Fixture(version, "backup"), server.Data, null, cancellationToken);
        var admin = (await server.StartAsync()).Admin;
        await admin.SettledAsync(admin.SubmitAsync(Records.Instrument, "new.csv", Traces.Sample(3)));
        var old = (await admin.GetAsync<RunPage>("runs?search=again.csv")).Runs.Single();
        await admin.PostAsync<RunDetail>(
            $"runs/{old.Id}/peak-name",
            new NamePeak(old.Version, "Known.", 1.5, "limonene")
        );
        await admin.SettledAsync(old.Id);
        await using var store = new OwnedStore(server.Data, PrivatePostgres.Running(server.Data)!);
        var run = (await store.EventStore.LoadAsync<Run>(old.Id, cancellationToken))!;
        var stored = run.Revisions[^2];
        Assert.Equal(
            (stored.Integration, RunEvaluator.Version),
            (run.Latest!.Integration, run.Latest.Outcome.Algorithm)
        );

        var verdict = (await server.RunAsync("audit", "verify", "--replay", "--release", built, "--json")).Json();

        Assert.Equal(0, (int)verdict["notReplayed"]!);
        Assert.InRange((long)verdict["replayed"]!, CountResults(version) + 2, long.MaxValue);

        var result = await store.Get<ContentStore>().ReadAsync<JsonNode>(stored.Outcome.Result, cancellationToken);
        result["peaks"]![0]!["area"] = (double)result["peaks"]![0]!["area"]! * 1.0001;
        var unitOfWork = store.EventStore.Begin("admin", "Forged.");
        var forged = stored.Outcome with { Revision = run.Revisions.Count + 1, Result = unitOfWork.Store(result) };
        unitOfWork.Append(run, run.Request(RevisionCause.Reprocessing, stored.Order.Recipe), forged);
        Assert.True(await unitOfWork.TrySaveAsync(cancellationToken));
        (await store.VerifyAsync(new(Replay: true) { Releases = [Release.Load(built)] })).Shows(
            AuditCheck.Replay,
            $"run/{run.Id}, revision {forged.Revision}",
            "result.peaks[0].area is recorded as"
        );
    }

    private static string Fixture(string version, string kind) =>
        Path.Combine(Renewal.Folder("Stores"), $"{version}.{kind}.zip");

    private static string Built(string version)
    {
        var folder = Environment.GetEnvironmentVariable(Variable);
        Assert.SkipWhen(
            string.IsNullOrEmpty(folder),
            $"{Variable} names no folder of built releases. infra/check-replay.sh runs this."
        );
        return Path.Combine(folder, version);
    }

    private static long CountResults(string version) =>
        System
            .Text.Encoding.UTF8.GetString(Zips.Unpack(File.ReadAllBytes(Fixture(version, "export")))["events.jsonl"])
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Count(line =>
                (string?)JsonNode.Parse(line)!["type"] is "run-indexed" or "sequence-evaluated" or "study-fitted"
            );
}
