using System.Diagnostics;

namespace Retention.Cli.Tests.Terminal;

/// <summary>Slips of the hand that must never reach a server, where they would be kept for good.</summary>
public sealed class WrongCallTests
{
    private const string Run = "3f9a01bc5d7e24680ace";

    [Theory]
    [InlineData("not '32,5'", "predict", "table.csv", "--temperature", "32,5")]
    [InlineData("not '7,31'", "change", "name", Run, "--at", "7,31", "--reason", "Seen")]
    [InlineData("not 'NaN'", "instrument", "monitor", "GC-1", "--silence-hours", "NaN", "--reason", "Seen")]
    public Task A_decimal_comma_is_never_read_as_a_thousands_mark(string message, params string[] call) => RefusedAsync(message, call);

    private static async Task RefusedAsync(string message, string[] call)
    {
        var outcome = await Executable.RunAsync(new ProcessStartInfo(Executable.Retention, call)
        {
            Environment = { ["RETENTION_SERVER"] = $"http://127.0.0.1:{Child.FreePort()}", ["RETENTION_TOKEN"] = "unused" },
        });

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(message, outcome.Error);
    }
}
