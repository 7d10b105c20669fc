using System.Net;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;

namespace Retention.Platform.Tests.Changes;

public sealed class SignatureTests(SharedServer server)
{
    [Fact]
    public async Task A_signature_needs_the_password_again_and_shows_name_time_and_meaning()
    {
        var (_, reviewer, run) = await StartAsync();

        (await reviewer.SignAsync(run, SignatureMeaning.Reviewed, "not the password")).Refused(
            HttpStatusCode.Forbidden
        );
        var signed = (await reviewer.SignAsync(run, SignatureMeaning.Reviewed)).As<SigningOutcome>().Run;

        var signature = Assert.Single(signed.Revisions[0].Signatures);
        Assert.Equal(
            (SignatureMeaning.Reviewed, $"Test {reviewer.Name}", reviewer.Name),
            (signature.Meaning, signature.Name, signature.Actor)
        );
        Assert.InRange(signature.At, run.Revisions[0].At, DateTimeOffset.UtcNow);
    }

    [Fact]
    public async Task The_command_line_shows_that_a_result_is_signed_and_that_its_run_is_void()
    {
        var (running, (_, reviewer, run)) = (await server.GetAsync(), await StartAsync());
        (await reviewer.SignAsync(run, SignatureMeaning.Reviewed)).As<SigningOutcome>();
        (await running.RunAsync("change", "void", run.Run.Id, "--reason", "Wrong vial", "--json")).Json();

        Assert.Matches(
            $"\nVOID: .*\nSigned as reviewed by Test {reviewer.Name} on ",
            (await running.RunAsync("show", run.Run.Id)).Output
        );
        var shown = (await running.RunAsync("show", run.Run.Id, "--json")).Json()["runs"]![0]!;
        Assert.Equal(("void", "reviewed"), ((string?)shown["status"], (string?)shown["signatures"]![0]!["meaning"]));
    }

    [Fact]
    public async Task A_signature_after_a_reset_of_the_password_shows_who_reset_it()
    {
        var (admin, reviewer, run) = await StartAsync();
        await reviewer.SignAsync(run, SignatureMeaning.Reviewed);
        await admin.PostAsync<AccountView>(
            $"accounts/{reviewer.Name}/password",
            new ResetPassword("a temporary phrase", "Forgotten.")
        );

        var signed = (
            await (await admin.TakeUpAsync(reviewer.Name, "a temporary phrase")).SignAsync(
                run,
                SignatureMeaning.Approved
            )
        )
            .As<SigningOutcome>()
            .Run;

        Assert.Equal(
            [null, "admin"],
            signed.Revisions[0].Signatures.Select(signature => signature.PasswordReset?.Actor)
        );
        Assert.Contains("password reset by admin", (await admin.HistoryAsync(run.Run.Id))[^1].Description);
    }

    [Fact]
    public async Task A_signature_is_bound_to_the_hash_of_the_result_that_was_seen()
    {
        var (_, reviewer, run) = await StartAsync();

        var reply = await reviewer.SignAsync(
            run with
            {
                Revisions = [run.Revisions[0] with { Result = new string('0', 64) }],
            },
            SignatureMeaning.Approved
        );

        reply.Refused(HttpStatusCode.Conflict);
    }

    [Fact]
    public async Task An_author_cannot_approve_their_own_work()
    {
        var (admin, _, run) = await StartAsync();
        var both = await admin.AddPersonAsync(new Grant(Role.Analyst, null), new Grant(Role.Reviewer, null));
        await both.Api.PostAsync<RunDetail>(
            $"runs/{run.Run.Id}/peak-name",
            new NamePeak(run.Run.Version, "By its spectrum.", 1.5, "octene")
        );

        var reply = await both.SignAsync(await admin.SettledAsync(run.Run.Id), SignatureMeaning.Approved);

        Assert.Contains("author", reply.Refused(HttpStatusCode.Forbidden));
    }

    [Fact]
    public async Task An_approved_revision_is_locked_and_stays_current_while_a_later_one_starts_unsigned()
    {
        var (admin, reviewer, run) = await StartAsync();
        var approved = (await reviewer.SignAsync(run, SignatureMeaning.Approved)).As<SigningOutcome>().Run;
        var path = $"runs/{run.Run.Id}";
        Assert.Contains(
            "locked",
            (await reviewer.SignAsync(approved, SignatureMeaning.Reviewed)).Refused(HttpStatusCode.Conflict)
        );
        (await admin.PostAsync($"{path}/void", new RunChange(approved.Run.Version, "Unwelcome."))).Refused(
            HttpStatusCode.Forbidden
        );

        await admin.PostAsync<RunDetail>(
            $"{path}/peak-name",
            new NamePeak(approved.Run.Version, "By its spectrum.", 1.5, "octene")
        );

        var later = await admin.SettledAsync(run.Run.Id);
        Assert.Equal((1, 2), (later.Run.Revision, later.Run.LatestRevision));
        Assert.Empty(later.Revisions[1].Signatures);
        Assert.Null((await admin.ResultAsync(run.Run.Id)).Peaks[0].Name);
        await reviewer.Api.PostAsync<RunDetail>(
            $"{path}/current-revision",
            new ChooseRevision(later.Run.Version, "The name is right.", 2)
        );
        Assert.Equal("octene", (await admin.ResultAsync(run.Run.Id)).Peaks[0].Name);
    }

    private async Task<(ApiCaller Admin, Person Reviewer, RunDetail Run)> StartAsync()
    {
        var admin = await server.AdminAsync();
        var run = await admin.SettledAsync(admin.SubmitAsync(SharedServer.Unique("gc"), "sample.csv", Traces.Sample()));
        return (admin, await admin.AddPersonAsync(new Grant(Role.Reviewer, null)), run);
    }
}
