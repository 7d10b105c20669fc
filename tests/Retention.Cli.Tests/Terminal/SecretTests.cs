using System.Diagnostics;

namespace Retention.Cli.Tests.Terminal;

public sealed class SecretTests
{
    [Fact]
    public async Task Ctrl_C_ends_the_wait_for_a_password()
    {
        // 'script' gives the call a terminal.
        using var terminal = Process.Start(
            new ProcessStartInfo("script", ["-qec", "\"$RETENTION\" sign-in analyst", "/dev/null"])
            {
                Environment =
                {
                    ["RETENTION"] = Executable.Retention,
                    ["RETENTION_SERVER"] = $"http://127.0.0.1:{Child.FreePort()}",
                    ["SHELL"] = "/bin/sh",
                    ["TERM"] = "dumb",
                },
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            }
        )!;
        try
        {
            var (shown, stop) = ("", TestContext.Current.CancellationToken);
            while (!shown.Contains("Password:") && terminal.StandardOutput.Read() is >= 0 and var next)
                shown += (char)next;

            await terminal.StandardInput.WriteAsync("half\u0003");

            await terminal.WaitForExitAsync(stop).WaitAsync(TimeSpan.FromSeconds(30), stop);
            Assert.Equal(130, terminal.ExitCode);
        }
        finally
        {
            terminal.Kill(entireProcessTree: true);
        }
    }
}
