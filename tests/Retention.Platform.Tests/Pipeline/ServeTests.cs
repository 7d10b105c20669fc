using System.Net;
using System.Net.Sockets;
using System.Runtime.Versioning;
using Npgsql;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Hosting.Database;

namespace Retention.Platform.Tests.Pipeline;

public sealed class ServeTests(SharedServer shared)
{
    [Fact]
    public async Task The_demo_completes_loads_once_and_Ctrl_C_leaves_no_server_behind()
    {
        await using var server = await new RunningServer { Arguments = ["--demo"] }.StartAsync();
        var runs = await Until.ValueAsync(() => AllRunsAsync(server), all => !all.Any(run => run.IsPending));
        Assert.NotEmpty(runs);
        Assert.All(runs, run => Assert.Equal(RunStatus.Complete, run.Status));
        Assert.All(runs, run => Assert.Matches("(?i)simulated|table", $"{run.File} {run.Sample}"));
        Assert.Contains("/sign-in/link?code=", server.Process.Log);

        Assert.Equal(0, await server.Process.SignalAsync("INT"));
        Assert.Null(PrivatePostgres.Running(server.Data));

        await server.StartAsync();
        Assert.Equal(runs.Select(run => run.Id), (await AllRunsAsync(server)).Select(run => run.Id));
    }

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public async Task Only_the_owner_can_read_the_first_token_or_enter_the_database()
    {
        var server = await shared.GetAsync();
        await using var stranger = new NpgsqlConnection(
            new NpgsqlConnectionStringBuilder(PrivatePostgres.Running(server.Data))
            {
                Password = "none",
            }.ConnectionString
        );

        var refusal = await Assert.ThrowsAsync<PostgresException>(() =>
            stranger.OpenAsync(TestContext.Current.CancellationToken)
        );

        Assert.Equal(PostgresErrorCodes.InvalidPassword, refusal.SqlState);
        Assert.Equal(
            UnixFileMode.UserRead | UnixFileMode.UserWrite,
            File.GetUnixFileMode(Path.Combine(server.Data, "admin.token"))
        );
    }

    [Fact]
    public async Task A_locked_data_folder_says_what_to_do()
    {
        var server = await shared.GetAsync();

        var second = await server.RunAsync(
            "serve",
            "--data",
            server.Data,
            "--urls",
            $"http://127.0.0.1:{Child.FreePort()}"
        );

        Assert.Equal(1, second.ExitCode);
        Assert.Contains("choose another folder with --data", second.Error);
    }

    [Fact]
    public async Task A_busy_port_says_what_to_do_and_leaves_no_server_behind()
    {
        await using var server = new RunningServer();
        using var other = new TcpListener(IPAddress.Loopback, server.Url.Port);
        other.Start();

        var outcome = await server.RunAsync("serve", "--data", server.Data, "--urls", server.Url.AbsoluteUri);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("choose another port with --urls", outcome.Error);
        Assert.Null(PrivatePostgres.Running(server.Data));
    }

    [Fact]
    public async Task A_silo_does_not_share_the_port_of_another()
    {
        await using var server = new RunningServer();
        using var other = new TcpListener(IPAddress.Loopback, server.Url.Port);
        // As Orleans listens.
        other.Server.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
        other.Start();
        var start = server.Command([
            "serve",
            "--data",
            server.Data,
            "--role",
            "instruments",
            "--database",
            $"Host=127.0.0.1;Port={Child.FreePort()}",
            "--broker",
            $"amqp://127.0.0.1:{Child.FreePort()}",
        ]);
        start.Environment["RETENTION_SILO_PORT"] = $"{server.Url.Port}";

        var outcome = await Executable.RunAsync(start);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches(
            $"^error: The silo cannot listen on 127.0.0.1:{server.Url.Port}.*RETENTION_SILO_PORT a free port",
            outcome.Error
        );
    }

    [Fact]
    public async Task A_missing_PostgreSQL_says_what_to_do()
    {
        await using var server = new RunningServer();
        var start = server.Command(["serve", "--data", server.Data, "--urls", server.Url.AbsoluteUri]);
        start.Environment["RETENTION_POSTGRES_BIN"] = server.Data;

        var outcome = await Executable.RunAsync(start);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("apt-get install postgresql", outcome.Error);
    }

    [Theory]
    [InlineData("RETENTION_SWEEP_SECONDS", "0")]
    [InlineData("RETENTION_BATCH_NICENESS", "low")]
    public async Task A_wrong_number_in_a_variable_is_named(string variable, string value)
    {
        await using var server = new RunningServer();
        var start = server.Command(["serve", "--data", server.Data, "--urls", server.Url.AbsoluteUri]);
        start.Environment[variable] = value;

        var outcome = await Executable.RunAsync(start);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches($"^error: {variable} must be a .*, not '{value}'", outcome.Error);
        Assert.Null(PrivatePostgres.Running(server.Data));
    }

    [Fact]
    public async Task With_no_server_a_verb_says_how_to_start_one()
    {
        await using var server = new RunningServer();

        var outcome = await server.RunAsync("runs");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("retention serve", outcome.Error);
    }

    private static async Task<IReadOnlyList<RunSummary>> AllRunsAsync(RunningServer server) =>
        (await server.Admin.GetAsync<RunPage>("runs?limit=1000")).Runs;
}
