using Retention.Contracts.Accounts;

namespace Retention.Gateway.Tests;

public sealed class UnsavedWorkTests(SharedServer server, SharedBrowser browser)
{
    [Fact]
    public async Task Leaving_asks_first_while_there_is_unsaved_work_and_at_no_other_time()
    {
        var admin = await server.AdminAsync();
        var run = (
            await admin.SettledAsync(admin.SubmitAsync(SharedServer.Unique("gc"), "oil.csv", Traces.Sample()))
        ).Run;
        await using var analyst = await browser.OpenAsync(admin);
        var questions = 0;
        analyst.Page.Dialog += (_, question) =>
        {
            Interlocked.Increment(ref questions);
            _ = question.DismissAsync();
        };
        async Task TryToLeaveAsync(int expected)
        {
            await analyst.Page.EvaluateAsync("() => { setTimeout(() => document.querySelector('.brand').click()); }");
            await Until.ValueAsync(() => Task.FromResult(Volatile.Read(ref questions)), count => count == expected);
        }

        await analyst.GoAsync($"/runs/{run.Id}/integrate");
        await analyst.Page.DrawnAsync();
        await analyst.PressAsync("Remove");
        await analyst.Page.DragAsync(1.5, 1.5);
        await analyst.SeeAsync("1 change to save");
        await TryToLeaveAsync(1);
        await analyst.FillAsync(("Reason", "A bubble"));
        await analyst.PressAsync("Save as a new revision");
        await analyst.SeeAsync("Revision 2 of 2");

        await analyst.UnfoldAsync("More");
        await analyst.PressAsync("Void the run…");
        await analyst.FillAsync(("Reason", "On second thoughts, no"));
        await analyst.PressAsync("Cancel");
        await analyst.GoAsync("/method-editor");
        await analyst.Field("Name").First.PressSequentiallyAsync("???");
        await TryToLeaveAsync(2);
        await analyst.RefusedAsync(() => analyst.PressAsync("Save the method"), "needs a name");
        await analyst.Field("Name").First.ClickAsync();
        await TryToLeaveAsync(3);
    }

    [Fact]
    public async Task After_an_expired_sign_in_the_work_is_sent_as_it_was()
    {
        var admin = await server.AdminAsync();
        var name = SharedServer.Unique("gc");
        var person = await admin.AddPersonAsync(new Grant(Role.Analyst, null));
        var run = (await admin.SettledAsync(admin.SubmitAsync(name, "oil.csv", Traces.Sample()))).Run;
        await using var analyst = await browser.OpenAsync(person.Api);
        Task ExpireAsync() => analyst.Page.Context.ClearCookiesAsync(new() { Name = "retention" });
        async Task SignInAgainAsync(string password)
        {
            await analyst.FillAsync(("Password", password));
            await analyst.PressAsync("Continue");
        }

        // A form that a script sends.
        await analyst.GoAsync($"/runs/{run.Id}/integrate");
        await analyst.Page.DrawnAsync();
        await analyst.PressAsync("Remove");
        await ExpireAsync();
        await analyst.Page.DragAsync(1.5, 1.5);
        await Expect(analyst.Page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("Your sign-in has expired");
        await analyst.RefusedAsync(() => SignInAgainAsync("not the password"), "wrong");
        await SignInAgainAsync(Person.Password);
        await analyst.SeeAsync("1 change to save");

        // A form that the browser sends, two hours later.
        await analyst.FillAsync(("Reason", "A bubble"));
        await ExpireAsync();
        await analyst.Page.Clock.SetFixedTimeAsync(DateTime.UtcNow.AddHours(2));
        await analyst.PressAsync("Save as a new revision");
        await SignInAgainAsync(Person.Password);
        await analyst.SeeAsync("Revision 2 of 2");

        Assert.Single((await admin.ResultAsync(run.Id)).Peaks);
        Assert.Contains(await admin.HistoryAsync(run.Id), line =>
            line.Reason == "A bubble" && line.Actor == person.Name
        );
    }
}
