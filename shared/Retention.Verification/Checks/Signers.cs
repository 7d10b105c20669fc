using Retention.Contracts.Accounts;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Science;

namespace Retention.Verification.Checks;

/// <summary>
/// Who could sign what, and when. Streams sort as accounts, methods, runs, sequences, so all that a signature rests on
/// is known by the time that it is met.
/// </summary>
/// <param name="hasAccounts">Whether the evidence holds the accounts at all.</param>
internal sealed class Signers(bool hasAccounts)
{
    // Rights are read when a request starts, and by another machine's clock than the one that dates their withdrawal.
    private static readonly TimeSpan Grace = TimeSpan.FromMinutes(5);

    private readonly Dictionary<string, List<Standing>> people = [];

    // Who saved each version of a method, and the first revision of a run that each person asked for. Only the work of
    // those who could ever review is kept, so that these do not grow with the store.
    private readonly Dictionary<(string Method, int? Version), string> savers = [];
    private readonly Dictionary<(string Run, string Actor), int> firstRevisions = [];
    private readonly HashSet<string> reviewers = [];

    /// <param name="state">The stream just after the entry.</param>
    public void Note(StreamState state, Entry entry)
    {
        if (state is Account account)
            Note(account);
        else if (state is SavedMethod { Versions: [.., var saved] })
            savers[(state.Id, saved.Number)] = saved.Actor;
        else if (entry.Event is RunIndexed && state is Run { Latest: { } revision } run)
        {
            foreach (var actor in new[] { run.SubmittedBy, revision.Order.Actor }.Where(CouldReview))
                firstRevisions.TryAdd((run.Id, actor), revision.Number);
        }
    }

    private bool CouldReview(string actor) => reviewers.Contains(Names.IdOf(actor)) || !hasAccounts;

    private void Note(Account account)
    {
        if (account.Grants.Any(grant => grant.Role is Role.Reviewer))
            reviewers.Add(account.Id);
        if (!people.TryGetValue(account.Id, out var standings))
            people[account.Id] = standings = [];
        var now = new Standing(account.UpdatedAt, account.FullName, account.IsDisabled, account.Grants);
        if (standings is not [.., var last] || last with { Since = now.Since } != now)
            standings.Add(now);
    }

    /// <summary>Why the platform would not have taken this signature; null if it would.</summary>
    public string? Check(Run run, Entry entry, RevisionSigned signed)
    {
        if (run.RevisionNumbered(signed.Revision)?.Outcome.Result != signed.Result)
            return $"The signature of {signed.Name} was given for another result than revision "
                + $"{signed.Revision} of this run.";
        if (SigningRules.Check(run, entry.Actor, signed.Revision, signed.Result, signed.Meaning) is { } refusal)
            return $"The signature of {signed.Name} breaks a rule, and would have been refused: \"{refusal.Message}\"";
        return CheckAccount(entry, signed.Name, signed.Meaning, run.Site);
    }

    /// <summary>Why the platform would not have taken this signature of a sequence; null if it would.</summary>
    public string? Check(Sequence sequence, Entry entry, SequenceSigned signed)
    {
        if (
            SequenceSigningRules.Check(sequence, entry.Actor, signed.Revision, signed.Result, signed.Meaning) is
            { } refusal
        )
            return $"The signature of {signed.Name} breaks a rule, and would have been refused: \"{refusal.Message}\"";
        if (signed.Meaning != SignatureMeaning.Authored && OwnPart(sequence, signed.Revision, entry.Actor) is { } part)
            return $"The signature of {signed.Name} is on their own work: {entry.Actor} {part}.";
        return CheckAccount(entry, signed.Name, signed.Meaning, sequence.Site);
    }

    // Every release that signs sequences has refused these signatures.
    private string? OwnPart(Sequence sequence, int number, string actor)
    {
        var revision = sequence.RevisionNumbered(number)!;
        if (
            sequence.DeclarationOf(revision).Plan.BasedOn is { } method
            && savers.GetValueOrDefault((Names.IdOf(method.Name), method.Version)) == actor
        )
            return $"saved the method {method}";
        return revision
            .Inputs.Where(input =>
                firstRevisions.TryGetValue((input.RunId, actor), out var first) && first <= input.Revision
            )
            .Select(input => $"submitted or changed the run {input.RunId}")
            .FirstOrDefault();
    }

    private string? CheckAccount(Entry entry, string name, SignatureMeaning meaning, string? site)
    {
        if (!hasAccounts)
            return null;
        var standings = people.GetValueOrDefault(Names.IdOf(entry.Actor)) ?? [];
        var then = standings.Where(
            (standing, i) =>
                standing.Since - entry.At <= Grace
                && (i + 1 == standings.Count || entry.At - standings[i + 1].Since <= Grace)
        );
        return then.Any(standing => standing.FullName == name && standing.MaySign(meaning, site))
            ? null
            : $"At that time no enabled account {entry.Actor}, named {name}, "
                + $"could sign as {ResultJson.Spell(meaning)} at {site}.";
    }

    private sealed record Standing(DateTimeOffset Since, string FullName, bool IsDisabled, IReadOnlyList<Grant> Grants)
    {
        public bool MaySign(SignatureMeaning meaning, string? site) =>
            !IsDisabled
            && Grants.Any(grant =>
                (grant.Site ?? site) == site
                && (
                    meaning == SignatureMeaning.Authored
                        ? grant.Role is Role.Analyst or Role.Administrator
                        : grant.Role is Role.Reviewer
                )
            );
    }
}
