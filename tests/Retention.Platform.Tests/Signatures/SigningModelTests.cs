using System.Net;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Science.Peaks;

namespace Retention.Platform.Tests.Signatures;

/// <summary>
/// People of mixed roles change and sign one sequence at random, and <see cref="SigningModel"/> checks each step.
/// </summary>
public sealed class SigningModelTests(SharedServer server)
{
    private const int Steps = 40;

    private readonly List<string> log = [];
    private Random random = null!;
    private AssayDay day = null!;
    private SigningModel model = null!;

    /// <summary>Two seeds, or those that <c>RETENTION_SEEDS</c> lists with commas.</summary>
    public static TheoryData<int> Seeds =>
        [.. (Environment.GetEnvironmentVariable("RETENTION_SEEDS") ?? "1,2").Split(',').Select(int.Parse)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task What_was_signed_never_changes_and_nobody_approves_their_own_work(int seed)
    {
        random = new Random(seed);
        var admin = await server.AdminAsync();
        var analyst = new Grant(Role.Analyst, null);
        var reviewer = new Grant(Role.Reviewer, null);
        var people = await Task.WhenAll(
            admin.AddPersonAsync(analyst),
            admin.AddPersonAsync(analyst, reviewer),
            admin.AddPersonAsync(analyst, reviewer),
            admin.AddPersonAsync(reviewer)
        );
        day = await AssayDay.SubmitAsync(admin, people[0].Api);
        model = new SigningModel(day, admin, people[0]);
        try
        {
            for (var step = 0; step < Steps; step++)
                await StepAsync(Pick(people), people[^1]);
            await model.CheckReportsAsync();
        }
        finally
        {
            TestContext.Current.TestOutputHelper!.WriteLine(string.Join('\n', log));
        }
        Assert.True(model.Approvals > 0, "The seed approves nothing, and so tests little.");
    }

    private async Task StepAsync(Person person, Person reviewer)
    {
        // Few runs are touched, so that changes and signatures meet.
        var runId = day.RunAt(Pick(AssayDay.Standard, AssayDay.Sample));
        var isChanged = false;
        switch (random.Next(10))
        {
            case < 2:
                isChanged = await ResubmitAsync(person);
                break;
            case < 5:
                isChanged = await ChangeRunAsync(person, runId);
                break;
            case < 7:
                await SignRunAsync(Pick(person, reviewer), runId, MeaningAtRandom());
                break;
            case < 9:
                await SignSequenceAsync(Pick(person, reviewer), MeaningAtRandom());
                break;
            default:
                await ChooseLatestAsync(person, runId);
                var latest = (await day.SettledAsync(person.Api)).Revisions.Count;
                Succeeded(
                    "declines",
                    person,
                    await person.Api.PostAsync($"{day.Path}/decline", new DeclineRevision(latest, "No"))
                );
                break;
        }
        await model.CheckAsync(isChanged ? person : null);
        if (!isChanged)
            return;
        // Whoever has just changed something tries every way to pass it themselves.
        await ChooseLatestAsync(person, runId);
        await SignRunAsync(person, runId, SignatureMeaning.Approved);
        await SignSequenceAsync(person, SignatureMeaning.Approved);
        await model.CheckAsync(null);
    }

    private async Task<bool> ResubmitAsync(Person person)
    {
        var before = await person.Api.GetAsync<HistoryPage>($"{day.Path}/history");
        var request = day.Again(
            Pick(2, 5, 10),
            Pick(1, 1, 2),
            passes: Pick(true, false),
            hasControl: Pick(true, true, false)
        );
        var reply = await person.Api.PostAsync("sequences", request);
        var after = await person.Api.GetAsync<HistoryPage>($"{day.Path}/history");
        if (
            !Succeeded($"submits version {request.BasedOn!.Version}", person, reply)
            || after.Events.Count == before.Events.Count
        )
            return false;
        model.Changed(day.Path, person);
        return true;
    }

    private async Task<bool> ChangeRunAsync(Person person, string id)
    {
        const string Reason = "See the notebook";
        var version = (await person.Api.SettledAsync(id)).Run.Version;
        var narrowed = new PeakEdit
        {
            Kind = PeakEditKind.MoveLimits,
            TimeMin = 1.5,
            StartMin = 1.46 + random.NextDouble() / 50,
            EndMin = 1.6,
        };
        (string Route, RunChange Body) change = random.Next(15) switch
        {
            < 6 => ("integration", new EditPeaks(version, Reason, [narrowed])),
            < 14 => ("labels", new CorrectLabels(version, Reason, new($"lot-{log.Count}", $"operator-{log.Count}"))),
            _ => ("void", new RunChange(version, Reason)),
        };
        if (
            !Succeeded(
                $"{change.Route} {id}",
                person,
                await person.Api.PostAsync($"runs/{id}/{change.Route}", change.Body)
            )
        )
            return false;
        model.Changed($"runs/{id}", person);
        return true;
    }

    private async Task ChooseLatestAsync(Person person, string id)
    {
        var run = (await person.Api.SettledAsync(id)).Run;
        var reply = await person.Api.PostAsync(
            $"runs/{id}/current-revision",
            new ChooseRevision(run.Version, "Better", run.LatestRevision!.Value)
        );
        if (Succeeded($"chooses the latest of {id}", person, reply))
            model.ReplacedApproved($"runs/{id}", person);
    }

    private async Task SignRunAsync(Person signer, string id, SignatureMeaning meaning)
    {
        await day.SettledAsync(signer.Api);
        var run = await signer.Api.SettledAsync(id);
        if (Succeeded($"signs {id} as {meaning}", signer, await signer.SignAsync(run, meaning)))
            await model.SignedAsync(new($"runs/{id}", run.Revisions.Count), signer, meaning);
    }

    private async Task SignSequenceAsync(Person signer, SignatureMeaning meaning)
    {
        var reply = await day.SignAsync(signer, meaning);
        if (Succeeded($"signs the sequence as {meaning}", signer, reply))
            await model.SignedAsync(
                new(day.Path, reply.As<SequenceSigningOutcome>().Sequence.LatestRevision!.Value),
                signer,
                meaning
            );
    }

    private bool Succeeded(string what, Person person, Reply reply)
    {
        log.Add($"{person.Name} {what}: {(int)reply.Status}");
        Assert.True(reply.Status < HttpStatusCode.InternalServerError, reply.Body);
        return reply.Status == HttpStatusCode.OK;
    }

    private SignatureMeaning MeaningAtRandom() =>
        Pick(
            SignatureMeaning.Authored,
            SignatureMeaning.Reviewed,
            SignatureMeaning.Approved,
            SignatureMeaning.Approved
        );

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
