using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Accounts;
using Retention.Hosting.Database;
using Retention.Processing;
using Retention.Store.Events;

namespace Retention.Platform.Tests.Access;

public sealed class TokenLifeTests(SharedServer server)
{
    [Fact]
    public async Task An_instruments_token_outlasts_its_issuers_token_password_and_account()
    {
        var admin = await server.AdminAsync();
        var instrument = SharedServer.Unique("gc");
        await admin.PostAsync<RegisterInstrument>("instruments", new RegisterInstrument(instrument, null));
        var person = await admin.AddPersonAsync(new Grant(Role.Administrator, null));
        var bench = await person.Api.PostAsync<NewToken>("me/tokens", new IssueToken("bench", 700, instrument));
        var script = await person.Api.PostAsync<NewToken>("me/tokens", new IssueToken("script"));

        await person.Api.PostAsync<AccountView>(
            "me/password",
            new ChangePassword(Person.Password, "another long phrase")
        );
        await AssertEndedAsync(person.Api.Token, script.Token);
        await admin.PostAsync<AccountView>($"accounts/{person.Name}/disable", new Explanation("Left the company."));

        Assert.InRange((bench.ExpiresAt - DateTimeOffset.UtcNow).TotalDays, 699, 700);
        await (admin with { Token = bench.Token }).SubmitAsync(instrument, "sample.csv", Traces.Sample());
        await admin.PostAsync<AccountView>($"accounts/{person.Name}/tokens/{bench.TokenId}/revoke", new { });
        await AssertEndedAsync(bench.Token);
    }

    [Fact]
    public async Task A_token_that_another_issued_expires_and_is_revoked_with_it()
    {
        var admin = await server.AdminAsync();
        var person = await admin.AddPersonAsync(new Grant(Role.Analyst, null));
        var daily = await admin.SignInAsync(person.Name, Person.Password, days: 1);
        var issuer = (await daily.GetAsync<AccountView>("me")).Tokens[^1];

        var child = await daily.PostAsync<NewToken>("me/tokens", new IssueToken("child", 700));
        var grandchild = await (admin with { Token = child.Token }).PostAsync<NewToken>(
            "me/tokens",
            new IssueToken("grandchild", 700)
        );

        Assert.Equal((issuer.ExpiresAt, issuer.ExpiresAt), (child.ExpiresAt, grandchild.ExpiresAt));
        var left = await person.Api.PostAsync<AccountView>($"me/tokens/{issuer.TokenId}/revoke", new { });
        await AssertEndedAsync(daily.Token, child.Token, grandchild.Token);
        Assert.Single(left.Tokens);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(11, true)]
    [InlineData(null, true)]
    public async Task A_browser_issues_a_token_only_soon_after_a_sign_in_that_was_not_by_a_link(
        int? minutesAgo,
        bool isRefused
    )
    {
        var cancellationToken = TestContext.Current.CancellationToken;
        var running = await server.GetAsync();
        var name = SharedServer.Unique("browser");
        await running.Admin.PostAsync<AccountView>("accounts", new CreateAccount(name, name, [], Person.Password));
        await using var store = new ServiceCollection()
            .AddProcessing(PrivatePostgres.Running(running.Data)!)
            .BuildServiceProvider();
        var account = await store.GetRequiredService<EventStore>().LoadAsync<Account>(name, cancellationToken);
        var caller = new Caller(account!)
        {
            SignedInAt = minutesAgo is { } ago ? DateTimeOffset.UtcNow.AddMinutes(-ago) : null,
        };

        var issued = await ActivatorUtilities
            .CreateInstance<Tokens>(store)
            .IssueAsync(caller, new("script"), cancellationToken);

        Assert.Equal(isRefused, issued.IsRefused);
    }

    private async Task AssertEndedAsync(params string?[] tokens)
    {
        foreach (var token in tokens)
            (await (await server.AdminAsync() with { Token = token }).SendAsync(HttpMethod.Get, "me")).Refused(
                HttpStatusCode.Unauthorized
            );
    }
}
