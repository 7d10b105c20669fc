using Retention.Contracts.Sequences;
using Retention.Science.Specifications;

namespace Retention.Gateway.Tests;

public sealed class SequenceResultTests(SharedServer server, SharedBrowser browser)
{
    [Fact]
    public async Task A_missed_control_turns_the_verdict_amber_everywhere_and_the_sample_is_in_doubt()
    {
        var running = await server.GetAsync();
        var admin = running.Admin;
        var day = await AssayDay.SubmitAsync(admin, admin);
        var request = day.Again(passes: true);
        SpecificationLimit limit = new()
        {
            Name = "caffeine",
            Measure = SpecifiedMeasure.Amount,
            Most = 30,
        };
        request = request with { Method = request.Method! with { Specification = new() { Limits = [limit] } } };
        await admin.PostAsync<SequenceSummary>("sequences", request);
        await day.SettledAsync(admin);
        await using var visitor = await browser.OpenAsync(admin);
        var row = visitor.Rows("Sequences").Filter(new() { HasText = day.MethodName });
        await visitor.GoAsync("/sequences");
        await Expect(row.Locator(".badge.good")).ToHaveTextAsync(["Suitable", "1 passes"]);

        var control = request.Injections[^1];
        var missed = control with { Row = control.Row with { Amount = 45 } };
        await admin.PostAsync<SequenceSummary>(
            "sequences",
            request with
            {
                Injections = [.. request.Injections.SkipLast(1), missed],
            }
        );
        await day.SettledAsync(admin);

        await visitor.GoAsync("/sequences");
        await Expect(row.Locator(".badge.warn:visible")).ToHaveTextAsync(["Suitable, with warnings", "1 undecided"]);
        await Expect(row.Locator(".badge.good")).ToHaveCountAsync(0);
        Assert.Contains(
            "suitable, with warnings",
            (await running.RunAsync("sequence", "list", "--instrument", day.MethodName)).Output
        );
        await visitor.GoAsync($"/sequences/{day.Id}?view=specification");
        await Expect(visitor.Page.Locator(".badge.warn").First).ToHaveTextAsync("Suitable, with warnings");
        await Expect(visitor.Rows("Specification").Last).ToContainTextAsync("A control that this amount depends on");
        var certificate = await PdfText.OfAsync(await visitor.DownloadAsync(visitor.Link("Certificate of assam")));
        Assert.Contains("IN DOUBT", certificate);
    }
}
