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
    public Task A_decimal_comma_is_never_read_as_a_thousands_mark(string message, params string[] call) =>
        RefusedAsync(message, call);

    [Theory]
    [InlineData("no option --restart-chart.", "instrument", "rinse", "GC-1", "--restart-chart")]
    [InlineData("no option --instrumnt=GC-1.", "token", "new", "--instrumnt=GC-1")]
    [InlineData("no option --wiat.", "submit", "a.cdf", "--instrument", "GC-1", "--wiat")]
    [InlineData("no option --limt.", "runs", "--limt", "5")]
    public Task A_misspelt_option_is_never_taken_for_an_argument(string message, params string[] call) =>
        RefusedAsync(message, call);

    [Theory]
    [InlineData("inspect, analyze, ", "analyse", "a.cdf")]
    [InlineData("After 'site' comes one of list, add, show, ", "site")]
    [InlineData("For that, use --report.", "analyze", "a.cdf", "--out", "a.pdf")]
    [InlineData("'' is neither a name nor an id", "show", "")]
    public Task A_slip_is_answered_with_what_would_be_right(string message, params string[] call) =>
        RefusedAsync(message, call);

    [Theory]
    [InlineData("--phase=--odd", "a.cdf")]
    [InlineData("--", "--odd.cdf")]
    public async Task Dashes_may_start_a_value_and_whatever_follows_a_double_dash(params string[] words) =>
        Assert.Contains("there is no such file", (await Executable.RunAsync(["analyze", .. words])).Error);

    private static async Task RefusedAsync(string message, string[] call)
    {
        var outcome = await Executable.RunAsync(
            new ProcessStartInfo(Executable.Retention, call)
            {
                Environment =
                {
                    ["RETENTION_SERVER"] = $"http://127.0.0.1:{Child.FreePort()}",
                    ["RETENTION_TOKEN"] = "unused",
                },
            }
        );

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(message, outcome.Error);
    }
}
