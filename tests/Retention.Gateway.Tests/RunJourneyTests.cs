using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Science.Peaks;

namespace Retention.Gateway.Tests;

public sealed class RunJourneyTests(SharedServer server, SharedBrowser browser)
{
    [Fact]
    public async Task A_sample_goes_from_upload_through_manual_integration_review_and_signing_to_its_report()
    {
        var admin = await server.AdminAsync();
        var site = await admin.AddSiteAsync();
        await admin.PostAsync<RegisterInstrument>(
            "instruments",
            new RegisterInstrument(SharedServer.Unique("GC"), site)
        );
        var author = await admin.AddPersonAsync(new Grant(Role.Analyst, site));
        var second = await admin.AddPersonAsync(new Grant(Role.Reviewer, site));
        var sample = Traces.Of(1, 1.5, 3.25, 4.5);

        await using var analyst = await browser.OpenAsync(admin with { Token = null });
        await analyst.GoAsync("/upload");
        await analyst.SignInAsync(author.Name);
        await analyst.Field("Ladder").SetInputFilesAsync(Visitor.File("alkanes.csv", Traces.Ladder()));
        await analyst.Field("Samples").SetInputFilesAsync(Visitor.File("lot-7.csv", sample));
        // The files are still in the form after a refusal.
        await analyst.RefusedAsync(() => analyst.PressAsync("Process"), "first carbon number");
        await analyst.FillAsync(("First carbon number", "8"));
        await analyst.PressAsync("Process");
        await Expect(analyst.Rows("Peaks")).ToContainTextAsync(["850.0", "1025.0", "1150.0"]);
        var id = new Uri(analyst.Page.Url).Segments[^1];

        await analyst.Link("Integrate by hand").ClickAsync();
        await analyst.Page.DragAsync(2.5, 5);
        await analyst.PressAsync("Move limits");
        await analyst.Page.DragAsync((await admin.ResultAsync(id)).Peaks[1].EndMin!.Value, 3.27);
        await analyst.SeeAsync("1 change to save");
        await analyst.PressAsync("Remove");
        await analyst.RefusedAsync(() => analyst.Page.DragAsync(4, 4), "there is no peak at that time");
        await analyst.Page.DragAsync(4.5, 4.5);
        await Expect(analyst.Rows("Peaks that differ")).ToContainTextAsync(["Changed", "Removed"]);
        await analyst.PressAsync("Undo the last");
        await Expect(analyst.Rows("Peaks")).ToHaveCountAsync(3);

        await analyst.Page.GetByText("Type a change", new() { Exact = true }).PressAsync("Enter");
        await analyst.ChooseAsync("Change", "Split");
        await analyst.FillAsync(("At time (min)", "1,5"));
        await analyst.Page.Keyboard.PressAsync("Enter");
        await Expect(analyst.Rows("Peaks")).ToHaveCountAsync(4);
        await analyst.CheckAccessAsync();
        Assert.Single((await admin.SettledAsync(id)).Revisions);
        await analyst.FillAsync(("Reason", "Two compounds, by their spectra"));
        await analyst.PressAsync("Save as a new revision");
        await analyst.SeeAsync("Revision 2 of 2");

        var saved = (await admin.SettledAsync(id)).Recipe.Method.Integration.Edits;
        Assert.Equal([PeakEditKind.MoveLimits, PeakEditKind.Split], saved.Select(edit => edit.Kind));
        // Cut one standard deviation after its centre, a Gaussian of area 100 keeps 84; half a point more or less is 2.
        Assert.InRange((await admin.ResultAsync(id)).Peaks[2].Area!.Value, 81, 87);
        await SignAsync(analyst, "Authored");

        await using var reviewer = await browser.OpenAsync(admin with { Token = null });
        await reviewer.GoAsync("/review");
        await reviewer.SignInAsync(second.Name);
        await reviewer.Link("lot-7.csv").ClickAsync();
        await reviewer.Link("See who changed what, and why").ClickAsync();
        await Expect(reviewer.Rows("Revisions").First).ToContainTextAsync("Split the peak at 1.5 min");
        await Expect(reviewer.Rows("Revisions").First).ToContainTextAsync("Two compounds, by their spectra");
        await Expect(reviewer.Link("Integrate by hand")).ToHaveCountAsync(0);
        await reviewer.PressAsync("Sign…");
        await reviewer.ChooseAsync("Meaning", "Approved");
        await reviewer.FillAsync(("Your password", "not the password"));
        await reviewer.RefusedAsync(() => reviewer.PressAsync("Sign"), "password is wrong");
        await Expect(reviewer.Field("Meaning")).ToHaveValueAsync("approved");
        await reviewer.CheckAccessAsync();
        await reviewer.PressAsync("Cancel");
        await SignAsync(reviewer, "Approved");

        var report = await PdfText.OfAsync(await reviewer.DownloadAsync(reviewer.Link("PDF report")));
        Assert.All([$"Test {author.Name}", $"Test {second.Name}", Sha.Of(sample), "1150.0"], text =>
            Assert.Contains(text, report)
        );
        await reviewer.Link("Review").ClickAsync();
        await reviewer.SeeAsync("Nothing is waiting");
    }

    [Fact]
    public async Task Someone_with_a_temporary_password_chooses_their_own_and_is_led_back_to_sign()
    {
        var admin = await server.AdminAsync();
        var name = SharedServer.Unique("reviewer");
        var run = (
            await admin.SettledAsync(admin.SubmitAsync(SharedServer.Unique("GC"), "sample.csv", Traces.Sample()))
        ).Run;
        await admin.PostAsync<AccountView>(
            "accounts",
            new CreateAccount(name, $"Test {name}", [new(Role.Reviewer, null)], "a forgotten phrase")
        );
        await admin.PostAsync<AccountView>(
            $"accounts/{name}/password",
            new ResetPassword("a temporary phrase", "Forgotten.")
        );
        await using var reviewer = await browser.OpenAsync(admin with { Token = null });
        await reviewer.GoAsync("/");
        await reviewer.SignInAsync(name, "a temporary phrase");
        await reviewer.GoAsync($"/runs/{run.Id}");

        await reviewer.PressAsync("Sign…");
        await Expect(reviewer.Button("Sign")).ToHaveCountAsync(0);
        await reviewer.Link("Choose yours").ClickAsync();
        await reviewer.FillAsync(
            ("Present password", "a temporary phrase"),
            ("New password", Person.Password),
            ("New password again", Person.Password)
        );
        await reviewer.PressAsync("Set the password");
        await SignAsync(reviewer, "Approved");

        await reviewer.SeeAsync("password reset by admin");
        Assert.Contains("reset", await PdfText.OfAsync(await reviewer.DownloadAsync(reviewer.Link("PDF report"))));
    }

    [Fact]
    public async Task Correcting_a_ladder_corrects_its_samples()
    {
        var admin = await server.AdminAsync();
        var instrument = SharedServer.Unique("GC");
        await admin.SettledAsync(admin.SubmitAsync(instrument, "alkanes.csv", Traces.Ladder(), Traces.LadderRecipe));
        var sample = (await admin.SettledAsync(admin.SubmitAsync(instrument, "sample.csv", Traces.Sample()))).Run;
        await using var analyst = await browser.OpenAsync(admin);

        await analyst.GoAsync($"/runs/{sample.Id}?view=ladder");
        await analyst.Link("Correct the assignment").ClickAsync();
        var form = analyst.Page.Locator("form", new() { HasText = "Peak by peak" });
        await analyst.Page.DrawnAsync();
        await form.GetByLabel("Reason").FillAsync("The mixture starts at C10");
        await analyst.FillAsync(("Carbon number at 1.000 min", "10"));
        await analyst.RefusedAsync(() => analyst.PressAsync("Save the assignment"), "C10");
        foreach (var minute in Enumerable.Range(2, 4))
            await analyst.FillAsync(($"Carbon number at {minute}.000 min", $"{minute + 9}"));
        await analyst.PressAsync("Save the assignment");
        await analyst.SeeAsync("The ladder is corrected");

        await admin.SettledAsync(sample.Id, revisions: 2);
        await analyst.GoAsync($"/runs/{sample.Id}");
        await Expect(analyst.Rows("Peaks")).ToContainTextAsync(["1050.0", "1225.0"]);
    }

    [Fact]
    public async Task A_list_follows_the_store_keeps_its_filter_in_the_address_and_shows_markup_as_text()
    {
        const string hostile = "<img src=x onerror=alert(1)></script>\"'";
        var admin = await server.AdminAsync();
        var instrument = SharedServer.Unique("GC");
        await admin.SettledAsync(admin.SubmitAsync(instrument, "first.csv", Traces.Sample()));
        await using var analyst = await browser.OpenAsync(admin);
        await analyst.GoAsync("/");
        await analyst.ChooseAsync("Instrument", instrument);
        await analyst.PressAsync("Search");
        await Expect(analyst.Page).ToHaveURLAsync($"/?instrument={instrument}");
        await analyst.Field("Choose first.csv").CheckAsync();

        await admin.SubmitAsync(instrument, "second.csv", Traces.Sample(2), labels: new RunLabels(hostile));

        await Expect(analyst.Rows("Runs")).ToContainTextAsync(["Complete", "Complete"]);
        await Expect(analyst.Field("Choose first.csv")).ToBeCheckedAsync();
        await analyst.Link(hostile).ClickAsync();
        await analyst.Page.DragAsync(3.25, 3.25);
        await Expect(analyst.Rows("Peaks").Nth(1)).ToContainClassAsync("chosen");
        await analyst.PressAsync("Name…");
        await analyst.FillAsync(("Compound", hostile), ("Reason", hostile));
        await analyst.PressAsync("Save the name");
        await Expect(analyst.Page.Locator(".plot .compound")).ToContainTextAsync(hostile[..20]);
        await analyst.Link("History").ClickAsync();
        await analyst.SeeAsync($"Reason: {hostile}");
        await Expect(analyst.Page.Locator("main img")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_file_that_cannot_be_read_is_kept_and_its_page_says_why()
    {
        await using var analyst = await browser.OpenAsync(await server.AdminAsync());
        await analyst.GoAsync("/upload");
        await analyst.FillAsync(("Instrument", SharedServer.Unique("GC")));
        await analyst.Field("Samples").SetInputFilesAsync(Visitor.File("notes.txt", "Nothing but words."u8.ToArray()));
        await analyst.PressAsync("Process");

        await analyst.SeeAsync("The file is kept, but it could not be processed. notes.txt");
        await analyst.CheckAccessAsync();
    }

    private static async Task SignAsync(Visitor signer, string meaning)
    {
        await signer.PressAsync("Sign…");
        await signer.ChooseAsync("Meaning", meaning);
        await signer.FillAsync(("Your password", Person.Password));
        await signer.PressAsync("Sign");
        await signer.SeeAsync($"{meaning} by Test");
    }
}
