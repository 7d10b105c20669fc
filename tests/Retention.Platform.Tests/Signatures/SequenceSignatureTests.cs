using System.Net;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Science.Peaks;

namespace Retention.Platform.Tests.Signatures;

public sealed class SequenceSignatureTests(SharedServer shared)
{
    private static readonly Grant Analyst = new(Role.Analyst, null);
    private static readonly Grant Reviewer = new(Role.Reviewer, null);

    [Fact]
    public async Task An_approved_sequence_keeps_its_amounts_and_verdict_until_a_later_revision_is_approved()
    {
        var server = await shared.GetAsync();
        var admin = server.Admin;
        var reviewer = await admin.AddPersonAsync(Reviewer);
        var day = await AssayDay.SubmitAsync(admin, admin);
        var signing = server.Command(
            ["sequence", "sign", day.Id, "--revision", "1", "--as", "approved"],
            reviewer.Api.Token
        );
        Assert.Equal(0, (await Executable.RunAsync(signing, $"{Person.Password}\n")).ExitCode);

        await admin.PostAsync<SequenceSummary>("sequences", day.Again(dilution: 10, passes: true, hasControl: false));

        var held = await day.SettledAsync(admin);
        Assert.Equal(
            (1, 2, 6, false),
            (held.Revision, held.Sequence.LatestRevision, held.Injections.Count, held.Sequence.IsSuitable)
        );
        Assert.Contains(held.Injections[AssayDay.Sample].Run.Flags, flag => flag.Name == "suitability-failed");
        var shown = System.Text.Json.Nodes.JsonNode.Parse(
            (await server.RunAsync("sequence", "show", day.Id, "--json")).Output
        )!;
        Assert.Equal("approved", (string?)shown["signatures"]![0]!["meaning"]);
        Assert.Equal(25, (double)shown["runs"]![AssayDay.Sample]!["amounts"]![0]!["amount"]!, 0.5);
        var report = await admin.PdfTextAsync($"{day.Path}/result.pdf");
        Assert.All(["Later: Revision 2", "not suitable", $"approved Test {reviewer.Name}"], part =>
            Assert.Contains(part, report)
        );
        var later = await admin.PdfTextAsync($"{day.Path}/result.pdf?revision=2");
        Assert.All(
            [
                "These figures are not signed.",
                "Took control.csv (control) out of the table (by admin: See the notebook)",
            ],
            part => Assert.Contains(part, later)
        );
        Assert.Contains(
            ",not signed,",
            (await admin.SendAsync(HttpMethod.Get, $"{day.Path}/result.csv?revision=2")).Body
        );

        Assert.Equal(
            2,
            (await day.SignAsync(reviewer, SignatureMeaning.Approved)).As<SequenceSigningOutcome>().Sequence.Revision
        );
        var result = (await admin.GetAsync<SequenceResultView>($"{day.Path}/result")).Result;
        Assert.Equal(250, result.Injections[AssayDay.Sample].Result!.Amounts[0].Amount!.Value, 5.0);
        Assert.DoesNotContain((await admin.SettledAsync(day.RunAt(AssayDay.Sample))).Run.Flags, flag =>
            flag.Name == "suitability-failed"
        );
    }

    [Fact]
    public async Task A_report_says_that_the_signatures_of_single_runs_do_not_cover_its_amounts()
    {
        var admin = await shared.AdminAsync();
        var reviewer = await admin.AddPersonAsync(Reviewer);
        var day = await AssayDay.SubmitAsync(admin, admin);
        (
            await reviewer.SignAsync(await admin.SettledAsync(day.RunAt(AssayDay.Sample)), SignatureMeaning.Approved)
        ).As<SigningOutcome>();

        var report = await admin.PdfTextAsync($"{day.Path}/result.pdf");

        Assert.All(
            ["These figures are not signed.", "amounts, lines and verdicts of this report were not part of them"],
            part => Assert.Contains(part, report)
        );
    }

    [Fact]
    public async Task Another_method_processes_the_runs_again_and_is_not_named_while_an_approved_run_keeps_the_old()
    {
        var admin = await shared.AdminAsync();
        var reviewer = await admin.AddPersonAsync(Reviewer);
        var day = await AssayDay.SubmitAsync(admin, admin);
        var sample = day.RunAt(AssayDay.Sample);
        var standard = await admin.SettledAsync(day.RunAt(AssayDay.Standard));
        var edit = new PeakEdit
        {
            Kind = PeakEditKind.MoveLimits,
            TimeMin = 1.5,
            StartMin = 1.4,
            EndMin = 1.6,
        };
        await admin.PostAsync<RunDetail>(
            $"runs/{standard.Run.Id}/integration",
            new EditPeaks(standard.Run.Version, "A tail", [edit])
        );
        (await reviewer.SignAsync(await admin.SettledAsync(sample), SignatureMeaning.Approved)).As<SigningOutcome>();

        await admin.PostAsync<SequenceSummary>("sequences", day.Again(version: 2));

        var mixed = await day.SettledAsync(admin);
        Assert.Null(mixed.BasedOn);
        Assert.Equal([1, 1, 1, 1, 2, 1], mixed.Injections.Select(one => one.Run.Peaks!.Value));
        Assert.Equal(
            [(SequenceNote.ManualChange, 4), (SequenceNote.OtherSettings, 5)],
            mixed.Notes.Select(note => (note.Kind, note.Injections.Single()))
        );
        Assert.Equal(("admin", "A tail"), (mixed.Notes[0].Actor, mixed.Notes[0].Reason));
        (await reviewer.SignAsync(await admin.SettledAsync(sample), SignatureMeaning.Approved)).As<SigningOutcome>();
        Assert.Equal(2, (await day.SettledAsync(admin)).BasedOn!.Version);
    }

    [Fact]
    public async Task Whoever_submitted_the_ladder_cannot_approve_its_samples()
    {
        var admin = await shared.AdminAsync();
        var both = await admin.AddPersonAsync(Analyst, Reviewer);
        var instrument = SharedServer.Unique("gc");
        var sample = await admin.SettledAsync(admin.SubmitAsync(instrument, "oil.csv", Traces.Sample()));
        await both.Api.SubmitAsync(instrument, "alkanes.csv", Traces.Ladder(), Traces.LadderRecipe);

        var reply = await both.SignAsync(
            await admin.SettledAsync(sample.Run.Id, revisions: 2),
            SignatureMeaning.Approved
        );

        Assert.Contains("author", reply.Refused(HttpStatusCode.Forbidden));
    }

    [Fact]
    public async Task Of_simultaneous_tables_that_share_a_run_only_one_becomes_a_sequence()
    {
        var admin = await shared.AdminAsync();
        for (var race = 0; race < 5; race++)
        {
            var instrument = SharedServer.Unique("gc");
            var whole = await TeaSequence.SubmitAsync(admin, instrument);
            DeclareSequence Without(int row) =>
                whole with
                {
                    Injections = [.. whole.Injections.Where((_, i) => i != row)],
                };

            var replies = await Task.WhenAll(
                new[] { whole, Without(0), Without(1) }.Select(table => admin.PostAsync("sequences", table))
            );

            Assert.Equal(
                [HttpStatusCode.OK, HttpStatusCode.Conflict, HttpStatusCode.Conflict],
                replies.Select(reply => reply.Status).Order()
            );
            Assert.Single((await admin.GetAsync<SequencePage>($"sequences?instrument={instrument}")).Sequences);
        }
    }

    [Fact]
    public async Task A_run_is_voided_as_it_was_received_and_its_table_says_so()
    {
        var admin = await shared.AdminAsync();
        var instrument = SharedServer.Unique("gc");
        var done = (await admin.SettledAsync(admin.SubmitAsync(instrument, "done.csv", Traces.Sample(2)))).Run;
        var received = await admin.SubmitAsync(instrument, "oil.csv", Traces.Sample());

        foreach (var run in new[] { received, done })
            await admin.PostAsync<RunDetail>($"runs/{run.Id}/void", new RunChange(run.Version, "Wrong vial"));

        Assert.Equal(RunStatus.Void, (await admin.SettledAsync(received.Id)).Run.Status);
        Assert.Contains("void; not signed", (await admin.SendAsync(HttpMethod.Get, $"runs/{done.Id}/result.csv")).Body);
    }
}
