using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;

namespace Retention.Platform.Tests.Signatures;

/// <summary>
/// What must hold of one sequence and its runs, kept from the requests that succeeded and nothing else.
/// </summary>
internal sealed class SigningModel(AssayDay day, ApiCaller reader, Person submitter)
{
    private readonly HashSet<(string Path, string Person)> authors = [];
    private readonly Dictionary<SignedView, (string Data, string Report)> signed = [];
    private readonly Dictionary<string, int> approved = [];
    private int revisionsSeen = 1;

    public int Approvals { get; private set; }

    /// <summary>A change to a run makes its author an author of the sequence too.</summary>
    public void Changed(string path, Person person)
    {
        authors.Add((path, person.Name));
        authors.Add((day.Path, person.Name));
    }

    public async Task SignedAsync(SignedView view, Person signer, SignatureMeaning meaning)
    {
        if (meaning == SignatureMeaning.Authored)
            Changed(view.Path, signer);
        else
            AssertIndependent(view.Path, signer);
        if (meaning == SignatureMeaning.Approved)
        {
            approved[view.Path] = view.Revision;
            Approvals++;
        }
        if (!signed.ContainsKey(view))
            signed[view] = (await view.DataAsync(reader), await view.ReportAsync(reader));
    }

    public void ReplacedApproved(string path, Person reviewer)
    {
        AssertIndependent(path, reviewer);
        approved.Remove(path);
    }

    /// <param name="changer">Who has just changed something; null after a signature or a decision.</param>
    public async Task CheckAsync(Person? changer)
    {
        var detail = await day.SettledAsync(reader);
        foreach (var (path, revision) in approved)
        {
            var current =
                path == day.Path
                    ? detail.Sequence.Revision
                    : (await reader.SettledAsync(path["runs/".Length..])).Run.Revision;
            Assert.True(current == revision, $"The approved revision {revision} of {path} gave way to {current}.");
        }
        foreach (var (view, then) in signed)
            Assert.True(then.Data == await view.DataAsync(reader), $"The data of the signed {view} changed.");
        if (detail.Revisions.Count == revisionsSeen)
            return;
        revisionsSeen = detail.Revisions.Count;
        await CheckMethodAsync();
        var history = await reader.GetAsync<Contracts.Api.HistoryPage>($"{day.Path}/history");
        var told = history.Events.Last(line => line.Type == "sequence-evaluated").Description;
        Assert.True(changer is null || told.Contains(changer.Name), $"The history does not name the person: {told}");
    }

    public async Task CheckReportsAsync()
    {
        foreach (var (view, then) in signed)
            Assert.Equal(then.Report, await view.ReportAsync(reader));
    }

    private void AssertIndependent(string path, Person person) =>
        Assert.False(
            person == submitter || authors.Contains((path, person.Name)),
            $"{person.Name} passed their own work on {path}."
        );

    private async Task CheckMethodAsync()
    {
        var latest = await reader.GetAsync<SequenceDetail>($"{day.Path}?revision={revisionsSeen}");
        if (latest.BasedOn is not { } named)
            return;
        foreach (var injection in latest.Injections.Where(one => one.Revision is not null))
        {
            var used = (await reader.SettledAsync(injection.Run.Id)).Revisions[injection.Revision!.Value - 1].Recipe;
            Assert.True(used.BasedOn == named, $"The sequence names {named}, and its run used {used.BasedOn}.");
        }
    }
}
