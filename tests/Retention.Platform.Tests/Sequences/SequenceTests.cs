using System.Net;
using System.Text.Json.Nodes;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Sequences;
using Retention.Formats.Delimited;
using Retention.Formats.Methods;
using Retention.Science;
using Retention.Science.Simulation;

namespace Retention.Platform.Tests.Sequences;

public sealed class SequenceTests(SharedServer shared) : IDisposable
{
    private readonly string instrument = SharedServer.Unique("gc");
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_day_gives_what_analyze_gives_and_a_failed_check_marks_only_the_sample_that_depends_on_it()
    {
        var server = await shared.GetAsync();
        var day = new SimulatedAssay { Fouls = true }.Inject();
        foreach (var injection in day)
            folder.Write(injection.Row.File, TraceCsv.Write(injection.Trace, "pA"));
        var table = folder.Write(
            "day.csv",
            "file,role,level,dilution\n"
                + string.Concat(
                    day.Select(one =>
                        $"{one.Row.File},{ResultJson.Spell(one.Row.Role)},{one.Row.Level},{one.Row.Dilution}\n"
                    )
                )
        );
        var method = folder.Write("method.yaml", MethodFile.Write(SimulatedAssay.Method));

        var submitted = await server.RunAsync(
            "sequence",
            "submit",
            table,
            "--instrument",
            instrument,
            "--method",
            method,
            "--wait",
            "--json"
        );
        var analyzed = await Executable.RunAsync("analyze", "--sequence", table, "--method", method, "--json");

        Assert.Equal((1, 1), (submitted.ExitCode, analyzed.ExitCode));
        Assert.Contains("tailing of limonene in injection 17", submitted.Error);
        var stored = JsonNode.Parse(submitted.Output)!;
        var detail = await server.Admin.GetAsync<SequenceDetail>($"sequences/{stored["id"]}");
        Assert.False(detail.Sequence.IsSuitable);
        Assert.Equal(
            ["oil-c.csv", "check-7.csv"],
            detail
                .Injections.Where(one => one.Run.Flags.Any(flag => flag.Name == "suitability-failed"))
                .Select(one => one.Row.File)
        );
        foreach (var run in stored["runs"]!.AsArray())
            run!.AsObject().Remove("id");
        foreach (var part in (string[])["runs", "lines", "suitability"])
            Assert.Equal(JsonNode.Parse(analyzed.Output)![part]!.ToJsonString(), stored[part]!.ToJsonString());
    }

    [Fact]
    public async Task A_sequence_is_declared_once_and_revised_only_with_a_reason()
    {
        var api = await shared.AdminAsync();
        var request = await TeaSequence.SubmitAsync(api, instrument);
        var id = (await api.PostAsync<SequenceSummary>("sequences", request)).Id;
        Assert.Equal(25, await AmountAsync(api, id), 1e-9);
        Assert.Equal(id, (await api.PostAsync<SequenceSummary>("sequences", request)).Id);

        var sample = request.Injections[2];
        var diluted = request with
        {
            Injections = [.. request.Injections.Take(2), sample with { Row = sample.Row with { Dilution = 4 } }],
        };
        Assert.Contains("give a reason", (await api.PostAsync("sequences", diluted)).Refused(HttpStatusCode.Conflict));
        (await api.PostAsync("sequences", request with { Injections = [.. request.Injections.Skip(1)] })).Refused(
            HttpStatusCode.Conflict
        );
        await api.PostAsync<SequenceSummary>("sequences", diluted with { Reason = "the dilution was left out" });

        Assert.Equal(100, await AmountAsync(api, id), 1e-9);
        Assert.Equal(
            25,
            (await api.GetAsync<SequenceResultView>($"sequences/{id}/result?revision=1"))
                .Result
                .Injections[2]
                .Result!
                .Amounts[0]
                .Amount!
                .Value,
            1e-9
        );
        var history = (await api.GetAsync<HistoryPage>($"sequences/{id}/history")).Events;
        Assert.Equal(
            ["sequence-declared", "sequence-evaluated", "sequence-revised", "sequence-evaluated"],
            history.Select(line => line.Type)
        );
        Assert.Contains("Dilution", Assert.Single(history[2].Changes).ToString());
    }

    [Fact]
    public async Task A_sequence_follows_a_change_to_one_of_its_runs()
    {
        var api = await shared.AdminAsync();
        var request = await TeaSequence.SubmitAsync(api, instrument);
        var id = (await api.PostAsync<SequenceSummary>("sequences", request)).Id;
        await AmountAsync(api, id);

        var high = await api.SettledAsync(request.Injections[1].RunId);
        (
            await api.PostAsync($"runs/{high.Run.Id}/void", new { high.Run.Version, Reason = "the vial was cracked" })
        ).As<JsonNode>();

        // The low standard alone gives a line through zero, with the slope 110/10.
        Assert.Equal(260 / 11.0, await AmountAsync(api, id), 1e-9);
    }

    [Fact]
    public async Task Another_site_neither_sees_a_sequence_nor_declares_one_of_its_runs()
    {
        var api = await shared.AdminAsync();
        var request = await TeaSequence.SubmitAsync(api, instrument);
        var id = (await api.PostAsync<SequenceSummary>("sequences", request)).Id;
        var stranger = (await api.AddPersonAsync(new Grant(Role.Analyst, await api.AddSiteAsync()))).Api;

        Assert.Equal(
            id,
            Assert.Single((await api.GetAsync<SequencePage>($"sequences?instrument={instrument}")).Sequences).Id
        );
        Assert.Empty((await stranger.GetAsync<SequencePage>("sequences")).Sequences);
        (await stranger.SendAsync(HttpMethod.Get, $"sequences/{id}/result")).Refused(HttpStatusCode.NotFound);
        (await stranger.PostAsync("sequences", request)).Refused(HttpStatusCode.NotFound);
    }

    private static async Task<double> AmountAsync(ApiCaller api, string id)
    {
        await Until.ValueAsync(
            () => api.GetAsync<SequenceDetail>($"sequences/{id}?wait=true"),
            detail => !detail.Sequence.IsPending
        );
        return (await api.GetAsync<SequenceResultView>($"sequences/{id}/result"))
            .Result
            .Injections[2]
            .Result!
            .Amounts[0]
            .Amount!
            .Value;
    }
}
