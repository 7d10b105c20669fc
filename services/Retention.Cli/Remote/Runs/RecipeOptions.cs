using System.CommandLine;
using System.Net;
using Retention.Cli.Local.Analyze;
using Retention.Cli.Remote.Catalogue;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Formats;
using Retention.Formats.Methods;
using Retention.Science;
using Retention.Science.Methods;

namespace Retention.Cli.Remote.Runs;

/// <summary>
/// The options of <c>analyze</c>, for a server. Where no file has the name, <c>--method</c> and <c>--library</c> name
/// what the platform keeps, and <c>--ladder</c> a run. Files are uploaded.
/// </summary>
internal sealed class RecipeOptions
{
    public MethodOptions Method { get; } = new(forServer: true);

    public void AddTo(Command command) => Method.AddTo(command);

    /// <param name="place">The instrument, and the site, at which to submit a ladder's file.</param>
    public async Task<RecipeRequest> ReadAsync(
        ParseResult call,
        ApiClient api,
        Submission place,
        CancellationToken cancellationToken
    )
    {
        var saved = await SavedMethodAsync(call, api, cancellationToken);
        var recipe = new RecipeRequest
        {
            Method = saved is null ? Method.Read(call) : Method.Apply(call, saved.Content),
            BasedOn = saved is null ? null : new Reference(saved.Name, saved.Version),
            Libraries = await LibrariesAsync(call, api, cancellationToken),
            Blank = Method.BlankName(call) is { } blank
                ? await api.AttachAsync(SourceFile.Open(blank), cancellationToken)
                : null,
        };
        return Method.LadderName(call) is { } ladder
            ? recipe with
            {
                LadderRun = await LadderAsync(ladder, recipe, api, place, cancellationToken),
            }
            : recipe;
    }

    /// <summary>Fails where <see cref="ReadAsync"/> would for want of a method or file, but uploads nothing.</summary>
    public async Task CheckAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        if (await SavedMethodAsync(call, api, cancellationToken) is { } saved)
            Method.Apply(call, saved.Content);
        else
            Method.Read(call);
        foreach (var name in Method.LibraryNames(call).Where(name => !Path.Exists(name)))
            await SavedLibraryAsync(name, api, cancellationToken);
        if (Method.BlankName(call) is { } blank)
            SourceFile.Open(blank);
        if (Method.LadderName(call) is { } ladder && !NamesRun(ladder))
            SourceFile.Open(ladder);
    }

    /// <summary>The platform's method that <c>--method</c> names; null where that is a file, or not given.</summary>
    public async Task<ItemContent<Method>?> SavedMethodAsync(
        ParseResult call,
        ApiClient api,
        CancellationToken cancellationToken
    ) =>
        Method.MethodName(call) is { } name && !Path.Exists(name)
            ? await SavedAsync(CatalogueClient.Methods.Noun, name, item =>
                CatalogueClient.Methods.ReadAsync(api, item, cancellationToken)
            )
            : null;

    public async Task<IReadOnlyList<Reference>> LibrariesAsync(
        ParseResult call,
        ApiClient api,
        CancellationToken cancellationToken
    )
    {
        var references = new List<Reference>();
        foreach (var name in Method.LibraryNames(call))
        {
            references.Add(
                Path.Exists(name)
                    ? await api.PostAsync<Reference>(
                        "attachments/libraries",
                        LibraryVerb.Read(SourceFile.Open(name) with { ReadAs = Method.Overlay(call, new()).ReadAs }),
                        cancellationToken
                    )
                    : await SavedLibraryAsync(name, api, cancellationToken)
            );
        }
        return references;
    }

    /// <summary>Whether what follows <c>--ladder</c> is a run's id, and not a file.</summary>
    public static bool NamesRun(string name) => !Path.Exists(name) && Run.IsId(name);

    /// <summary>The id of the ladder's run. A file is submitted first, with the recipe's method.</summary>
    public static async Task<string> LadderAsync(
        string name,
        RecipeRequest recipe,
        ApiClient api,
        Submission place,
        CancellationToken cancellationToken
    )
    {
        if (NamesRun(name))
            return name;
        var file = SourceFile.Open(name);
        var method = recipe.Method!.ForLadder();
        // A ladder with one channel serves whichever channel the samples are read from.
        if (method.Channel is not null)
            method = method with
            {
                Channel = ChannelChoice.ForLadder(Recording.ReadWith(file, method), method.Channel),
            };
        var submission = new Submission
        {
            Instrument = place.Instrument,
            Site = place.Site,
            Recipe = new RecipeRequest
            {
                Method = method,
                BasedOn = recipe.BasedOn,
                Role = RunRole.Ladder,
            },
            AcceptExisting = true,
        };
        var receipt = await api.SubmitAsync(file, submission, cancellationToken);
        foreach (var warning in receipt.Warnings)
            Print.Warning(warning);
        return receipt.Run.Id;
    }

    private static Task<Reference> SavedLibraryAsync(string name, ApiClient api, CancellationToken cancellationToken) =>
        SavedAsync(CatalogueClient.Libraries.Noun, name, item =>
            CatalogueClient.Libraries.PinAsync(api, item, cancellationToken)
        );

    private static async Task<T> SavedAsync<T>(string noun, string name, Func<Reference, Task<T>> ask)
    {
        try
        {
            return await ask(CatalogueClient.Parse(name));
        }
        catch (ApiException absent) when (absent.Status == HttpStatusCode.NotFound)
        {
            throw new InputException(
                $"there is no such file. {absent.Message} 'retention {noun} list' shows what is saved.",
                name
            );
        }
    }
}
