using System.Text.Json;
using Retention.Contracts.Api;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Gateway.Operations.Access;
using Retention.ReadModels.Catalogue;
using Retention.Science.Identification;
using Retention.Science.Methods;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Runs;

/// <summary>
/// Turns what a client asks for into a recipe, in which every method, library and blank is pinned by its hash.
/// </summary>
internal sealed class RecipeResolver(
    EventStore eventStore,
    CatalogueStore catalogue,
    ContentStore contents,
    Attachments attachments
)
{
    /// <param name="instrumentId">
    /// The instrument whose runs it is for; null for several, which can then name no ladder.
    /// </param>
    /// <param name="runId">The one run that it is for, if one.</param>
    public async Task<OperationResult<Recipe>> ResolveAsync(
        Caller caller,
        RecipeRequest request,
        string? instrumentId,
        string? runId,
        CancellationToken cancellationToken
    )
    {
        var basedOn = request.BasedOn is { } named
            ? await catalogue.CiteAsync<SavedMethod>(named.Name, named.Version, cancellationToken)
            : null;
        if (basedOn is { IsRefused: true })
            return basedOn.Refusal;
        var method = request.Method
            ?? (
                basedOn is null
                    ? new Method()
                    : await contents.SharedAsync<Method>(basedOn.Value!.Hash, cancellationToken)
            );
        method.Validate();

        var libraries = new List<Citation>();
        foreach (var reference in request.Libraries ?? [])
        {
            var library = await CiteLibraryAsync(caller, reference, cancellationToken);
            if (library.IsRefused)
                return library.Refusal;
            libraries.Add(library.Value);
        }

        var ladder = request.LadderRun is { } asked && Names.IdOf(asked) != runId ? Names.IdOf(asked) : null;
        if (
            ladder is not null
            && (
                instrumentId is null
                || (await eventStore.LoadAsync<Run>(ladder, cancellationToken))?.InstrumentId != instrumentId
            )
        )
            return Refusal.Invalid(
                $"The ladder must be a run of the same instrument as its samples, and {ladder} is not."
            );
        if (ladder is not null && request.Role == RunRole.Ladder)
            return Refusal.Invalid("A run cannot both be a ladder and name another.");
        if (request.Blank is { } blank && !await MayCiteAsync(caller, blank.Hash, cancellationToken))
            return Refusal.NotFound($"The blank {blank.Name} has not been uploaded.");
        return new Recipe
        {
            Method = method,
            BasedOn = basedOn?.Value,
            Libraries = libraries,
            LadderRun = ladder,
            Blank = request.Blank,
            Role = request.Role,
        };
    }

    /// <summary>
    /// Whether the caller has uploaded this content, or could read it anyway. Any other is treated as absent, so that
    /// its hash does not even tell that another site has it.
    /// </summary>
    public async Task<bool> MayCiteAsync(Caller caller, string hash, CancellationToken cancellationToken)
    {
        if (await attachments.WasSentByAsync(hash, caller.Actor, cancellationToken))
            return true;
        var sites = caller.OnlyInstrument is { } name
            ? [(await eventStore.LoadAsync<Instrument>(Names.IdOf(name), cancellationToken))!.Site!]
            : caller.Sites();
        return await (
            sites is null
                ? contents.HasAsync(hash, cancellationToken)
                : attachments.IsUsedAtAsync(hash, sites, cancellationToken)
        );
    }

    /// <summary>Keeps a library that is not in the catalogue, for recipes to cite.</summary>
    public async Task<Reference> AttachAsync(Caller caller, Library library, CancellationToken cancellationToken)
    {
        var unitOfWork = eventStore.Begin(caller.Actor);
        var hash = unitOfWork.Store(library);
        Attachments.Note(unitOfWork, hash, caller.Actor);
        await unitOfWork.TrySaveAsync(cancellationToken);
        return new Reference(library.Name, Hash: hash);
    }

    /// <summary>Keeps a blank run, for recipes to cite.</summary>
    public async Task<StoredFile> AttachAsync(Caller caller, SourceFile file, CancellationToken cancellationToken)
    {
        var unitOfWork = eventStore.Begin(caller.Actor);
        var kept = unitOfWork.StoreFile(file);
        Attachments.Note(unitOfWork, kept.Hash, caller.Actor);
        await unitOfWork.TrySaveAsync(cancellationToken);
        return kept;
    }

    private async Task<OperationResult<Citation>> CiteLibraryAsync(
        Caller caller,
        Reference reference,
        CancellationToken cancellationToken
    )
    {
        if (reference.Hash is not { } hash)
            return await catalogue.CiteAsync<SavedLibrary>(reference.Name, reference.Version, cancellationToken);
        var absence = Refusal.NotFound($"The library {reference.Name} has not been uploaded.");
        if (!await MayCiteAsync(caller, Names.IdOf(hash), cancellationToken))
            return absence;
        try
        {
            return new Citation(
                (await contents.SharedAsync<Library>(Names.IdOf(hash), cancellationToken)).Name,
                null,
                Names.IdOf(hash)
            );
        }
        catch (Exception absent) when (absent is KeyNotFoundException or JsonException)
        {
            return absence;
        }
    }
}
