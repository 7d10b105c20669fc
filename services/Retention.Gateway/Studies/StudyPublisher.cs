using Retention.Contracts.Catalogue;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Gateway.Access;
using Retention.Science.Identification;
using Retention.Science.Studies;
using Retention.Store.Content;
using Retention.Store.Journaling;

namespace Retention.Gateway.Studies;

/// <summary>Puts a fit's temperature models into a new version of a library. Both streams record it in one commit.</summary>
internal sealed class StudyPublisher(Journal journal, StudyReader reader, ContentStore contents)
{
    public async Task<Answer<StudyPublished>> PublishAsync(
        Caller caller,
        string name,
        PublishStudy request,
        CancellationToken cancellation
    )
    {
        while (true)
        {
            var found = await reader.FindAsync(caller, name, Permission.Change, cancellation);
            if (found.IsRefused)
                return found.Refusal;
            var study = found.Value;
            var existing = await journal.LoadAsync<SavedLibrary>(Names.IdOf(request.Library), cancellation);
            var site = existing?.Site ?? study.Site!;
            if (
                (
                    Names.Check(request.Library, "A library")
                    ?? Refusal.UnlessExplained(request.Reason)
                    ?? caller.Check(Permission.Change, site)
                ) is
                { } refusal
            )
                return refusal;
            var fit = await reader.FitAsync(study, request.Fit, cancellation);
            if (fit.IsRefused)
                return fit.Refusal;

            var entries = LibraryModels.Entries(fit.Value.Result, $"study {study.Name}, fit {request.Fit}");
            var before = existing?.Cite();
            var library = before is null
                ? new Library { Name = request.Library.Trim(), Entries = [] }
                : await contents.SharedAsync<Library>(before.Hash, cancellation);
            var commit = journal.Begin(caller.Actor, request.Reason);
            var saved = new VersionSaved(
                existing?.Name ?? library.Name,
                site,
                (before?.Version ?? 0) + 1,
                commit.Keep(LibraryModels.Merge(library, entries))
            );
            if (saved.Content == before?.Hash)
                return Refusal.Conflict($"{before} already holds these models.");
            var item = existing is null
                ? commit.Start<SavedLibrary>(Names.IdOf(request.Library), saved)
                : commit.Append(existing, saved);
            var published = new StudyPublished(request.Fit, item.Cite()!, entries.Count);
            commit.Append(study, published);
            if (await commit.TrySaveAsync(cancellation))
                return published;
        }
    }
}
