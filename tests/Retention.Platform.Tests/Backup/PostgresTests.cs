using System.Diagnostics;
using Npgsql;
using Retention.Hosting.Backup;
using Retention.Hosting.Database;
using Retention.Platform.Tests.Audit;
using Retention.Platform.Tests.Compatibility;
using Retention.Science;

namespace Retention.Platform.Tests.Backup;

/// <summary>PostgreSQL as others have set it up: its version, encoding, addresses and pooler.</summary>
[Collection(OwnedServer.Collection)]
public sealed class PostgresTests(OwnedServer owned) : IDisposable
{
    private const string PgBouncer = "/usr/sbin/pgbouncer";

    private readonly TempFolder folder = new();

    private static CancellationToken CancellationToken => TestContext.Current.CancellationToken;

    private NpgsqlConnectionStringBuilder Own => new(owned.Database);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(15, 15)]
    [InlineData(16, 17)]
    [InlineData(18, 18)]
    public void The_client_of_the_servers_version_is_chosen_and_else_the_next_later(int server, int expected)
    {
        List<PostgresProgram> installed = [new("a", 18), new("b", 17), new("c", 15), new("d", 14)];

        Assert.Equal(expected, PostgresPrograms.Choose("pg_dump", installed, server, "").Version);
    }

    [Fact]
    public void An_earlier_client_is_refused_with_the_package_to_install() =>
        Assert.Contains(
            "only version 15. Install it (on Debian and Ubuntu: sudo apt-get install postgresql-client-17)",
            Assert.Throws<InputException>(() => PostgresPrograms.Choose("pg_dump", [new("a", 15)], 17, "")).Message
        );

    [Theory]
    [InlineData("13\n", "made by PostgreSQL 13", "run 'retention backup' with 13")]
    [InlineData("99\n", "made by PostgreSQL 99", "install postgresql-99")]
    [InlineData("", "PG_VERSION", "missing or damaged")]
    public async Task A_data_folder_of_another_major_version_is_explained(string version, string cause, string advice)
    {
        folder.Write("postgres/PG_VERSION", version);

        var refusal = await Assert.ThrowsAsync<InputException>(() => PrivatePostgres.StartAsync(folder.Root));

        Assert.Contains(cause, refusal.Message);
        Assert.Contains(advice, refusal.Message);
    }

    [Theory]
    [InlineData("127.0.0.1:OWN")]
    [InlineData("127.0.0.1:CLOSED,127.0.0.1:OWN")]
    public async Task A_backup_takes_hosts_as_serve_does(string hosts)
    {
        var database = Own;
        database.Host = hosts.Replace("OWN", $"{Own.Port}").Replace("CLOSED", $"{Child.FreePort()}");
        database.Port = Child.FreePort();
        using var dump = new MemoryStream();

        await DumpTools.DumpAsync(database.ConnectionString, [], dump, CancellationToken);

        Assert.Equal("PGDMP"u8, dump.ToArray().AsSpan(0, 5));
        Assert.Empty(await DumpTools.WarningsAsync(database.ConnectionString, CancellationToken));
    }

    [Theory]
    [InlineData("LATIN1")]
    [InlineData("SQL_ASCII")]
    public async Task A_database_that_is_not_UTF8_gets_no_new_store_and_a_warning_for_an_old_one(string encoding)
    {
        var database = await owned.NewDatabaseAsync(SharedServer.Unique("old"), $"template0 encoding '{encoding}'");

        var served = await owned.Server.RunAsync("serve", "--data", folder.PathOf("a"), "--database", database);
        var restored = await Assert.ThrowsAsync<InputException>(() =>
            StoreRestore.RunAsync(StoredFixtureTests.FirstBackup, folder.PathOf("b"), database, CancellationToken)
        );
        // This would fail if either had left its tables behind.
        await OwnerSql.RunAsync(database, "create table mt_events ()");
        var old = await DatabaseServer.ReadAsync(database, CancellationToken);

        Assert.Equal(1, served.ExitCode);
        Assert.All([served.Error, restored.Message], refusal =>
            Assert.Contains($"encoding is {encoding}, and a store needs UTF8", refusal)
        );
        old.RequireUsable();
        Assert.Contains($"encoding is {encoding}, not UTF8", Assert.Single(old.Warnings(preparesStatements: true)));
    }

    [Fact]
    public async Task A_store_works_through_PgBouncer_and_a_backup_must_go_past_it()
    {
        Assert.SkipUnless(File.Exists(PgBouncer), "PgBouncer is not installed.");
        var port = Child.FreePort();
        await using var pooler = await StartPoolerAsync(
            port,
            await owned.NewDatabaseAsync(SharedServer.Unique("pooled"))
        );
        string Through(string pool) => $"Host=127.0.0.1:{port};Database={pool};Username={Own.Username}";
        await using var server = new RunningServer
        {
            Variables = { ["RETENTION_DATABASE"] = $"{Through("shared")};Max Auto Prepare=0" },
        };
        var api = (await server.StartAsync()).Admin;

        var run = await api.SettledAsync(api.SubmitAsync("gc", "a.csv", Traces.Sample()));
        var verified = await server.RunAsync("audit", "verify", "--json");
        var backup = await Assert.ThrowsAsync<InputException>(() =>
            DumpTools.DumpAsync(Through("shared"), [], Stream.Null, CancellationToken)
        );

        Assert.Equal(Contracts.Runs.RunStatus.Complete, run.Run.Status);
        Assert.True((bool)verified.Json()["intact"]!);
        Assert.DoesNotContain("pooler", server.Process.Log);
        Assert.Contains("the address of PostgreSQL itself", backup.Message);
        var shared = await DatabaseServer.ReadAsync(Through("shared"), CancellationToken);
        Assert.Contains("Max Auto Prepare=0", Assert.Single(shared.Warnings(preparesStatements: true)));
        Assert.False((await DatabaseServer.ReadAsync(Through("private"), CancellationToken)).IsPooledByTransaction);
    }

    private async Task<Child> StartPoolerAsync(int port, string database)
    {
        var name = new NpgsqlConnectionStringBuilder(database).Database;
        var target = $"host=127.0.0.1 port={Own.Port} dbname={name} user={Own.Username} password={Own.Password}";
        var settings = folder.Write(
            "pgbouncer.ini",
            $"""
            [databases]
            shared = {target} pool_mode=transaction
            private = {target} pool_mode=session
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = any
            """
        );
        // It refuses to run as root.
        string[] account = Environment.IsPrivilegedProcess ? ["--user", "postgres"] : [];
        var pooler = new Child(new ProcessStartInfo(PgBouncer, [.. account, settings]));
        await Until.TrueAsync(() =>
        {
            Assert.False(pooler.HasExited, $"PgBouncer ended:\n{pooler.Log}");
            return Task.FromResult(pooler.Log.Contains("process up", StringComparison.Ordinal));
        });
        return pooler;
    }
}
