using Retention.Contracts.Api;
using Retention.Contracts.Audit;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Hosting.Backup;
using Retention.Hosting.Database;
using Retention.Platform.Tests.Audit;
using Retention.Store.Events;
using Retention.Verification;

namespace Retention.Platform.Tests.Compatibility;

/// <summary>
/// Each release leaves a backup of a small simulated store, and an export of it. The keys and the token in them serve
/// nothing else.
/// </summary>
public sealed class StoredFixtureTests
{
    private static readonly string Folder = Renewal.Folder("Stores");

    private static readonly string Current = Path.Combine(Folder, $"{Renewal.Version}.backup.zip");

    /// <summary>The backup that the first release made.</summary>
    internal static string FirstBackup { get; } = Path.Combine(Folder, "1.0.0.backup.zip");

    [Fact]
    public async Task The_stores_and_exports_of_every_release_open_verify_and_take_new_runs()
    {
        var cancellationToken = TestContext.Current.CancellationToken;
        if (Renewal.IsAsked && !ReleasedFiles.HasVersion(Renewal.Version))
            await RenewAsync(cancellationToken);

        foreach (var backup in Directory.GetFiles(Folder, "*.backup.zip"))
        {
            await using var export = File.OpenRead(ExportOf(backup));
            var exported = await ArchiveAudit.VerifyAsync(export, new(), cancellationToken);
            Assert.Empty(exported.Findings);

            // The fixture's token expires, as any does.
            await using var server = new RunningServer { Arguments = ["--recover-admin"] };
            Assert.Empty(
                (await StoreRestore.RunAsync(backup, server.Data, null, cancellationToken)).Verification.Findings
            );
            var admin = (await server.StartAsync()).Admin;
            var signed = (await admin.GetAsync<RunPage>("runs?search=signed.csv")).Runs.Single();
            var added = await admin.SettledAsync(admin.SubmitAsync(Records.Instrument, "new.csv", Traces.Sample(3)));

            Assert.Equal(SignatureMeaning.Approved, signed.Signed);
            foreach (var run in (string[])[signed.Id, added.Run.Id])
                Assert.Equal(
                    [850, 1025],
                    (await admin.ResultAsync(run)).Peaks.Select(peak => Math.Round(peak.Index!.Value))
                );
            var outcome = await admin.PostAsync<Contracts.Audit.Verification>(
                "audit/verification",
                new VerifyRequest(Checkpoint: exported.Checkpoint!.Hash)
            );
            Assert.Empty(outcome.Findings);
            Assert.Equal(0, outcome.EventsSinceCheckpoint);
        }

        Assert.True(File.Exists(Current), $"This version has no stored fixture. {Renewal.How}");
        var checkpoints = System.Text.Encoding.UTF8.GetString(
            Zips.Unpack(File.ReadAllBytes(Current))["checkpoints.jsonl"]
        );
        var missing = StreamKind
            .All.Keys.Where(kind => !checkpoints.Contains($" {kind}/", StringComparison.Ordinal))
            .ToList();
        Assert.True(
            missing.Count == 0,
            $"The stored fixture has no stream of the kinds {string.Join(", ", missing)}. {Renewal.How}"
        );
    }

    private static string ExportOf(string backup) => backup.Replace(".backup.zip", ".export.zip");

    private static async Task RenewAsync(CancellationToken cancellationToken)
    {
        var backup = Renewal.Writable("Stores", Path.GetFileName(Current));
        var export = Renewal.Writable("Stores", Path.GetFileName(ExportOf(Current)));
        await using var server = await new RunningServer().StartAsync();
        await Records.MakeAsync(server.Admin);
        await server.Admin.PostAsync<KeyView>("audit/key", new RotateKey("So that the fixture has a rotation."));
        await using (var store = new OwnedStore(server.Data, PrivatePostgres.Running(server.Data)!))
        {
            foreach (var kind in StreamKind.All.Values)
            {
                if (
                    !await OwnerSql.ScalarAsync<bool>(
                        store.Database,
                        "select exists (select from mt_streams where starts_with(id, @0))",
                        $"{kind.Name}/"
                    )
                )
                    await StartMadeUpAsync(store.EventStore, kind, cancellationToken);
            }
        }
        (await server.RunAsync("audit", "export", "--out", export, "--json")).Json();
        (await server.RunAsync("backup", "--out", backup, "--json")).Json();
    }

    // For the kinds that the records have none of: a stream of the first made-up event that can start one.
    private static async Task StartMadeUpAsync(
        EventStore eventStore,
        StreamKind kind,
        CancellationToken cancellationToken
    )
    {
        var first = DomainEvent
            .Types.OrderBy(type => type.Key, StringComparer.Ordinal)
            .Select(type => SampleEvents.Of(type.Value))
            .OrderByDescending(sample => sample.GetType().Namespace == kind.State.Namespace)
            .First(sample =>
                Record.Exception(() =>
                    kind.Evolve(null, new Entry($"{kind.Name}/made-up", 1, default, "admin", null, sample))
                )
                    is null
            );
        var unitOfWork = eventStore.Begin("admin", "Made up for the fixture.");
        typeof(UnitOfWork)
            .GetMethod(nameof(UnitOfWork.Start))!
            .MakeGenericMethod(kind.State)
            .Invoke(unitOfWork, ["made-up", new[] { first }]);
        Assert.True(await unitOfWork.TrySaveAsync(cancellationToken));
    }
}
