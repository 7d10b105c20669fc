using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Accounts;
using Retention.Hosting.Database;
using Retention.Processing;
using Retention.Store.Events;

namespace Retention.Platform.Tests.Access;

public sealed class OpenIdConnectTests
{
    [Fact]
    public async Task A_providers_people_sign_in_with_the_rights_granted_here_and_sign_only_after_a_fresh_sign_in()
    {
        await using var provider = new IdentityProvider("client_secret_post", "client_secret_basic");
        await provider.StartAsync();
        await using var server = ServerFor(provider);
        var admin = (await server.StartAsync()).Admin;
        await admin.PostAsync<AccountView>(
            "accounts",
            new CreateAccount("reviewer", "The Reviewer", [new Grant(Role.Reviewer, null)], Subject: "subject-1")
        );
        await admin.PostAsync<AccountView>(
            "accounts",
            new CreateAccount("other", "The Other", [new Grant(Role.Reviewer, null)], Subject: "subject-2")
        );
        var run = await admin.SettledAsync(admin.SubmitAsync("GC-1", "sample.csv", Traces.Sample()));
        using var browser = new Cookies(server.Url);

        provider.Subject = "a stranger";
        Assert.Equal("/sign-in?problem=NoAccount", (await browser.FollowAsync("/sign-in/provider")).Body);
        Assert.Equal(HttpStatusCode.Unauthorized, (await browser.SendAsync(HttpMethod.Get, "/api/v1/me")).Status);

        provider.Subject = "subject-1";
        Assert.Equal("/runs", (await browser.FollowAsync("/sign-in/provider?returnUrl=/runs")).Body);
        Assert.Equal("reviewer", (await browser.SendAsync(HttpMethod.Get, "/api/v1/me")).As<AccountView>().Name);

        var reviewer = new Person("reviewer", admin with { Token = await TokenAsync(server, "reviewer") });
        var signInAt = (await reviewer.SignAsync(run, SignatureMeaning.Approved)).As<SigningOutcome>().SignInAt!;
        provider.AsksAgain = false;
        Assert.Equal(HttpStatusCode.Forbidden, (await browser.FollowAsync(signInAt)).Status);
        provider.AsksAgain = true;
        provider.Subject = "subject-2";
        Assert.Equal(HttpStatusCode.Forbidden, (await browser.FollowAsync(signInAt)).Status);
        Assert.Null((await admin.SettledAsync(run.Run.Id)).Run.Signed);

        provider.Subject = "subject-1";
        Assert.Equal($"/runs/{run.Run.Id}", (await browser.FollowAsync(signInAt)).Body);
        Assert.Equal(
            "The Reviewer",
            Assert.Single((await admin.SettledAsync(run.Run.Id)).Revisions[0].Signatures).Name
        );
        Assert.False(provider.GotBasic);

        var day = await AssayDay.SubmitAsync(admin, admin);
        signInAt = (await day.SignAsync(reviewer, SignatureMeaning.Approved)).As<SequenceSigningOutcome>().SignInAt!;
        provider.AsksAgain = false;
        Assert.Equal(HttpStatusCode.Forbidden, (await browser.FollowAsync(signInAt)).Status);
        Assert.Empty((await day.SettledAsync(admin)).Revisions[0].Signatures);

        provider.AsksAgain = true;
        Assert.Equal($"/sequences/{day.Id}", (await browser.FollowAsync(signInAt)).Body);
        var signature = Assert.Single((await day.SettledAsync(admin)).Revisions[0].Signatures);
        Assert.Equal(("The Reviewer", SignatureMeaning.Approved), (signature.Name, signature.Meaning));
    }

    [Fact]
    public async Task An_unknown_subject_is_listed_and_admitted_through_a_provider_that_wants_basic_and_is_down_at_times()
    {
        await using var provider = new IdentityProvider("client_secret_basic") { Subject = "f81d4fae" };
        await using var server = await ServerFor(provider).StartAsync();
        using var browser = new Cookies(server.Url);
        async Task AssertDownAsync()
        {
            var page = (await browser.FollowAsync("/sign-in/provider")).Body;
            Assert.Contains("sign-in service is not answering", (await browser.SendAsync(HttpMethod.Get, page)).Body);
        }

        await AssertDownAsync();
        await provider.StartAsync();
        Assert.Equal("/sign-in?problem=NoAccount", (await browser.FollowAsync("/sign-in/provider")).Body);
        Assert.True(provider.GotBasic);
        var waiting = (await server.RunAsync("account", "waiting", "--json")).Json()["subjects"]!.AsArray().Single()!;
        Assert.Equal(("f81d4fae", "Person of f81d4fae"), ((string?)waiting["subject"], (string?)waiting["fullName"]));
        using var administrator = await Cookies.SignInAsync(server.Admin);
        Assert.Contains(
            "Admit Person of f81d4fae",
            (await administrator.SendAsync(HttpMethod.Get, "/accounts?view=waiting")).Body
        );

        await server.Admin.PostAsync<AccountView>(
            "accounts",
            new CreateAccount("analyst", "The Analyst", [new Grant(Role.Analyst, null)], Subject: "f81d4fae")
        );

        Assert.Empty((await server.Admin.GetAsync<UnknownSubjectList>("unknown-subjects")).Subjects);
        foreach (var path in (string[])["/", "/token"])
        {
            provider.DownPath = path;
            await AssertDownAsync();
        }
        provider.DownPath = null;
        Assert.Equal("/", (await browser.FollowAsync("/sign-in/provider")).Body);
        Assert.Equal("analyst", (await browser.SendAsync(HttpMethod.Get, "/api/v1/me")).As<AccountView>().Name);
    }

    private static RunningServer ServerFor(IdentityProvider provider) =>
        new()
        {
            Variables =
            {
                ["RETENTION_OIDC_AUTHORITY"] = provider.Url,
                ["RETENTION_OIDC_CLIENT_ID"] = IdentityProvider.Client,
                ["RETENTION_OIDC_CLIENT_SECRET"] = IdentityProvider.Secret,
            },
        };

    // Such a person takes a token on the page of their account. This calls that page's command.
    private static async Task<string> TokenAsync(RunningServer server, string name)
    {
        await using var store = new ServiceCollection()
            .AddProcessing(PrivatePostgres.Running(server.Data)!)
            .BuildServiceProvider();
        var caller = new Caller((await store.GetRequiredService<EventStore>().LoadAsync<Account>(name))!)
        {
            SignedInAt = DateTimeOffset.UtcNow,
        };
        return (
            await ActivatorUtilities.CreateInstance<Tokens>(store).IssueAsync(caller, new IssueToken("tests"), default)
        )
            .Value!
            .Token;
    }
}
