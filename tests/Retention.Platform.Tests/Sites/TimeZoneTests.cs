using System.Globalization;
using System.Net;
using System.Text;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Audit;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;

namespace Retention.Platform.Tests.Sites;

/// <summary>In 2025 the clocks were put back on 26 October at 01:00 UTC in Zurich, and a week later in New York.</summary>
public sealed class TimeZoneTests(SharedServer shared)
{
    [Fact]
    public async Task Ladders_and_samples_from_three_zones_stand_in_their_true_order_across_a_change_of_the_clocks()
    {
        var server = await shared.GetAsync();
        var admin = server.Admin;
        var basel = await InstrumentAsync(admin, "Europe/Zurich");
        var boston = await InstrumentAsync(admin, "America/New_York");
        var osaka = await InstrumentAsync(admin, "Asia/Tokyo");
        var mark = SharedServer.Unique("zoned");
        // In their true order. Each site's files mix local clocks with instants, as Shimadzu's two forms do.
        (string Instrument, bool IsLadder, string Stated, string Utc, int? Ladder)[] runs =
        [
            (osaka, true, "2025-10-25 20:00Z", "25 20:00", null),
            (basel, true, "26.10.2025 00:10", "25 22:10", null),
            (osaka, false, "2025/10/26 07:30", "25 22:30", 0),
            (boston, true, "10/25/2025 6:45 PM", "25 22:45", null),
            (basel, false, "26.10.2025 01:30", "25 23:30", 1),
            (basel, true, "2025-10-26 00:00Z", "26 00:00", null),
            (osaka, true, "2025-10-26 01:00Z", "26 01:00", null),
            (boston, true, "2025-10-26 01:15Z", "26 01:15", null),
            (basel, true, "2025-10-26 01:50Z", "26 01:50", null),
            (basel, false, "26.10.2025 03:10", "26 02:10", 8),
            (boston, false, "10/25/2025 11:00 PM", "26 03:00", 7),
        ];

        var ids = new string[runs.Length];
        foreach (var (i, run) in runs.Index().OrderBy(one => !one.Item.IsLadder))
            ids[i] = (await SendAsync(admin, run.Instrument, $"{mark}-{i}", run.Stated, run.IsLadder, seed: i)).Run.Id;

        var listed = (await admin.GetAsync<RunPage>($"runs?search={mark}")).Runs.Reverse().ToList();
        Assert.Equal(ids, listed.Select(run => run.Id));
        Assert.Equal(runs.Select(run => run.Utc), listed.Select(run => $"{run.AcquiredAt.UtcDateTime:dd HH:mm}"));
        Assert.Empty(listed.SelectMany(run => run.Flags));
        foreach (var (i, run) in runs.Index().Where(one => !one.Item.IsLadder))
            Assert.Equal(ids[run.Ladder!.Value], (await admin.SettledAsync(ids[i])).Revisions[^1].Calibration!.RunId);

        var table = (await server.RunAsync("runs", "--search", mark)).Output;
        Assert.All(["26 01:30:00 UTC+02:00", "26 03:10:00 UTC+01:00", "25 23:00:00 UTC-04:00"], time =>
            Assert.Contains(time, table)
        );
        Assert.Contains(
            "2025-10-26 07:30:00 UTC+09:00 (Asia/Tokyo)",
            await admin.PdfTextAsync($"runs/{ids[2]}/result.pdf")
        );
    }

    [Fact]
    public async Task An_hour_that_came_twice_and_an_ambiguous_date_are_flagged_until_someone_says_which()
    {
        var server = await shared.GetAsync();
        var admin = server.Admin;
        var gc = await InstrumentAsync(admin, "Europe/Zurich");
        var early = await SendAsync(admin, gc, "early", "25.10.2025 22:00", isLadder: true, seed: 1);
        var between = await SendAsync(admin, gc, "between", "2025-10-26 01:00Z", isLadder: true, seed: 2);
        var twice = await SendAsync(admin, gc, "twice", "26.10.2025 02:30", isLadder: false, seed: 3);
        var undated = await SendAsync(admin, gc, "undated", "03/04/2025 10:00", isLadder: false, seed: 4);
        string[] Correction(string time) =>
            ["change", "labels", twice.Run.Id, "--acquired-at", time, "--reason", "Log book"];

        Assert.Equal(early.Run.Id, twice.Revisions[^1].Calibration!.RunId);
        Assert.Equal(RunFlags.TimeInDoubt, Assert.Single(twice.Run.Flags).Name);
        Assert.Contains("showed its time twice", await admin.PdfTextAsync($"runs/{twice.Run.Id}/result.pdf"));
        Assert.Contains(
            "'03/04/2025 10:00'",
            undated.Run.Flags.Single(flag => flag.Name == RunFlags.TimeInDoubt).Explanation
        );
        Assert.Contains(
            "+02:00 before the change, or +01:00 after",
            (await server.RunAsync(Correction("2025-10-26T02:30"))).Error
        );

        Assert.Equal(0, (await server.RunAsync(Correction("2025-10-26T02:30+01:00"))).ExitCode);

        var corrected = await admin.SettledAsync(twice.Run.Id, revisions: 2);
        Assert.Equal(between.Run.Id, corrected.Revisions[^1].Calibration!.RunId);
        Assert.Empty(corrected.Run.Flags);
    }

    [Fact]
    public async Task A_stored_run_keeps_its_time_and_a_ladder_that_hangs_on_it_is_flagged_until_it_is_corrected()
    {
        var server = await shared.GetAsync();
        var admin = server.Admin;
        var gc = await InstrumentAsync(admin, null);
        var old = await SendAsync(admin, gc, "old", "2025-06-01 09:00", isLadder: true, seed: 1);
        var sample = await SendAsync(admin, gc, "sample", "2025-06-02 15:00", isLadder: false, seed: 2);
        await admin.PostAsync<SiteView>($"sites/{gc}/time-zone", new SetTimeZone("America/New_York"));

        // It was run two hours before the sample, and at 17:00 UTC seems to come two hours after it.
        var late = await SendAsync(admin, gc, "late", "2025-06-02 13:00", isLadder: true, seed: 3);

        var flagged = await admin.SettledAsync(sample.Run.Id, revisions: 2);
        Assert.Equal((15, null), (flagged.Run.AcquiredAt.Hour, flagged.Run.TimeZone));
        Assert.Equal(old.Run.Id, flagged.Revisions[^1].Calibration!.RunId);
        Assert.Equal(RunFlags.LadderInDoubt, Assert.Single(flagged.Run.Flags).Name);

        (
            await server.RunAsync(
                "change",
                "labels",
                sample.Run.Id,
                "--acquired-at",
                "2025-06-02T15:00",
                "--reason",
                "Local",
                "--json"
            )
        ).Json();

        var corrected = await admin.SettledAsync(sample.Run.Id, revisions: 3);
        Assert.Equal((19, "America/New_York"), (corrected.Run.AcquiredAt.Hour, corrected.Run.TimeZone));
        Assert.Equal(late.Run.Id, corrected.Revisions[^1].Calibration!.RunId);
        Assert.Empty(corrected.Run.Flags);

        await admin.PostAsync<SiteView>($"sites/{gc}/time-zone", new SetTimeZone("Asia/Tokyo", "Moved"));
        var proof = await admin.PostAsync<Contracts.Audit.Verification>(
            "audit/verification",
            new VerifyRequest(gc, Replay: true)
        );
        Assert.Empty(proof.Findings);
        Assert.Equal(5, proof.Replayed);
    }

    [Fact]
    public async Task A_typed_time_is_on_the_sites_clock_unless_it_has_an_offset()
    {
        var server = await shared.GetAsync();
        var gc = await InstrumentAsync(server.Admin, "Asia/Tokyo");
        using var folder = new TempFolder();
        var table = folder.Write("day.csv", "file,role,acquired\n1.csv,sample,2025-03-01 11:00\n");
        folder.Write("1.csv", Traces.Sample(1));

        (await server.RunAsync("sequence", "submit", table, "--instrument", gc, "--json")).Json();
        foreach (var (seed, time) in new[] { (2, "2025-03-01T12:00"), (3, "2025-03-01T04:00Z") })
        {
            var file = folder.Write($"{seed}.csv", Traces.Sample(seed));
            (await server.RunAsync("submit", file, "--instrument", gc, "--acquired-at", time, "--json")).Json();
        }
        var column = await server.RunAsync("instrument", "column", gc, "DB-5", "--at", "2025-03-01T10:00");

        var runs = (await server.Admin.GetAsync<RunPage>($"runs?instrument={gc}")).Runs;
        Assert.Equal([4, 3, 2], runs.Select(run => run.AcquiredAt.UtcDateTime.Hour));
        Assert.Contains("since 2025-03-01 10:00:00 UTC+09:00", column.Output);
    }

    [Fact]
    public async Task A_certificate_never_calls_a_clock_time_UTC()
    {
        var server = await shared.GetAsync();
        var gc = await InstrumentAsync(server.Admin, "Asia/Tokyo");
        using var folder = new TempFolder();
        folder.Write("tea.csv", "name,time_min,area\ncaffeine,4.2,300\n");
        var table = folder.Write("day.csv", "file,role,acquired\ntea.csv,sample,2025-03-01 11:00\n");
        var method = folder.Write(
            "method.yaml",
            """
            quantitation: {analytes: [{name: caffeine, responseFactor: 10}]}
            specification: {limits: [{name: caffeine, measure: amount, most: 40}]}
            """
        );
        var (local, stored) = (folder.PathOf("local.pdf"), folder.PathOf("stored.pdf"));

        await server.RunAsync("analyze", "--sequence", table, "--method", method, "--certificates", local);
        await server.RunAsync("sequence", "submit", table, "--method", method, "--instrument", gc, "--wait");
        var sequence = Assert.Single(
            (await server.Admin.GetAsync<SequencePage>($"sequences?instrument={gc}")).Sequences
        );
        await server.RunAsync("report", sequence.Id, "--of", "certificates", "--out", stored);

        Assert.Contains("2025-03-01 11:00:00 (local time)", await PdfText.OfAsync(File.ReadAllBytes(local)));
        Assert.Contains("2025-03-01 11:00:00 UTC+09:00", await PdfText.OfAsync(File.ReadAllBytes(stored)));
    }

    [Theory]
    [InlineData("watch", "month-first", "03/04/2025", "2025-03-04 16:00", false)]
    [InlineData("import", "month-first", "03/04/2025", "2025-03-04 16:00", false)]
    [InlineData("submit", "day-first", "03/04/2025", "2025-04-03 15:00", false)]
    [InlineData("watch", null, "03/04/2025", "2025-03-20 12:00", true)]
    [InlineData("import", null, "03/04/2025", "2025-03-20 12:00", true)]
    // The 3rd of April is after the file was written.
    [InlineData("watch", "day-first", "03/04/2025", "2025-03-20 12:00", true)]
    [InlineData("watch", "day-first", "03/14/2025", "2025-03-14 15:00", false)]
    public async Task An_ambiguous_date_is_read_in_the_given_order_or_else_flagged(
        string verb,
        string? order,
        string date,
        string utc,
        bool isFlagged
    )
    {
        var server = await shared.GetAsync();
        var gc = await InstrumentAsync(server.Admin, "America/Chicago");
        using var folder = new TempFolder();
        var file = folder.Write("data/a.arw", Export("a", $"{date} 10:00", isLadder: false, seed: 1));
        File.SetLastWriteTimeUtc(file, new DateTime(2025, 3, 20, 12, 0, 0, DateTimeKind.Utc));
        string[] call = verb switch
        {
            "watch" => [verb, folder.PathOf("data"), "--once", "--settle", "0.1", "--spool", folder.PathOf("spool")],
            "import" => [verb, folder.PathOf("data"), "--file-times"],
            _ => [verb, file],
        };
        string[] ordered = order is null ? [] : ["--date-order", order];

        var outcome = await server.RunAsync([.. call, "--instrument", gc, .. ordered]);

        Assert.True(outcome.ExitCode == 0, outcome.Error);
        var listed = Assert.Single((await server.Admin.GetAsync<RunPage>($"runs?instrument={gc}")).Runs);
        var run = (await server.Admin.SettledAsync(listed.Id)).Run;
        Assert.Equal(utc, $"{run.AcquiredAt.UtcDateTime:yyyy-MM-dd HH:mm}");
        Assert.Equal(isFlagged, run.Flags.Any(flag => flag.Name == RunFlags.TimeInDoubt));
    }

    [Fact]
    public async Task A_ladder_with_an_ambiguous_date_raises_an_alert_until_its_samples_have_the_right_one()
    {
        var server = await shared.GetAsync();
        var admin = server.Admin;
        var gc = await InstrumentAsync(admin, "America/Chicago");
        await SendAsync(admin, gc, "old", "02/20/2025 9:00 AM", isLadder: true, seed: 1);
        var ladder = await SendAsync(admin, gc, "new", "03/12/2025 9:00 AM", isLadder: true, seed: 2);
        var sample = await SendAsync(admin, gc, "sample", "03/13/2025 9:00 AM", isLadder: false, seed: 3);
        Task AlertAsync(bool isCleared) =>
            Until.ValueAsync(
                () => admin.GetAsync<InstrumentDetail>($"instruments/{gc}"),
                detail =>
                    detail.Alerts.Any(alert =>
                        (alert.Category, alert.RunId, alert.ClearedAt is not null)
                        == (Alert.LadderTime, ladder.Run.Id, isCleared)
                    )
            );
        await AlertAsync(isCleared: false);

        await server.RunAsync(
            "change",
            "labels",
            ladder.Run.Id,
            "--acquired-at",
            "2025-03-12T09:00",
            "--reason",
            "Log"
        );

        var revised = await admin.SettledAsync(sample.Run.Id, revisions: 2);
        Assert.Equal(ladder.Run.Id, revised.Revisions[^1].Calibration!.RunId);
        await AlertAsync(isCleared: true);
    }

    [Fact]
    public async Task The_agent_warns_of_a_site_in_another_zone_than_its_computer_and_of_a_table_that_it_cannot_find()
    {
        var server = await shared.GetAsync();
        var gc = await InstrumentAsync(server.Admin, "Pacific/Kiritimati");
        using var folder = new TempFolder();
        folder.Write("data/a.csv", Traces.Sample());
        var settings = folder.Write(
            "agent.yaml",
            $"folders:\n- {{folder: data, instrument: {gc}, settle: 0.1, spool: spool, sequence: dya.csv}}"
        );

        var check = await server.RunAsync("agent", "check", settings);
        var sent = await server.RunAsync("agent", "run", settings, "--once");

        Assert.All([check, sent], one => Assert.Contains("site is in Pacific/Kiritimati, UTC+14:00", one.Error));
        Assert.Contains("there is no sequence table 'dya.csv'", sent.Error);
    }

    [Fact]
    public async Task Only_a_sites_administrator_sets_its_zone_and_replacing_it_needs_a_reason()
    {
        var admin = await shared.AdminAsync();
        var site = await admin.AddSiteAsync();
        var other = await admin.AddSiteAsync();
        var local = (await admin.AddPersonAsync(new Grant(Role.Administrator, site))).Api;
        var path = $"sites/{site}/time-zone";

        (await local.PostAsync($"sites/{other}/time-zone", new SetTimeZone("Asia/Tokyo"))).Refused(
            HttpStatusCode.NotFound
        );
        (await local.PostAsync(path, new SetTimeZone("JST"))).Refused(HttpStatusCode.UnprocessableEntity);
        Assert.Equal("Asia/Tokyo", (await local.PostAsync<SiteView>(path, new SetTimeZone("asia/tokyo"))).TimeZone);
        (await local.PostAsync(path, new SetTimeZone("Asia/Seoul"))).Refused(HttpStatusCode.UnprocessableEntity);
        Assert.Equal(
            "Asia/Seoul",
            (await local.PostAsync<SiteView>(path, new SetTimeZone("Asia/Seoul", "Moved"))).TimeZone
        );
        (await admin.PostAsync("sites", new AddSite(site, "Asia/Tokyo"))).Refused(HttpStatusCode.Conflict);
    }

    private static async Task<string> InstrumentAsync(ApiCaller admin, string? zone)
    {
        var name = SharedServer.Unique("zone");
        await admin.PostAsync<AddSite>("sites", new AddSite(name, zone));
        await admin.PostAsync<RegisterInstrument>("instruments", new RegisterInstrument(name, name));
        return name;
    }

    private static Task<RunDetail> SendAsync(
        ApiCaller admin,
        string instrument,
        string name,
        string stated,
        bool isLadder,
        int seed
    )
    {
        var recipe = isLadder ? Traces.LadderRecipe : null;
        var export = Export(name, stated, isLadder, seed);
        return admin.SettledAsync(admin.SubmitAsync(instrument, $"{name}.arw", export, recipe));
    }

    // A simulated trace as a Waters export, which states its time.
    private static byte[] Export(string name, string stated, bool isLadder, int seed)
    {
        var points = Encoding.UTF8.GetString(isLadder ? Traces.Ladder(seed) : Traces.Sample(seed)).Split('\n').Skip(1);
        var export = string.Create(
            CultureInfo.InvariantCulture,
            $"\"SampleName\"\t\"Date Acquired\"\n\"{name}\"\t\"{stated}\"\n{string.Join('\n', points).Replace(',', '\t')}"
        );
        return Encoding.UTF8.GetBytes(export);
    }
}
