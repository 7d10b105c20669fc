using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Formats.Sequences;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Runs;
using Retention.Science;
using Retention.Science.Sequences;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Sequences;

/// <summary>
/// Builds and revises sequences from stored runs, and from files that come along. Everything is checked before
/// anything is stored.
/// </summary>
internal sealed class SequenceDrafts(
    EventStore eventStore,
    RecipeResolver recipes,
    RunMatcher matcher,
    RunSubmission runs,
    SequenceSubmission sequences
)
{
    // The longest table is a week of short runs. Runs further apart suggest an old file with the same name.
    private const int MaxDaysApart = 7;

    /// <param name="id">The sequence to revise; null for a new one.</param>
    /// <param name="files">Files that the table may name, beside the stored runs.</param>
    /// <exception cref="InputException">A row or a setting is wrong; the place names it.</exception>
    public async Task<OperationResult<ResolvedDraft>> ResolveAsync(
        Caller caller,
        string? id,
        SequenceDraft draft,
        IReadOnlyList<SourceFile> files,
        CancellationToken cancellationToken
    )
    {
        var existing = id is null ? null : await eventStore.LoadAsync<Sequence>(Names.IdOf(id), cancellationToken);
        if (id is not null && caller.Admit(existing, Permission.Change, $"sequence {id}").Refusal is { } refusal)
            return refusal;
        if (existing is not null)
            draft = Over(existing, draft);
        if (
            (Check(draft, existing) ?? await CheckInstrumentAsync(caller, draft.Instrument!, cancellationToken)) is
            { } wrong
        )
            return wrong;
        var asked = new RecipeRequest
        {
            Method = draft.Method,
            BasedOn = draft.BasedOn,
            Libraries = draft.Libraries,
        };
        var recipe = await recipes.ResolveAsync(caller, asked, null, null, cancellationToken);
        if (recipe.IsRefused)
            return recipe.Refusal;

        var method = recipe.Value.Method;
        var injections = draft.Injections!;
        SequenceEvaluator.Validate([.. injections.Select(injection => injection.Row)], method);
        var matched = await matcher.MatchAsync(
            draft.Instrument!,
            existing,
            injections,
            method,
            files,
            cancellationToken
        );
        var resolved = matched with
        {
            Plan = matched.Plan with { BasedOn = recipe.Value.BasedOn },
            Existing = existing,
            Name = draft.Name!.Trim(),
            Instrument = draft.Instrument!,
            Libraries = recipe.Value.Libraries.Count > 0 ? recipe.Value.Libraries : LibrariesToJoin(existing, matched),
            Blank = BlanksOf(matched) is [var only] ? only : null,
        };
        var concerned = await sequences.ConcernedAsync(resolved.Plan, resolved.Target, cancellationToken);
        if (resolved.Target.Check(resolved.Plan, concerned) is { } taken)
            return taken;
        return resolved with { Warnings = [.. TableDoubts.Of(resolved), .. DoubtsAbout(resolved, files)] };
    }

    /// <summary>Stores the new files, and has the runs whose settings differ processed again.</summary>
    /// <param name="reason">Needed to revise a sequence.</param>
    public async Task<OperationResult<Sequence>> SaveAsync(
        Caller caller,
        ResolvedDraft draft,
        string? reason,
        CancellationToken cancellationToken
    )
    {
        if (draft.Existing is not null && Refusal.UnlessExplained(reason) is { } unexplained)
            return unexplained;
        var plan = draft.Plan;
        var recipe = new RecipeRequest
        {
            Method = plan.Method,
            BasedOn = plan.BasedOn is { } method ? new Reference(method.Name, method.Version) : null,
            Libraries = [.. draft.Libraries.Select(Citations.ToReference)],
            Blank = draft.Blank,
        };
        var injections =
            draft.NewFiles.Count == 0
                ? plan.Injections
                : await StoreFilesAsync(caller, draft, recipe, cancellationToken);
        var why = string.IsNullOrWhiteSpace(reason) ? $"Joined the sequence {draft.Name}" : reason;
        var request = new DeclareSequence(draft.Name, injections, plan.Method, recipe.BasedOn, why)
        {
            Libraries = recipe.Libraries,
        };
        return await sequences.DeclareAsync(caller, request, cancellationToken, draft.Target);
    }

    private static SequenceDraft Over(Sequence existing, SequenceDraft draft)
    {
        var present = SequenceDraft.Of(existing);
        var keepsMethod = draft is { Method: null, BasedOn: null };
        return draft with
        {
            Name = draft.Name ?? present.Name,
            Instrument = draft.Instrument ?? present.Instrument,
            Injections = draft.Injections ?? present.Injections,
            Method = keepsMethod ? present.Method : draft.Method,
            BasedOn = keepsMethod ? present.BasedOn : draft.BasedOn,
        };
    }

    private static Refusal? Check(SequenceDraft draft, Sequence? existing)
    {
        if ((Names.Check(draft.Name, "A sequence") ?? Names.Check(draft.Instrument, "An instrument")) is { } unnamed)
            return unnamed;
        if (draft.Injections?.Count is not (> 0 and <= SequenceTable.MostRows))
            return Refusal.Invalid($"A sequence has 1 to {SequenceTable.MostRows} injections.");
        if (draft is { Method: null, BasedOn: null })
            return Refusal.Invalid("A sequence needs a method.");
        if (existing is null)
            return null;
        if (Names.IdOf(draft.Instrument!) != existing.InstrumentId)
            return Refusal.Invalid($"The sequence is of {existing.Instrument}, and its instrument cannot change.");
        return draft.After is { } seen && seen != existing.Declarations.Count ? Refusal.Overtaken : null;
    }

    // A run that joins a sequence later names its peaks as the others do.
    private static IReadOnlyList<Citation> LibrariesToJoin(Sequence? existing, ResolvedDraft draft)
    {
        var earlier = (existing?.Plan.Injections ?? []).Select(one => one.RunId).ToHashSet();
        if (draft.Plan.Injections.All(one => earlier.Contains(one.RunId)))
            return [];
        var used = draft
            .Runs.Values.Where(run => earlier.Contains(run.Id) && !run.IsLadder)
            .Select(run => run.Recipe.Libraries)
            .DistinctBy(libraries => string.Join(' ', libraries.Select(library => library.Hash)));
        return used.ToList() is [var common] ? common : [];
    }

    private static List<StoredFile?> BlanksOf(ResolvedDraft draft) =>
        [
            .. draft
                .Runs.Values.Where(run => !run.IsLadder)
                .Select(run => run.Recipe.Blank)
                .DistinctBy(blank => blank?.Hash),
        ];

    private static IEnumerable<string> DoubtsAbout(ResolvedDraft draft, IReadOnlyList<SourceFile> files)
    {
        var named = draft.Plan.Injections.Select(one => SequenceSheet.FileNameOf(one.Row.File));
        if (files.Select(file => file.Name).Except(named, StringComparer.OrdinalIgnoreCase).ToList() is [_, ..] unused)
            yield return $"No row names these files, so they are not stored: {string.Join(", ", unused)}.";
        foreach (
            var run in draft.Runs.Values.Where(run =>
                run.Current?.IsApproved == true && draft.RequestFor(run) is not null
            )
        )
            yield return $"{run.File.Name} has an approved result. It is used as it stands until a reviewer chooses the new one.";

        var measured = draft.Runs.Values.Where(run => !run.IsLadder).OrderBy(run => run.AcquiredAt).ToList();
        if (measured.TrueForAll(run => draft.Existing?.Plan.MethodFor(run.Id) is not null))
            yield break;
        if (BlanksOf(draft).Count > 1)
            yield return "Not all runs have the same blank subtracted. Reprocess those that differ.";
        var days = (measured[^1].AcquiredAt - measured[0].AcquiredAt).Days;
        if (days > MaxDaysApart)
            yield return $"{measured[0].File.Name} was acquired {days} days before {measured[^1].File.Name}. "
                + "Check that both runs are meant.";
    }

    // An instrument that is new has no runs, and is registered with its first file.
    private async Task<Refusal?> CheckInstrumentAsync(Caller caller, string name, CancellationToken cancellationToken)
    {
        if (caller.OnlyInstrument is { } only && Names.IdOf(only) != Names.IdOf(name))
            return Refusal.Forbidden($"This token serves only the instrument {only}.");
        var instrument = await eventStore.LoadAsync<Instrument>(Names.IdOf(name), cancellationToken);
        if (instrument is null && caller.MaySomewhere(Permission.Administer))
            return null;
        return caller.Admit(instrument, Permission.Submit, $"instrument named '{name}'").Refusal;
    }

    private Task<IReadOnlyList<PlannedInjection>> StoreFilesAsync(
        Caller caller,
        ResolvedDraft draft,
        RecipeRequest recipe,
        CancellationToken cancellationToken
    )
    {
        var ids = draft.Plan.Injections.ToDictionary(one => one.Row, one => one.RunId);
        async Task<string> StoreAsync(SequenceRow row, Submission submission)
        {
            if (!draft.NewFiles.TryGetValue(ids[row], out var file))
                return ids[row];
            var receipt = await runs.SubmitAsync(caller, file, submission, cancellationToken);
            return receipt.Value?.Run.Id ?? throw new InputException(receipt.Refusal!.Message, row.File);
        }

        return SequenceRuns.SubmitAsync(
            [.. draft.Plan.Injections.Select(one => one.Row)],
            new Submission { Instrument = draft.Instrument, Recipe = recipe },
            StoreAsync
        );
    }
}
