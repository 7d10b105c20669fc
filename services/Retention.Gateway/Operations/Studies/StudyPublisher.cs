using Retention.Contracts.Catalogue;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Gateway.Operations.Access;
using Retention.Science.Identification;
using Retention.Science.Studies;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Studies;

/// <summary>
/// Puts a fit's temperature models, or its oven model, into a new version of a library. Both streams record it in one
/// commit.
/// </summary>
internal sealed class StudyPublisher(EventStore eventStore, StudyReader reader, ContentStore contents)
{
    public async Task<OperationResult<StudyPublished>> PublishAsync(
        Caller caller,
        string name,
        PublishStudy request,
        CancellationToken cancellationToken
    )
    {
        while (true)
        {
            var found = await reader.FindAsync(caller, name, Permission.Change, cancellationToken);
            if (found.IsRefused)
                return found.Refusal;
            var study = found.Value;
            var existing = await eventStore.LoadAsync<SavedLibrary>(Names.IdOf(request.Library), cancellationToken);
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
            var fit = await reader.FitAsync(study, request.Fit, cancellationToken);
            if (fit.IsRefused)
                return fit.Refusal;

            var model = fit.Value.Result.Model;
            var entries = model is null
                ? LibraryModels.Entries(fit.Value.Result, $"study {study.Name}, fit {request.Fit}")
                : [];
            var before = existing?.Cite();
            var library = before is null
                ? new Library { Name = request.Library.Trim(), Entries = [] }
                : await contents.SharedAsync<Library>(before.Hash, cancellationToken);
            var unitOfWork = eventStore.Begin(caller.Actor, request.Reason);
            var saved = new VersionSaved(
                existing?.Name ?? library.Name,
                site,
                (before?.Version ?? 0) + 1,
                unitOfWork.Store(LibraryModels.Merge(library, entries) with { Model = model ?? library.Model })
            );
            if (saved.Content == before?.Hash)
                return Refusal.Conflict($"{before} already holds these models.");
            var item = existing is null
                ? unitOfWork.Start<SavedLibrary>(Names.IdOf(request.Library), saved)
                : unitOfWork.Append(existing, saved);
            var published = new StudyPublished(request.Fit, item.Cite()!, model?.Compounds.Count ?? entries.Count);
            unitOfWork.Append(study, published);
            if (await unitOfWork.TrySaveAsync(cancellationToken))
                return published;
        }
    }
}
