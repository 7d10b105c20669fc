using Retention.Contracts.Api;

namespace Retention.Gateway.Tests.Browsing;

/// <summary>The machine's own Chromium: the one on the path, or the one that RETENTION_CHROMIUM names.</summary>
internal sealed class Chromium(IPlaywright driver, IBrowser browser) : IAsyncDisposable
{
    /// <summary>Long, since it only runs out when a test is failing anyway.</summary>
    public const float PatienceMs = 90_000;

    // The first has the same engine, and does not build a window for every page.
    private static readonly string[] Programs = ["chromium-headless-shell", "chromium"];

    public static async Task<Chromium> StartAsync()
    {
        var path = Environment.GetEnvironmentVariable("RETENTION_CHROMIUM")
            ?? Programs
                .SelectMany(name =>
                    Environment
                        .GetEnvironmentVariable("PATH")!
                        .Split(Path.PathSeparator)
                        .Select(folder => Path.Combine(folder, name))
                )
                .FirstOrDefault(File.Exists)
            ?? throw new InvalidOperationException(
                "There is no chromium on the path. Install it, or set RETENTION_CHROMIUM."
            );
        var driver = await Playwright.CreateAsync();
        return new Chromium(
            driver,
            await driver.Chromium.LaunchAsync(
                new()
                {
                    ExecutablePath = path,
                    Args =
                    [
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                    ],
                }
            )
        );
    }

    /// <summary>A page with cookies of its own, signed in as the token's owner if there is a token.</summary>
    public async Task<IPage> OpenAsync(ApiCaller api)
    {
        var context = await browser.NewContextAsync(
            new()
            {
                BaseURL = api.Server.AbsoluteUri,
                ViewportSize = new() { Width = 1440, Height = 900 },
            }
        );
        context.SetDefaultTimeout(PatienceMs);
        if (api.Token is not null)
            await context.APIRequest.GetAsync(
                (await api.PostAsync<SignInLink>("me/sign-in-link", new { })).Path,
                new() { MaxRedirects = 0 }
            );
        return await context.NewPageAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        driver.Dispose();
    }
}
