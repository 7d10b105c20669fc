using System.Collections.Concurrent;
using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;

namespace Retention.Gateway.Tests.Harness;

/// <summary>
/// A person at a browser. Any error in its console, and any request to another host, fails the test when they leave.
/// </summary>
internal sealed class Visitor : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> errors = [];
    private int refusalsExpected;

    public Visitor(IPage page, Uri server)
    {
        Page = page;
        page.PageError += (_, error) => errors.Enqueue($"{page.Url}: {error}");
        page.Console += (_, message) =>
        {
            // Chromium logs the status of a refused form.
            if (
                message.Type == "error"
                && !(message.Text.Contains("status of 4") && Interlocked.Decrement(ref refusalsExpected) >= 0)
            )
                errors.Enqueue($"{page.Url}: {message.Text}");
        };
        page.Request += (_, request) =>
        {
            if (
                !request.Url.StartsWith(server.AbsoluteUri, StringComparison.Ordinal)
                && !request.Url.StartsWith("data:", StringComparison.Ordinal)
            )
                errors.Enqueue($"{page.Url} asked for {request.Url}");
        };
    }

    public IPage Page { get; }

    /// <summary>The open dialog, or else the page's content.</summary>
    private ILocator Front => Page.Locator("dialog[open], main:not(:has(dialog[open]))");

    public static FilePayload File(string name, byte[] content) =>
        new()
        {
            Name = name,
            MimeType = "application/octet-stream",
            Buffer = content,
        };

    public Task GoAsync(string address) => Page.GotoAsync(address);

    public ILocator Field(string label) =>
        Front.GetByLabel(label, new() { Exact = true }).And(Page.Locator("input:visible, select:visible"));

    public ILocator Button(string name) => Front.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }).First;

    public ILocator Rows(string table) =>
        Page.GetByRole(AriaRole.Table, new() { Name = table, Exact = true }).Locator("tbody > tr");

    /// <summary>Presses a button, once the page's script is there to hear it.</summary>
    public async Task PressAsync(string name)
    {
        await Page.WaitForLoadStateAsync();
        await Button(name).ClickAsync();
    }

    public async Task UnfoldAsync(string summary)
    {
        await Page.WaitForLoadStateAsync();
        await Page.Locator("summary").GetByText(summary, new() { Exact = true }).ClickAsync();
    }

    public Task ChooseAsync(string label, string option) =>
        Field(label).SelectOptionAsync(new SelectOptionValue { Label = option });

    public async Task FillAsync(params (string Label, string Text)[] fields)
    {
        foreach (var (label, text) in fields)
            await Field(label).FillAsync(text);
    }

    /// <summary>Pastes text into a field, as from a spreadsheet.</summary>
    public async Task PasteAsync(string label, string text)
    {
        await Page.WaitForLoadStateAsync();
        await Page.Context.GrantPermissionsAsync(["clipboard-write"]);
        await Field(label).ClickAsync();
        await Page.EvaluateAsync("text => navigator.clipboard.writeText(text)", text);
        await Page.Keyboard.PressAsync("Control+v");
    }

    public Task SeeAsync(string text) =>
        Expect(Page.Locator("main")).ToContainTextAsync(text, new() { UseInnerText = true });

    public async Task RefusedAsync(Func<Task> attempt, string cause)
    {
        Interlocked.Increment(ref refusalsExpected);
        await attempt();
        await Expect(Page.GetByRole(AriaRole.Alert)).ToContainTextAsync(cause);
    }

    public async Task SignInAsync(string name, string password = Person.Password)
    {
        await FillAsync(("Account", name), ("Password", password));
        await PressAsync("Sign in");
        await Expect(Page.GetByRole(AriaRole.Button, new() { Name = "Sign out" })).ToBeVisibleAsync();
    }

    public async Task<byte[]> DownloadAsync(ILocator link) =>
        await System.IO.File.ReadAllBytesAsync(
            await (await Page.RunAndWaitForDownloadAsync(() => link.ClickAsync())).PathAsync()
        );

    /// <summary>Notes whatever axe finds serious or critical on the page as it stands.</summary>
    public async Task CheckAccessAsync()
    {
        await Page.WaitForLoadStateAsync();
        await Expect(Page.Locator("[aria-busy=true]")).ToHaveCountAsync(0);
        var result = await Page.RunAxe(new AxeRunOptions { ResultTypes = [ResultType.Violations] });
        foreach (var violation in result.Violations.Where(violation => violation.Impact is "serious" or "critical"))
            errors.Enqueue($"{Page.Url}: {violation.Help}: {violation.Nodes[0].Html}");
    }

    public async ValueTask DisposeAsync()
    {
        await Page.Context.CloseAsync();
        Assert.True(errors.IsEmpty, string.Join('\n', errors));
    }
}
