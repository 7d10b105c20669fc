using Retention.Contracts.Api;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Catalogue;
using Retention.Gateway.Operations.Runs;
using Retention.Science;

namespace Retention.Gateway.Demo;

/// <summary>
/// Examples that <c>serve --demo</c> loads, through the commands that people use. Loading them again adds nothing.
/// </summary>
internal abstract class DemoPart
{
    /// <summary>When the simulated runs begin. It is fixed, so that each start makes the same runs.</summary>
    protected static readonly DateTimeOffset FirstDay = new(2026, 11, 2, 8, 0, 0, TimeSpan.Zero);

    /// <summary>When the latest simulated runs were acquired. They come first in the list of runs.</summary>
    protected static readonly DateTimeOffset LastDay = FirstDay.AddDays(46);

    protected static Caller Loader { get; } = Caller.Service("demo");

    public abstract Task LoadAsync(IServiceProvider services, CancellationToken cancellationToken);

    /// <summary>One of the papers' tables, by its file name.</summary>
    protected static SourceFile PaperTable(string name) => new(name, Embedded.Read($"papers/{name}"));

    protected static async Task<RunSummary> SubmitAsync(
        IServiceProvider services,
        SourceFile file,
        Submission submission,
        CancellationToken cancellationToken
    ) =>
        Granted(
            await services
                .GetRequiredService<RunSubmission>()
                .SubmitAsync(Loader, file, submission with { AcceptExisting = true }, cancellationToken)
        ).Run;

    /// <summary>Saves a method or library unless one has the name, and cites its first version.</summary>
    protected static async Task<Reference> SaveAsync<TItem, TContent>(
        IServiceProvider services,
        string name,
        TContent content,
        CancellationToken cancellationToken
    )
        where TItem : CatalogueItem, IStream<TItem>
        where TContent : class
    {
        var catalogue = services.GetRequiredService<CatalogueService<TItem, TContent>>();
        if ((await catalogue.ReadAsync(name, 1, cancellationToken)).IsRefused)
            Granted(
                await catalogue.SaveAsync(
                    Loader,
                    new SaveItem<TContent>(name, content, After: 0, Reason: null),
                    cancellationToken
                )
            );
        return new Reference(name, 1);
    }

    /// <summary>
    /// Ignores a conflict, which means that an earlier start loaded the example. Users' changes to it are kept.
    /// </summary>
    protected static void Once<T>(OperationResult<T> answer)
        where T : class
    {
        if (answer.Refusal?.Kind != RefusalKind.Conflict)
            Granted(answer);
    }

    protected static T Granted<T>(OperationResult<T> answer)
        where T : class =>
        answer.Value ?? throw new InputException($"The examples cannot be loaded: {answer.Refusal!.Message}");
}
