using Retention.Contracts.Api;
using Retention.Contracts.Runs;

namespace Retention.Gateway.Tests;

public sealed class SitePageTests(SharedServer server, SharedBrowser browser)
{
    [Fact]
    public async Task A_site_gets_a_zone_and_addresses_and_a_stored_run_keeps_its_time_until_it_is_corrected()
    {
        var admin = await server.AdminAsync();
        var site = await admin.AddSiteAsync();
        var clock = new RunLabels("Lot 1", AcquiredAt: new DateTimeOffset(2025, 10, 26, 2, 30, 0, TimeSpan.Zero));
        var run = await admin.SettledAsync(
            admin.SubmitAsync(site, "a.csv", Traces.Sample(), labels: clock, site: site)
        );
        await using var visitor = await browser.OpenAsync(admin);
        async Task SaveAsync(string form, string label, string text, string button)
        {
            var fields = visitor.Page.Locator($"form:has([name=form][value={form}])");
            await fields.GetByLabel(label).FillAsync(text);
            await fields.GetByLabel("Reason").FillAsync("Setting up");
            await visitor.PressAsync(button);
        }

        await visitor.GoAsync($"/sites/{site}");
        await visitor.SeeAsync("This site has no time zone");
        await SaveAsync("zone", "Time zone", "Europe/Zurich", "Save the time zone");
        await visitor.SeeAsync("The time zone is saved");
        await SaveAsync("mail", "Addresses", "qc@lab.example; head@lab.example", "Save the addresses");
        await visitor.SeeAsync("Delivery of e-mail");
        await visitor.CheckAccessAsync();
        Assert.Equal(2, (await admin.GetAsync<SiteView>($"sites/{site}")).Mail.Count);

        // This server has no mail server.
        await visitor.PressAsync("Send a test e-mail");
        await Until.ValueAsync(
            () => admin.GetAsync<SiteView>($"sites/{site}"),
            view => view.Mail[0].LastProblem is not null
        );
        await visitor.GoAsync("/instruments");
        await visitor.SeeAsync($"The alerts of {site} do not reach");

        await visitor.GoAsync($"/runs/{run.Run.Id}");
        await Expect(visitor.Page.GetByText("Acquired 2025-10-26 02:30 UTC", new() { Exact = true }))
            .ToBeVisibleAsync();
        await visitor.Page.EvaluateAsync("document.getElementById('labels').showModal()");
        await visitor.ChooseAsync("Time zone", "After the clocks changed: UTC+01:00");
        await visitor.FillAsync(("Reason", "See the log book"));
        await visitor.PressAsync("Save");
        await visitor.SeeAsync("Acquired 2025-10-26 02:30 UTC+01:00");
    }
}
