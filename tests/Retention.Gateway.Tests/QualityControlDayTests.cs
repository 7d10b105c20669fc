using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Sequences;
using Retention.Formats.Delimited;
using Retention.Formats.Methods;
using Retention.Science.Methods;
using Retention.Science.Simulation;

namespace Retention.Gateway.Tests;

/// <summary>A simulated day of 20 injections of caffeine, from stored runs to a certificate.</summary>
public sealed class QualityControlDayTests(SharedServer server, SharedBrowser browser)
{
    private const double AreaPerAmount = 20;
    private const double Dilution = 2.5;
    private const int BadStandard = 10;
    private const int DisturbedSample = 14;

    private static readonly SimulatedDetector Detector = new() { Minutes = 3, Hertz = 5 };

    private static readonly Method Assay = MethodFile.Parse(
        """
        identification: {compounds: [{name: caffeine, timeMin: 1.5}]}
        quantitation: {unit: mg/l, decimals: 0, analytes: [{name: caffeine, levels: [10, 20, 40, 60, 80, 100]}]}
        suitability: {leastRSquared: 0.999}
        specification: {limits: [{name: caffeine, measure: amount, least: 74, most: 76}]}
        """
    );

    // The fourth standard holds 45 mg/l in place of 60. Samples are given as injected.
    private static readonly (string Sample, string Role, int? Level, double Amount)[] Day =
    [
        ("solvent", "blank", null, 0),
        .. Enumerable.Repeat<(string, string, int?, double)>(("check", "suitability", null, 40), 5),
        .. new double[] { 10, 20, 40, 45, 80, 100 }.Select(
            (amount, i) => ($"standard {i + 1}", "standard", (int?)i + 1, amount)
        ),
        ("control", "control", 3, 40),
        .. new double[] { 30, 30, 32, 32, 50, 50 }.Select(
            (amount, i) => ($"lot {i / 2 + 1}", "sample", (int?)null, amount)
        ),
        ("check", "suitability", null, 40),
    ];

    [Fact]
    public async Task An_analyst_takes_stored_runs_to_a_sequence_and_corrects_it_and_a_reviewer_approves_it()
    {
        var admin = await server.AdminAsync();
        var name = await StoreDayAsync(admin);
        var author = await admin.AddPersonAsync(new Grant(Role.Analyst, null));
        var second = await admin.AddPersonAsync(new Grant(Role.Reviewer, null));
        await using var analyst = await browser.OpenAsync(author.Api);

        await analyst.GoAsync($"/?instrument={name}");
        await analyst.Field("Choose all").CheckAsync();
        await analyst.PressAsync("Make a sequence");
        await Expect(analyst.Rows("Sequence table")).ToHaveCountAsync(Day.Length);
        await analyst.FillAsync(("Name", name));
        await analyst.ChooseAsync("Method", name);
        var cells = string.Concat(
            Day.Select(one => $"{one.Sample}\t{one.Role}\t{one.Level}\t\t{(one.Role == "sample" ? "2,5" : "")}\r\n")
        );
        await analyst.PasteAsync("Role, row 1", cells);
        await analyst.SeeAsync("Pasted into role, level, amount, dilution, weight");
        await analyst.RefusedAsync(() => analyst.PressAsync("Process"), "row 1: 'level' is 'blank'");
        await Expect(analyst.Field("Level, row 1")).ToHaveAttributeAsync("aria-invalid", "true");
        await analyst.CheckAccessAsync();
        await analyst.PressAsync("Undo");
        await analyst.PasteAsync("Sample, row 1", cells);
        await analyst.SeeAsync("Pasted into sample, role, level, amount, dilution, from row 1 (run-01.csv) to row 20");
        await analyst.PressAsync("Process");
        await analyst.SeeAsync("Not suitable");
        var id = new Uri(analyst.Page.Url).Segments[^1];

        await analyst.Rows("Injections").Nth(DisturbedSample - 1).GetByRole(AriaRole.Link).First.ClickAsync();
        await analyst.Link("Integrate by hand").ClickAsync();
        await analyst.Page.DrawnAsync();
        await analyst.PressAsync("Draw baseline");
        await analyst.Page.DragAlongTraceAsync(1.42, 1.6);
        await analyst.SeeAsync("1 change to save");
        await analyst.FillAsync(("Reason", "The baseline began in a dip"));
        await analyst.PressAsync("Save as a new revision");
        await analyst.Link("Its sequence").ClickAsync();
        await analyst.SeeAsync("Revision 2 of 2");

        await analyst.Link("Edit the table").ClickAsync();
        await analyst.FillAsync(($"Excluded because, row {BadStandard}", "Filled past the mark"));
        await analyst.PressAsync("Preview");
        await Expect(analyst.Page.Locator("#outcome")).ToContainTextAsync("Suitable");
        await Expect(analyst.Rows("Preview").Nth(DisturbedSample - 1).Locator("ins"))
            .ToHaveTextAsync(["Passes", "75 mg/l"]);
        await analyst.CheckAccessAsync();
        await analyst.FillAsync(("Reason", "One standard was made up wrongly"));
        await analyst.PressAsync("Save the revision");
        await analyst.SeeAsync("Revision 3 of 3");
        await Expect(analyst.Page.Locator("h1")).ToHaveTextAsync(name);

        await using var reviewer = await browser.OpenAsync(second.Api);
        await reviewer.GoAsync($"/review?view=unsigned&instrument={name}");
        await reviewer.Link(name).ClickAsync();
        await reviewer.PressAsync("Sign…");
        await reviewer.ChooseAsync("Meaning", "Approved");
        await reviewer.FillAsync(("Your password", Person.Password));
        await reviewer.PressAsync("Sign");
        await reviewer.SeeAsync("You signed revision 3 as approved.");
        await reviewer.GoAsync($"/sequences/{id}");
        await reviewer.SeeAsync("The baseline began in a dip");
        await reviewer.SeeAsync("Filled past the mark");
        await reviewer.Link("Specification").ClickAsync();
        var certificate = await PdfText.OfAsync(await reviewer.DownloadAsync(reviewer.Link("Certificate of lot 1")));
        Assert.All(
            ["lot 1 PASSES", "74 to 76 75", "began in a dip", "Filled past the mark", $"approved Test {second.Name}"],
            part => Assert.Contains(part, certificate)
        );

        var result = (await admin.GetAsync<SequenceResultView>($"sequences/{id}/result")).Result;
        Assert.All(Day.Zip(result.Injections).Where(pair => pair.First.Role == "sample"), pair =>
            Assert.Equal(Dilution * pair.First.Amount, pair.Second.Result!.Amounts[0].Amount!.Value, 0.4)
        );
    }

    private static async Task<string> StoreDayAsync(ApiCaller admin)
    {
        var name = SharedServer.Unique("day");
        await admin.PostAsync<ItemView>("methods", new SaveItem<Method>(name, Assay, 0, null));
        var runs = new List<RunSummary>();
        foreach (var (i, injection) in Day.Index())
        {
            List<SimulatedPeak> peaks = [new(0.6, 0.02, 100)];
            if (injection.Amount > 0)
                peaks.Add(new(1.5, 0.02, AreaPerAmount * injection.Amount));
            if (i + 1 == DisturbedSample)
                peaks.Add(new(1.36, 0.015, -40));
            runs.Add(
                await admin.SubmitAsync(name, $"run-{i + 1:00}.csv", TraceCsv.Write(Detector.Record(peaks, i), "mAU"))
            );
        }
        await Task.WhenAll(runs.Select(run => admin.SettledAsync(run.Id)));
        return name;
    }
}
