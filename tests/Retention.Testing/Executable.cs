using System.Diagnostics;
using System.Text.Json.Nodes;
using Xunit;

namespace Retention.Testing;

/// <summary>What a finished process left.</summary>
public sealed record Outcome(int ExitCode, string Output, string Error)
{
    /// <summary>The standard output of a call that must have succeeded, as JSON.</summary>
    public JsonNode Json()
    {
        Assert.True(ExitCode == 0, $"Exit {ExitCode}: {Error}");
        return JsonNode.Parse(Output)!;
    }
}

/// <summary>Runs the built <c>retention</c> executable, or another program, as a user does.</summary>
public static class Executable
{
    /// <summary>The executable of the same configuration as the tests.</summary>
    public static string Retention { get; } =
        Path.Combine(
            Checkout.Root,
            "artifacts",
            "bin",
            "Retention.Cli",
            new DirectoryInfo(AppContext.BaseDirectory).Name,
            "retention"
        );

    public static Task<Outcome> RunAsync(params string[] arguments) =>
        RunAsync(new ProcessStartInfo(Retention, arguments));

    public static async Task<Outcome> RunAsync(ProcessStartInfo start, string input = "")
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        try
        {
            await process.StandardInput.WriteAsync(input);
            process.StandardInput.Close();
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(5));
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
        return new Outcome(process.ExitCode, await output, await error);
    }
}
