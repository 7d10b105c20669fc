using System.Text;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Formats.Delimited;
using Retention.Science.Methods;
using Retention.Science.Simulation;

namespace Retention.Gateway.Tests;

public sealed class FormTests(SharedServer server, SharedBrowser browser)
{
    [Fact]
    public async Task A_file_beyond_the_limit_of_size_is_refused_with_the_limit()
    {
        using var folder = new TempFolder();
        await using (var sparse = File.Create(folder.PathOf("huge.csv")))
            sparse.SetLength(Limits.Bytes + 1L);
        await using var analyst = await browser.OpenAsync(await server.AdminAsync());
        await analyst.GoAsync("/libraries");
        await analyst.PressAsync("Import a library…");
        await analyst.Field("Library file").SetInputFilesAsync(folder.PathOf("huge.csv"));
        await analyst.FillAsync(("Name", "huge"));

        await analyst.PressAsync("Import");

        await analyst.SeeAsync("exceeds the limit of 1,073,741,824 bytes");
    }

    [Fact]
    public async Task The_method_editor_keeps_what_was_typed_changes_nothing_else_and_shows_the_difference()
    {
        var admin = await server.AdminAsync();
        var name = SharedServer.Unique("assay");
        await admin.PostAsync<ItemView>("methods", new SaveItem<Method>(name, SimulatedAssay.Method, 0, null));
        await using var analyst = await browser.OpenAsync(admin);
        await analyst.GoAsync($"/methods/{name}");
        await analyst.Link("Edit").ClickAsync();
        await analyst.UnfoldAsync("Integration");

        await analyst.FillAsync(("Least height", "-1"), ("Reason", "Too much noise is reported"));
        await analyst.RefusedAsync(() => analyst.PressAsync("Save as version 2"), "Integration › Least height");
        await Expect(analyst.Field("Reason")).ToHaveValueAsync("Too much noise is reported");
        await analyst.FillAsync(("Least height", "0,5"));
        await analyst.PressAsync("Save as version 2");
        await analyst.Link("Versions").ClickAsync();

        await analyst.SeeAsync("Integration › Least height:");
        var saved = (await admin.GetAsync<ItemContent<Method>>($"methods/{name}")).Content;
        Assert.Equal(
            [new Difference("integration.leastHeight", null, "0.5")],
            Difference.Between(SimulatedAssay.Method, saved)
        );
    }

    [Fact]
    public async Task A_library_is_imported_edited_and_names_the_peaks_of_a_reprocessed_run()
    {
        var admin = await server.AdminAsync();
        var name = SharedServer.Unique("terpenes");
        await admin.SettledAsync(admin.SubmitAsync(name, "alkanes.csv", Traces.Ladder(), Traces.LadderRecipe));
        var run = (await admin.SettledAsync(admin.SubmitAsync(name, "sample.csv", Traces.Sample()))).Run;
        await using var analyst = await browser.OpenAsync(admin);
        await analyst.GoAsync("/libraries");
        await analyst.PressAsync("Import a library…");
        await analyst
            .Field("Library file")
            .SetInputFilesAsync(Visitor.File("terpenes.csv", "name,index\nhexenol,851\nlimonene,1205\n"u8.ToArray()));
        await analyst.FillAsync(("Name", name));
        await analyst.PressAsync("Import");

        await analyst.Link("limonene").ClickAsync();
        await analyst.FillAsync(("Index", "1025"), ("Reason", "Two digits were swapped"));
        await analyst.PressAsync("Save as version 2");
        await analyst.SeeAsync("Version 2 of 2");
        await analyst.GoAsync($"/runs/{run.Id}/reprocess");
        await analyst.Field($"{name}, version 2").CheckAsync();
        await analyst.FillAsync(("Reason", "To name the peaks"));
        await analyst.PressAsync("Reprocess");

        await Expect(analyst.Rows("Peaks")).ToContainTextAsync(["hexenol", "limonene"]);
    }

    [Fact]
    public async Task A_sequence_is_added_from_its_table_and_files()
    {
        var admin = await server.AdminAsync();
        var name = SharedServer.Unique("assay");
        await admin.PostAsync<ItemView>(
            "methods",
            new SaveItem<Method>(name, SimulatedAssay.Method with { Suitability = new() }, 0, null)
        );
        var day = new SimulatedAssay()
            .Inject()
            .Where(injection =>
                injection.Row.File is "alkanes.csv" or "oil-a.csv"
                || injection.Row.File.StartsWith("standard", StringComparison.Ordinal)
            )
            .ToList();
        var table = string.Join(
            '\n',
            day.Select(injection => $"{injection.Row.File},{injection.Row.Role},{injection.Row.Level}")
                .Prepend("file,role,level")
        );
        var files = day.ConvertAll(injection =>
            Visitor.File(injection.Row.File, TraceCsv.Write(injection.Trace, "pA"))
        );
        await using var analyst = await browser.OpenAsync(admin);
        await analyst.GoAsync("/new-sequence");
        await analyst
            .Field("Sequence table")
            .SetInputFilesAsync(Visitor.File("monday.csv", Encoding.UTF8.GetBytes(table)));
        await analyst.Field("Runs").SetInputFilesAsync(files.SkipLast(1));
        await analyst.FillAsync(("Instrument", name));
        await analyst.ChooseAsync("Method", name);

        await analyst.RefusedAsync(() => analyst.PressAsync("Process"), "has no run named oil-a.csv");
        await analyst.Field("Runs").SetInputFilesAsync(files);
        await analyst.PressAsync("Process");

        var amount = analyst.Rows("Injections").Last.Locator(".strong").First;
        await Expect(amount).ToContainTextAsync("±");
        Assert.Equal(
            day[^1].Amounts[0],
            double.Parse((await amount.InnerTextAsync()).Split(' ')[0], null),
            0.01 * day[^1].Amounts[0]
        );
    }

    [Fact]
    public async Task An_administrator_creates_an_account_whose_owner_chooses_a_password_and_keeps_tokens()
    {
        var api = await server.AdminAsync();
        var name = SharedServer.Unique("analyst");
        await using var admin = await browser.OpenAsync(api);
        await admin.GoAsync("/accounts");
        await admin.PressAsync("New site…");
        await admin.FillAsync(("Name", $"{name}'s site"));
        await admin.PressAsync("Add the site");
        await admin.SeeAsync("is a site");
        await admin.PressAsync("New account…");
        await admin.FillAsync(("Full name", "The Analyst"), ("Account", name), ("Temporary password", "short"));
        await admin.Field($"Analyst at {name}'s site").CheckAsync();
        await admin.RefusedAsync(() => admin.PressAsync("Create the account"), "12 characters");
        await admin.CheckAccessAsync();
        await admin.FillAsync(("Temporary password", "a temporary phrase"));
        await admin.PressAsync("Create the account");
        await admin.SeeAsync("The account is created");

        await using var owner = await browser.OpenAsync(api with { Token = null });
        await owner.GoAsync("/");
        await owner.SignInAsync(name, "a temporary phrase");
        await owner.FillAsync(
            ("Present password", "a temporary phrase"),
            ("New password", Person.Password),
            ("New password again", Person.Password)
        );
        await owner.PressAsync("Set the password");
        await owner.SeeAsync("Your password is set");
        await owner.PressAsync("New token…");
        await owner.FillAsync(("What it is for", "A script"));
        await owner.PressAsync("Issue the token");
        var script = api with { Token = await owner.Page.Locator("#token").InnerTextAsync() };
        Assert.Equal([new Grant(Role.Analyst, $"{name}'s site")], (await script.GetAsync<AccountView>("me")).Grants);
        await owner.PressAsync("Revoke…");
        await owner.PressAsync("Revoke the token");
        await owner.SeeAsync("The token is revoked");
        (await script.SendAsync(HttpMethod.Get, "me")).Refused(System.Net.HttpStatusCode.Unauthorized);

        await owner.RefusedAsync(() => owner.GoAsync("/accounts"), "roles do not include this page");
        await owner.RefusedAsync(() => owner.GoAsync("/runs/0123"), "There is no run 0123");
        await owner.RefusedAsync(() => owner.GoAsync("/nowhere"), "No page has this address");
        await owner.RefusedAsync(() => owner.GoAsync("/?from=yesterday"), "'yesterday' is not a date");
        foreach (var list in new[] { "/", "/sequences", "/studies", "/instruments", "/review", "/comparison" })
        {
            await owner.GoAsync(list);
            await Expect(owner.Page.Locator(".empty")).ToBeVisibleAsync();
        }
        await owner.Page.GetByRole(AriaRole.Button, new() { Name = "Sign out" }).ClickAsync();
        await owner.SeeAsync("You are signed out");
    }

    [Fact]
    public async Task A_form_without_its_token_changes_nothing()
    {
        var api = await server.AdminAsync();
        var site = SharedServer.Unique("site");
        await using var admin = await browser.OpenAsync(api);
        var requests = admin.Page.APIRequest;

        var answer = await requests.PostAsync(
            "/accounts",
            new() { Form = requests.CreateFormData().Set("form", "site").Set("name", site) }
        );

        Assert.Equal(400, answer.Status);
        Assert.StartsWith(
            "default-src 'none'; script-src 'self'; style-src 'self';",
            answer.Headers["content-security-policy"]
        );
        Assert.DoesNotContain(site, (await api.GetAsync<SiteList>("sites")).Sites);
    }

    [Fact]
    public async Task A_dropped_folder_is_the_run_that_the_command_line_makes_of_it()
    {
        var admin = await server.AdminAsync();
        var instrument = SharedServer.Unique("GC");
        using var folder = new TempFolder();
        folder.Write("lot-9.D/signal.csv", Traces.Sample());
        folder.Write("lot-9.D/method/notes.txt", "Split 1:50");
        await using var analyst = await browser.OpenAsync(admin);
        await analyst.GoAsync($"/upload?instrument={instrument}");

        // Only the browser itself can make a drop that holds a folder.
        var zone = (await analyst.Field("Samples").BoundingBoxAsync())!;
        var session = await analyst.Page.Context.NewCDPSessionAsync(analyst.Page);
        var data = new
        {
            items = Array.Empty<object>(),
            files = new[] { folder.PathOf("lot-9.D") },
            dragOperationsMask = 1,
        };
        foreach (var type in new[] { "dragEnter", "dragOver", "drop" })
            await session.SendAsync(
                "Input.dispatchDragEvent",
                new()
                {
                    ["type"] = type,
                    ["x"] = zone.X,
                    ["y"] = zone.Y - 20,
                    ["data"] = data,
                }
            );
        await Expect(analyst.Page.Locator(".drop.filled")).ToBeVisibleAsync();
        await analyst.PressAsync("Process");
        await analyst.SeeAsync("Received 1 file");

        var run = await admin.SettledAsync(new Uri(analyst.Page.Url).Segments[^1]);
        Assert.Equal(
            ("lot-9.D", Sha.Of(SourceFile.Open(folder.PathOf("lot-9.D")).Content.Span)),
            (run.Raw.Name, run.Raw.Hash)
        );
    }
}
