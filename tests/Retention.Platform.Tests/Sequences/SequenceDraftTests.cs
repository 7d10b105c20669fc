using System.Net;
using System.Text;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Formats.Methods;
using Retention.Science.Methods;
using Retention.Science.Sequences;

namespace Retention.Platform.Tests.Sequences;

/// <summary>Sequences that are made of stored runs, and revised with no upload.</summary>
public sealed class SequenceDraftTests(SharedServer shared) : IDisposable
{
    private static readonly Method Tea = MethodFile.Parse("quantitation: {analytes: [{name: caffeine}]}");

    private readonly string instrument = SharedServer.Unique("lc");
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_command_line_joins_stored_runs_previews_a_correction_and_saves_it_under_the_same_name()
    {
        var server = await shared.GetAsync();
        await StoreTeaAsync(server.Admin);
        var table = folder.Write(
            "monday.csv",
            "file;role;amount\nlow.csv;standard;10\nhigh.csv;standard;50\nTEA.csv;;\n"
        );
        var method = folder.Write("method.yaml", MethodFile.Write(Tea));
        async Task<double> AmountAsync(params string[] arguments) =>
            (double)
                (await server.RunAsync(["sequence", .. arguments, "--json"])).Json()["runs"]![2]!["amounts"]![0]![
                    "amount"
                ]!;

        Assert.Equal(
            25,
            await AmountAsync("create", table, "--instrument", instrument, "--method", method, "--wait"),
            1e-9
        );
        var id = Assert
            .Single((await server.Admin.GetAsync<SequencePage>($"sequences?instrument={instrument}")).Sequences)
            .Id;
        Assert.Equal(62.5, await AmountAsync("revise", id, "--set", "3:dilution=2,5", "--preview"), 1e-9);
        Assert.Equal(1, (await server.Admin.GetAsync<SequenceDraft>($"sequences/{id}/draft")).After);
        var printed = (await server.RunAsync("sequence", "table", id)).Output;
        var corrected = folder.Write("corrected.csv", printed.Replace(",50", ",90").Replace(",10", ",50"));
        Assert.Equal(
            65,
            await AmountAsync("revise", id, "--table", corrected, "--reason", "Other stock", "--wait"),
            1e-9
        );

        Assert.Equal("monday", (await server.Admin.GetAsync<SequenceDetail>($"sequences/{id}")).Name);
    }

    [Fact]
    public async Task A_table_that_is_submitted_again_under_another_file_name_keeps_the_sequences_name()
    {
        var server = await shared.GetAsync();
        folder.Write("tea.csv", TeaSequence.Table(25));
        string[] submit = ["sequence", "submit", "--instrument", instrument, "--json"];

        await server.RunAsync([.. submit, folder.Write("monday.csv", "file,dilution\ntea.csv,1\n")]);
        var revised = await server.RunAsync([
            .. submit,
            folder.Write("fixed.csv", "file,dilution\ntea.csv,2\n"),
            "--reason",
            "Diluted",
        ]);

        var draft = await server.Admin.GetAsync<SequenceDraft>($"sequences/{revised.Json()["id"]}/draft");
        Assert.Equal(("monday", 2), (draft.Name, draft.Injections![0].Row.Dilution));
    }

    [Fact]
    public async Task A_preview_gives_what_saving_gives_also_where_a_stored_run_becomes_the_ladder()
    {
        var admin = await shared.AdminAsync();
        await admin.SettledAsync(admin.SubmitAsync(instrument, "alkanes.csv", Traces.Ladder()));
        await admin.SettledAsync(admin.SubmitAsync(instrument, "oil.csv", Traces.Sample()));
        var draft = DraftOf(
            new() { File = "alkanes.csv", Role = InjectionRole.Ladder },
            new() { File = "oil.csv" }
        ) with
        {
            Method = MethodFile.Parse(
                """
                indexing: {firstCarbon: 8}
                integration: {events: [{kind: integration-off, fromMin: 1.3, toMin: 1.7}]}
                identification: {compounds: [{name: limonene, index: 1025}]}
                """
            ),
        };

        var preview = await admin.PostAsync<SequencePreview>("sequences/preview", draft);
        Assert.Single((await admin.SettledAsync(preview.RunIds[1])).Revisions);
        var id = (await admin.PostAsync<SequenceReceipt>("sequences/from-runs", draft)).Sequence.Id;

        var saved = await ResultAsync(admin, id);
        var peak = Assert.Single(saved.Injections[1].Result!.Peaks);
        Assert.Equal(("limonene", 2), (peak.Name, preview.Reprocessed));
        Assert.Equal(1025, peak.Index!.Value, 0.1);
        Assert.Empty(Difference.Between(preview.Result, saved));
        Assert.Contains(await admin.HistoryAsync(preview.RunIds[1]), line => line.Reason == "Joined the sequence tea");
    }

    [Fact]
    public async Task A_row_that_fits_no_run_or_several_is_refused_by_its_number_and_nothing_is_stored()
    {
        var admin = await shared.AdminAsync();
        var tea = await StoreTeaAsync(admin);
        var twin = await admin.SubmitAsync(instrument, "tea.csv", TeaSequence.Table(40));
        var detectors =
            "time_min,UV,RI\n" + string.Concat(Enumerable.Range(0, 200).Select(i => $"{i / 100.0},{i % 3},{i % 5}\n"));
        await admin.SubmitAsync(instrument, "two.csv", Encoding.UTF8.GetBytes(detectors));
        async Task<string> RefusalAsync(SequenceRow second) =>
            (await admin.PostAsync("sequences/from-runs", DraftOf(new() { File = "low.csv" }, second))).Refused(
                HttpStatusCode.UnprocessableEntity
            );

        Assert.StartsWith(
            $"injection 2, file: {instrument} has no run named tee.csv",
            await RefusalAsync(new() { File = "tee.csv" })
        );
        Assert.Contains($"{twin.Id}/tea.csv", await RefusalAsync(new() { File = "tea.csv" }));
        Assert.Contains("same content as injection 1", await RefusalAsync(new() { File = "LOW.csv" }));
        Assert.Contains("stored for the channel 0", await RefusalAsync(new() { File = "two.csv", Channel = "RI" }));
        Assert.StartsWith("injection 2, dilution", await RefusalAsync(new() { File = "high.csv", Dilution = 0 }));
        Assert.Empty((await admin.GetAsync<SequencePage>($"sequences?instrument={instrument}")).Sequences);

        // Once one of the two is in a sequence, the name means the other.
        var first = DraftOf(new SequenceRow { File = $"{tea.Id}/tea.csv" });
        await admin.PostAsync<SequenceReceipt>("sequences/from-runs", first);
        var preview = await admin.PostAsync<SequencePreview>(
            "sequences/preview",
            DraftOf(new SequenceRow { File = "tea.csv" })
        );
        Assert.Equal([twin.Id], preview.RunIds);
        var again = await admin.PostAsync("sequences/from-runs", first with { Name = "other", Reason = "Again" });
        Assert.Contains("is in the sequence tea", again.Refused(HttpStatusCode.Conflict));
    }

    [Fact]
    public async Task A_revision_needs_a_reason_the_right_to_change_and_the_latest_table()
    {
        var admin = await shared.AdminAsync();
        var id = await TeaSequence.EvaluatedAsync(admin, instrument);
        var reviewer = await admin.AddPersonAsync(new Grant(Role.Reviewer, null));
        var stranger = await admin.AddPersonAsync(new Grant(Role.Analyst, await admin.AddSiteAsync()));
        var path = $"sequences/{id}/revisions";
        var change = new SequenceDraft
        {
            Name = "assam",
            After = 1,
            Reason = "Named by its lot",
        };

        (await admin.PostAsync(path, change with { Reason = null })).Refused(HttpStatusCode.UnprocessableEntity);
        (await reviewer.Api.PostAsync(path, change)).Refused(HttpStatusCode.Forbidden);
        (await stranger.Api.PostAsync(path, change)).Refused(HttpStatusCode.NotFound);
        (await stranger.Api.PostAsync("sequences/preview", DraftOf(new SequenceRow { File = "tea.csv" }))).Refused(
            HttpStatusCode.NotFound
        );
        Assert.Equal("assam", (await admin.PostAsync<SequenceReceipt>(path, change)).Sequence.Name);
        (await admin.PostAsync(path, change with { Name = "ceylon" })).Refused(HttpStatusCode.Conflict);

        Assert.Equal(25, (await ResultAsync(admin, id)).Injections[2].Result!.Amounts[0].Amount!.Value, 1e-9);
    }

    [Fact]
    public async Task Names_that_have_slipped_rows_out_of_order_and_assumed_units_are_told_before_saving()
    {
        var admin = await shared.AdminAsync();
        foreach (var lot in new[] { 1, 2 })
            await admin.SettledAsync(
                admin.SubmitAsync(
                    instrument,
                    $"{lot}.csv",
                    TeaSequence.Table(lot),
                    labels: new($"lot {lot}", AcquiredAt: new DateTimeOffset(2026, 3, 2, lot, 0, 0, TimeSpan.Zero))
                )
            );
        var method = Tea with { Quantitation = Tea.Quantitation with { Unit = "mg/l", ResultUnit = "mg/g" } };
        async Task<IReadOnlyList<string>> WarningsAsync(params SequenceRow[] rows) =>
            (
                await admin.PostAsync<SequencePreview>("sequences/preview", DraftOf(rows) with { Method = method })
            ).Warnings;
        SequenceRow first = new() { File = "1.csv", Sample = "lot 1" };
        SequenceRow second = new() { File = "2.csv", Sample = "Tea, lot 2" };

        Assert.Empty(await WarningsAsync(first, second));
        Assert.StartsWith(
            "Row 2 calls 2.csv lot 1, but that is the label of 1.csv",
            Assert.Single(await WarningsAsync(first, second with { Sample = "lot 1" }))
        );
        Assert.StartsWith("Row 2 (1.csv) was acquired before row 1", Assert.Single(await WarningsAsync(second, first)));
        Assert.EndsWith(
            "1.csv is 25 g in 0.1 l.",
            Assert.Single(await WarningsAsync(first with { Weight = 25, Volume = 0.1 }, second))
        );
    }

    private static async Task<SequenceResult> ResultAsync(ApiCaller api, string id)
    {
        await Until.ValueAsync(
            () => api.GetAsync<SequenceDetail>($"sequences/{id}?wait=true"),
            one => !one.Sequence.IsPending
        );
        return (await api.GetAsync<SequenceResultView>($"sequences/{id}/result")).Result;
    }

    private SequenceDraft DraftOf(params SequenceRow[] rows) =>
        new()
        {
            Name = "tea",
            Instrument = instrument,
            Method = Tea,
            Injections = [.. rows.Select(row => new DraftInjection(row))],
        };

    private async Task<RunSummary> StoreTeaAsync(ApiCaller api)
    {
        await api.SubmitAsync(instrument, "low.csv", TeaSequence.Table(10));
        await api.SubmitAsync(instrument, "high.csv", TeaSequence.Table(50));
        return await api.SubmitAsync(instrument, "tea.csv", TeaSequence.Table(25));
    }
}
