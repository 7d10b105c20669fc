using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Npgsql;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Gateway.Operations.Accounts;
using Retention.Hosting.Database;
using Retention.Processing;
using Retention.Store.Events;

namespace Retention.Platform.Tests.Access;

public sealed class AccountTests(SharedServer server)
{
    private static readonly Grant Analyst = new(Role.Analyst, null);

    [Theory]
    [InlineData("")]
    [InlineData("admin")]
    public async Task There_is_no_default_password(string password) =>
        (await SignInAsync("admin", password)).Refused(HttpStatusCode.Forbidden);

    [Fact]
    public async Task Five_wrong_passwords_lock_an_account_until_an_administrator_resets_it()
    {
        var admin = await server.AdminAsync();
        var person = await admin.AddPersonAsync(Analyst);
        for (var attempt = 0; attempt < 5; attempt++)
            (await SignInAsync(person.Name, "not the password")).Refused(HttpStatusCode.Forbidden);

        (await SignInAsync(person.Name, Person.Password)).Refused(HttpStatusCode.Forbidden);

        await admin.PostAsync<AccountView>(
            $"accounts/{person.Name}/password",
            new ResetPassword("another long phrase", "Locked out.")
        );
        (await SignInAsync(person.Name, "another long phrase")).As<NewToken>();
    }

    [Fact]
    public async Task A_reset_of_the_password_ends_the_accounts_tokens_and_links_but_not_an_instruments_token()
    {
        var admin = await server.AdminAsync();
        var instrument = SharedServer.Unique("gc");
        await admin.PostAsync<RegisterInstrument>("instruments", new RegisterInstrument(instrument, null));
        var person = await admin.AddPersonAsync(new Grant(Role.Administrator, null));
        var bench = admin with
        {
            Token = (
                await person.Api.PostAsync<NewToken>("me/tokens", new IssueToken("bench", Instrument: instrument))
            ).Token,
        };
        var link = await person.Api.PostAsync<SignInLink>("me/sign-in-link", new { });

        await admin.PostAsync<AccountView>(
            $"accounts/{person.Name}/password",
            new ResetPassword("another long phrase", "Someone else knows it.")
        );

        (await person.Api.SendAsync(HttpMethod.Get, "me")).Refused(HttpStatusCode.Unauthorized);
        using var browser = new Cookies(admin.Server);
        Assert.StartsWith("/sign-in?", (await browser.SendAsync(HttpMethod.Get, link.Path)).Body);
        await bench.SubmitAsync(instrument, "sample.csv", Traces.Sample());
    }

    [Fact]
    public async Task A_revoked_token_and_a_disabled_account_are_refused_at_once()
    {
        var admin = await server.AdminAsync();
        var person = await admin.AddPersonAsync(Analyst);
        var second = await person.Api.PostAsync<NewToken>("me/tokens", new IssueToken("second"));

        await person.Api.PostAsync<AccountView>($"me/tokens/{second.TokenId}/revoke", new { });
        (await (admin with { Token = second.Token }).SendAsync(HttpMethod.Get, "runs")).Refused(
            HttpStatusCode.Unauthorized
        );
        await person.Api.GetAsync<RunPage>("runs");

        await admin.PostAsync<AccountView>($"accounts/{person.Name}/disable", new Explanation("Left the company."));
        (await person.Api.SendAsync(HttpMethod.Get, "runs")).Refused(HttpStatusCode.Unauthorized);
        Assert.True((await admin.GetAsync<AccountView>($"accounts/{person.Name}")).IsDisabled);
    }

    [Fact]
    public async Task A_token_expires()
    {
        var token = await (await server.AdminAsync()).PostAsync<NewToken>(
            "me/tokens",
            new IssueToken("short", Days: 1)
        );
        var clock = new FakeTimeProvider(token.ExpiresAt.AddSeconds(-1));
        await using var store = await StoreAsync(clock);
        var tokens = ActivatorUtilities.CreateInstance<Tokens>(store);

        Assert.NotNull(await tokens.CallerOfAsync(token.Token, TestContext.Current.CancellationToken));
        clock.Advance(TimeSpan.FromSeconds(2));
        Assert.Null(await tokens.CallerOfAsync(token.Token, TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task An_instruments_token_can_only_submit_for_that_instrument()
    {
        var admin = await server.AdminAsync();
        var own = SharedServer.Unique("gc");
        var other = SharedServer.Unique("gc");
        foreach (var name in new[] { own, other })
            await admin.PostAsync<RegisterInstrument>("instruments", new RegisterInstrument(name, null));
        var owner = await admin.AddPersonAsync(new Grant(Role.Administrator, null));
        var bench = admin with
        {
            Token = (await owner.Api.PostAsync<NewToken>("me/tokens", new IssueToken("bench", Instrument: own))).Token,
        };

        var run = await bench.SubmitAsync(own, "sample.csv", Traces.Sample());

        Assert.Equal($"instrument/{own}", (await admin.HistoryAsync(run.Id))[0].Actor);
        (await bench.UploadAsync("sample.csv", Traces.Sample(), new Submission { Instrument = other })).Refused(
            HttpStatusCode.Forbidden
        );
        (await bench.SendAsync(HttpMethod.Get, $"runs/{run.Id}")).Refused(HttpStatusCode.Forbidden);
        (await bench.PostAsync("me/tokens", new IssueToken("wider"))).Refused(HttpStatusCode.Forbidden);
    }

    [Fact]
    public async Task An_administrator_of_one_site_gives_no_rights_beyond_it()
    {
        var admin = await server.AdminAsync();
        var site = await admin.AddSiteAsync();
        var local = await admin.AddPersonAsync(new Grant(Role.Administrator, site));

        await local.Api.AddPersonAsync(new Grant(Role.Analyst, site));

        (
            await local.Api.PostAsync(
                "accounts",
                new CreateAccount(SharedServer.Unique("wide"), "Wide", [Analyst], Person.Password)
            )
        ).Refused(HttpStatusCode.Forbidden);
        (await local.Api.PostAsync("accounts/admin/disable", new Explanation("No."))).Refused(HttpStatusCode.NotFound);
    }

    [Fact]
    public async Task Sign_ins_failures_and_changes_of_rights_are_events_and_secrets_never_are()
    {
        var admin = await server.AdminAsync();
        var person = await admin.AddPersonAsync(Analyst);
        await SignInAsync(person.Name, "a guess that must not be kept");
        await SignInAsync("a password typed as the name", "x");
        using var browser = await Cookies.SignInAsync(person.Api);
        var version = (await admin.GetAsync<AccountView>($"accounts/{person.Name}")).Version;
        await admin.PostAsync<AccountView>(
            $"accounts/{person.Name}/rights",
            new ChangeRights(version, "New duties.", [new Grant(Role.Auditor, null)])
        );

        await using var store = await StoreAsync(TimeProvider.System);
        var history = await store
            .GetRequiredService<History>()
            .OfAsync<Account>(person.Name, TestContext.Current.CancellationToken);
        Assert.Equal(["sign-in-failed", "signed-in", "rights-changed"], history.TakeLast(3).Select(line => line.Type));
        Assert.Equal(
            "Rights: analyst at all sites → auditor at all sites",
            Assert.Single(history[^1].Changes).ToString()
        );
        await using var search = store
            .GetRequiredService<NpgsqlDataSource>()
            .CreateCommand(
                "select count(*) from (select e::text from mt_events e union all select t::text from tokens "
                    + "t union all select p::text from passwords p) kept (line) "
                    + "where line like any($1)"
            );
        search.Parameters.AddWithValue(
            new[] { Person.Password, person.Api.Token, "a guess that", "a password typed" }
                .Select(secret => $"%{secret}%")
                .ToArray()
        );
        Assert.Equal(0L, await search.ExecuteScalarAsync(TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task A_link_and_its_session_end_with_the_token_that_asked_for_it()
    {
        var admin = await server.AdminAsync();
        var person = await admin.AddPersonAsync(new Grant(Role.Analyst, null));
        var token = await person.Api.PostAsync<NewToken>("me/tokens", new IssueToken("laptop"));
        var laptop = admin with { Token = token.Token };
        using var ended = await Cookies.SignInAsync(laptop);
        using var other = await Cookies.SignInAsync(person.Api);
        var unused = await laptop.PostAsync<SignInLink>("me/sign-in-link", new { });
        Assert.Equal(HttpStatusCode.OK, (await ended.SendAsync(HttpMethod.Get, "/api/v1/runs")).Status);

        await person.Api.PostAsync<AccountView>($"me/tokens/{token.TokenId}/revoke", new { });

        Assert.Equal(HttpStatusCode.Unauthorized, (await ended.SendAsync(HttpMethod.Get, "/api/v1/runs")).Status);
        Assert.StartsWith("/sign-in?", (await ended.SendAsync(HttpMethod.Get, unused.Path)).Body);
        Assert.Equal(HttpStatusCode.OK, (await other.SendAsync(HttpMethod.Get, "/api/v1/runs")).Status);
    }

    [Fact]
    public async Task A_cookie_reads_the_API_but_changes_nothing_through_it()
    {
        using var browser = await Cookies.SignInAsync(await server.AdminAsync());

        Assert.Equal(HttpStatusCode.OK, (await browser.SendAsync(HttpMethod.Get, "/api/v1/runs")).Status);
        Assert.Equal(
            HttpStatusCode.Unauthorized,
            (await browser.SendAsync(HttpMethod.Post, "/api/v1/me/sign-in-link")).Status
        );
    }

    private async Task<Reply> SignInAsync(string name, string password) =>
        await (await server.AdminAsync() with { Token = null }).PostAsync(
            "sign-in",
            new TokenForPassword(name, password, new IssueToken("tests"))
        );

    private async Task<ServiceProvider> StoreAsync(TimeProvider clock) =>
        new ServiceCollection()
            .AddSingleton(clock)
            .AddProcessing(PrivatePostgres.Running((await server.GetAsync()).Data)!)
            .BuildServiceProvider();
}
