using System.Net;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Audit;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;

namespace Retention.Platform.Tests.Audit;

public sealed class TrailSearchTests(SharedServer shared)
{
    private readonly string instrument = SharedServer.Unique("GC");

    [Fact]
    public async Task The_trail_is_searched_by_run_instrument_person_kind_and_date()
    {
        var server = await shared.GetAsync();
        var admin = server.Admin;
        var first = await admin.SettledAsync(admin.SubmitAsync(instrument, "first.csv", Traces.Sample(1)));
        var analyst = await admin.AddPersonAsync(new Grant(Role.Analyst, null));
        var second = await admin.SettledAsync(analyst.Api.SubmitAsync(instrument, "second.csv", Traces.Sample(2)));
        await analyst.Api.PostAsync<RunDetail>(
            $"runs/{first.Run.Id}/labels",
            new CorrectLabels(first.Run.Version, "Mistyped.", new RunLabels("oil"))
        );
        var mine = $"instrument={instrument}";
        var moment = Uri.EscapeDataString(second.Run.ReceivedAt.ToOffset(TimeSpan.FromHours(2)).ToString("O"));

        Assert.Equal(
            ["run-indexed", "peaks-integrated", "run-acquired", "file-received"],
            await TypesAsync(admin, $"run={second.Run.Id}")
        );
        Assert.Equal(
            ["labels-corrected", "file-received"],
            await TypesAsync(admin, $"{mine}&person={analyst.Name.ToUpperInvariant()}")
        );
        Assert.Equal(["run-acquired", "run-acquired"], await TypesAsync(admin, $"{mine}&person=service/acquisition"));
        Assert.Equal(["instrument-registered"], await TypesAsync(admin, $"{mine}&kind=instrument"));
        Assert.Equal(
            ["labels-corrected", "run-indexed", "peaks-integrated", "run-acquired", "file-received"],
            await TypesAsync(admin, $"{mine}&kind=run&from={moment}")
        );
        Assert.Equal(["file-received"], await TypesAsync(admin, $"{mine}&kind=file-received&to={moment}"));
        Assert.Empty(await TypesAsync(admin, $"person={Uri.EscapeDataString("' or true; -- ? $1 \0")}"));
        Assert.Contains(
            "revision-signed",
            (await admin.SendAsync(HttpMethod.Get, "audit/events?kind=signed")).Refused(
                HttpStatusCode.UnprocessableEntity
            )
        );

        var printed = await server.RunAsync(
            "audit",
            "search",
            "--instrument",
            instrument,
            "--kind",
            "labels-corrected"
        );
        Assert.Matches(
            $@"{analyst.Name} +run/{first.Run.Id} +Corrected.*\n +Reason: Mistyped\.\n +Sample: \(none\) → oil\n$",
            printed.Output
        );
    }

    [Fact]
    public async Task Pages_hold_every_entry_once_and_only_those_of_the_callers_sites()
    {
        var admin = await shared.AdminAsync();
        var site = await admin.AddSiteAsync();
        await admin.SettledAsync(admin.SubmitAsync(instrument, "sample.csv", Traces.Sample(), site: site));
        var local = await admin.AddPersonAsync(new Grant(Role.Auditor, site));
        var global = await admin.AddPersonAsync(new Grant(Role.Analyst, null));

        var paged = new List<TrailLine>();
        for (var after = ""; after is not null; )
        {
            var page = await local.Api.GetAsync<TrailPage>($"audit/events?limit=2&after={after}");
            paged.AddRange(page.Events);
            after = page.Next;
        }

        Assert.Equal(
            ["run-indexed", "peaks-integrated", "run-acquired", "file-received", "instrument-registered", "site-added"],
            paged.Select(line => line.Entry.Type)
        );
        Assert.Equal(paged.Select(line => line.Entry.Type), await TypesAsync(admin, $"site={site}"));
        Assert.Equal(Names.IdOf(instrument), paged[0].Instrument);
        Assert.Empty(await TypesAsync(global.Api, "kind=account"));
        Assert.NotEmpty(await TypesAsync(admin, "kind=account"));
    }

    private static async Task<IEnumerable<string>> TypesAsync(ApiCaller api, string query) =>
        (await api.GetAsync<TrailPage>($"audit/events?{query}")).Events.Select(line => line.Entry.Type);
}
