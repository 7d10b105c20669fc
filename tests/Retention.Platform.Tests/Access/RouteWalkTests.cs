using System.Net;
using System.Text.RegularExpressions;
using Retention.Contracts.Accounts;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Studies;
using Retention.Gateway.Operations.Access;

namespace Retention.Platform.Tests.Access;

/// <summary>Walks every route of the API and every page, on a server of its own.</summary>
public sealed partial class RouteWalkTests
{
    [Fact]
    public async Task Every_route_states_a_policy_and_keeps_it_with_no_credentials_each_role_and_another_site()
    {
        await using var server = await new RunningServer().StartAsync();
        var admin = server.Admin;
        var routes = await Route.AllAsync(server);
        var home = await admin.AddSiteAsync();
        var elsewhere = await admin.AddSiteAsync();
        var run = (
            await admin.SettledAsync(
                admin.SubmitAsync(
                    "secret-gc",
                    "secret-file.csv",
                    Traces.Sample(),
                    labels: new RunLabels("secret-lot"),
                    site: home
                )
            )
        ).Run;
        var colleague = await admin.AddPersonAsync(new Grant(Role.Analyst, home));
        var batch = await admin.PostAsync<BatchView>(
            "batches",
            new Reprocess
            {
                Filter = new() { Instrument = run.Instrument },
                Reintegrate = true,
                Preview = true,
            }
        );
        var study = await admin.PostAsync<StudySummary>(
            "studies",
            new CreateStudy("secret-study", "vant-hoff", new RunFilter { Instrument = run.Instrument })
        );
        var sequence = await admin.PostAsync<SequenceSummary>(
            "sequences",
            await TeaSequence.SubmitAsync(admin, run.Instrument)
        );
        Dictionary<string, string> things = new()
        {
            ["runs"] = run.Id,
            ["instruments"] = run.Instrument,
            ["accounts"] = colleague.Name,
            ["batches"] = batch.Id,
            ["imports"] = batch.Id,
            ["studies"] = study.Id,
            ["sequences"] = sequence.Id,
        };

        Assert.Contains(routes, route => route.Pattern == "/api/v1/runs/{id}");
        Assert.DoesNotContain(routes, route =>
            route.IsOpen ? !MayBeOpen().IsMatch(route.Pattern) : route.Needs is null
        );
        routes.RemoveAll(route => route.IsOpen);
        Assert.DoesNotContain(routes, route =>
            route is { IsApi: true, Method: not "GET" }
            && route.Needs!.Value.HasFlag(Permission.Read)
            && !ChangesNothing().IsMatch(route.Pattern)
        );

        var wrong = new List<string>();
        async Task WalkAsync(string who, ApiCaller? api, Func<Route, Reply, bool> isRight)
        {
            using var browser = api is null ? new Cookies(server.Url) : await Cookies.SignInAsync(api);
            foreach (var route in routes)
            {
                var reply = await browser.SendAsync(
                    new HttpMethod(route.Method),
                    route.PathWith(things),
                    route.Content(),
                    route.IsApi ? api?.Token : null
                );
                if (reply.Status >= HttpStatusCode.InternalServerError || !isRight(route, reply))
                    wrong.Add(
                        $"{who}: {route} gave {(int)reply.Status} {reply.Body[..Math.Min(200, reply.Body.Length)]}"
                    );
            }
        }

        await WalkAsync("nobody", null, (route, reply) =>
            route.IsApi
                ? reply.Status == HttpStatusCode.Unauthorized
                : reply.Body.StartsWith($"{server.Url}sign-in", StringComparison.Ordinal)
        );
        var stranger = await admin.AddPersonAsync([
            .. Enum.GetValues<Role>().Select(role => new Grant(role, elsewhere)),
        ]);
        await WalkAsync("another site", stranger.Api, (route, reply) =>
            !reply.Body.Contains("secret-file")
            && !reply.Body.Contains("secret-lot")
            && (
                things.Values.Any(route.PathWith(things).Contains)
                    ? reply.Status >= HttpStatusCode.BadRequest
                    : !things.Values.Any(reply.Body.Contains)
            )
        );
        Assert.Equal(run.Version, (await admin.SettledAsync(run.Id)).Run.Version);
        foreach (var role in Enum.GetValues<Role>())
        {
            await WalkAsync($"{role}", (await admin.AddPersonAsync(new Grant(role, null))).Api, (route, reply) =>
                ((Permissions.Of(role) | Permission.OwnAccount) & route.Needs) == 0
                    ? reply.Status == HttpStatusCode.Forbidden
                    : route.Method != "GET"
                        || reply.Status is not (HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden)
            );
        }
        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
    }

    [GeneratedRegex("^/(sign-in|assets|api/v1/sign-in$)")]
    private static partial Regex MayBeOpen();

    // Posts that an auditor may make.
    [GeneratedRegex("/(verify|verification|export|predict|prediction)s?$")]
    private static partial Regex ChangesNothing();
}
