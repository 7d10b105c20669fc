using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Sequences;
using Retention.Science.Peaks;

namespace Retention.Gateway.Tests;

public sealed class SequenceReviewTests(SharedServer server, SharedBrowser browser)
{
    [Fact]
    public async Task A_reviewer_steps_through_the_traces_signs_once_and_later_sees_what_a_new_table_changes()
    {
        var admin = await server.AdminAsync();
        var second = await admin.AddPersonAsync(new Grant(Role.Reviewer, null));
        var day = await AssayDay.SubmitAsync(admin, admin);
        var check = (await admin.SettledAsync(day.RunAt(1))).Run;
        await admin.PostAsync<RunDetail>(
            $"runs/{check.Id}/integration",
            new EditPeaks(check.Version, "A bubble", [new() { Kind = PeakEditKind.Remove, TimeMin = 2.5 }])
        );
        await day.SettledAsync(admin);

        await using var reviewer = await browser.OpenAsync(second.Api);
        await reviewer.GoAsync($"/review?view=unsigned&instrument={day.MethodName}");
        await Expect(reviewer.Rows("Runs")).ToHaveCountAsync(6);
        await reviewer.Link(day.MethodName).ClickAsync();
        await Expect(reviewer.Page.Locator(".plot-area")).ToHaveAttributeAsync("aria-busy", "false");
        await reviewer.Page.Keyboard.PressAsync("n");
        await reviewer.SeeAsync("Injection 2 of 6");
        await Expect(reviewer.Page.Locator(".injection"))
            .ToContainTextAsync("Removed the peak at 2.5 min. admin: A bubble");
        await Expect(reviewer.Page.Locator(".plot-area")).ToHaveAttributeAsync("aria-busy", "false");
        await reviewer.CheckAccessAsync();
        await reviewer.PressAsync("Sign…");
        await reviewer.ChooseAsync("Meaning", "Approved");
        await reviewer.FillAsync(("Your password", Person.Password));
        await reviewer.PressAsync("Sign");
        await reviewer.SeeAsync("You signed revision 2 as approved.");
        await reviewer.GoAsync($"/review?view=unsigned&instrument={day.MethodName}");
        await reviewer.SeeAsync("Nothing is waiting");

        await admin.PostAsync<SequenceSummary>("sequences", day.Again(dilution: 10, hasControl: false));
        await day.SettledAsync(admin);
        await reviewer.GoAsync($"/sequences/{day.Id}");
        await reviewer.GoAsync($"/review?instrument={day.MethodName}");
        await reviewer.Link(day.MethodName).ClickAsync();
        await Expect(reviewer.Rows("Revisions").First).ToContainTextAsync("admin: See the notebook");
        await Expect(reviewer.Rows("Differences").First).ToContainTextAsync("assam");
        await reviewer.CheckAccessAsync();
        await reviewer.PressAsync("Decline it…");
        await reviewer.FillAsync(("Reason", "It was not diluted"));
        await reviewer.PressAsync("Decline");
        await reviewer.SeeAsync("a reviewer declined it");
    }
}
