using Microsoft.AspNetCore.Http.HttpResults;
using Retention.Contracts.Api;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Runs;
using Retention.Gateway.Web;
using Retention.Science.Analysis;

namespace Retention.Gateway.Api;

internal sealed class ChangesEndpoints : EndpointGroup
{
    public override void AddServices(WebApplicationBuilder builder) =>
        builder.Services.AddSingleton<RunChanges>().AddSingleton<Authorship>().AddSingleton<Signing>();

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        var run = api.MapGroup("/runs/{id}").WithTags("Changes and signatures");
        run.MapPost("/integration", EditPeaksAsync)
            .Requires(Permission.Change)
            .WithSummary("Change the integration by hand");
        run.MapPost("/integration/preview", PreviewEditsAsync)
            .Requires(Permission.Change)
            .WithSummary("See what manual changes would give");
        run.MapPost("/peak-name", NamePeakAsync).Requires(Permission.Change).WithSummary("Name a peak");
        run.MapPost("/recipe", ChangeRecipeAsync)
            .Requires(Permission.Change)
            .WithSummary("Process one run with another method, library or ladder");
        run.MapPost("/labels", CorrectLabelsAsync)
            .Requires(Permission.Change | Permission.Review)
            .WithSummary("Correct the sample's name, operator or time of acquisition");
        run.MapPost("/void", VoidAsync).Requires(Permission.Change | Permission.Review).WithSummary("Void a run");
        run.MapPost("/retry", RetryAsync).Requires(Permission.Change).WithSummary("Try a parked or failed run again");
        run.MapPost("/current-revision", ChooseRevisionAsync)
            .Requires(Permission.Review)
            .WithSummary("Choose between an approved revision and a later one");
        run.MapPost("/signatures", SignAsync)
            .Requires(Permission.Change | Permission.Review)
            .WithSummary("Sign a revision");
    }

    private static Task<Results<Ok<RunDetail>, ProblemHttpResult>> EditPeaksAsync(
        Caller caller,
        string id,
        EditPeaks change,
        RunChanges changes,
        CancellationToken cancellationToken
    ) => changes.EditPeaksAsync(caller, id, change, cancellationToken).ToResult(RunDetail.Of);

    private static Task<Results<Ok<RunResult>, ProblemHttpResult>> PreviewEditsAsync(
        Caller caller,
        string id,
        EditPeaks change,
        RunChanges changes,
        CancellationToken cancellationToken
    ) => changes.PreviewAsync(caller, id, change, cancellationToken).ToResult();

    private static Task<Results<Ok<RunDetail>, ProblemHttpResult>> NamePeakAsync(
        Caller caller,
        string id,
        NamePeak change,
        RunChanges changes,
        CancellationToken cancellationToken
    ) => changes.NamePeakAsync(caller, id, change, cancellationToken).ToResult(RunDetail.Of);

    private static Task<Results<Ok<RunDetail>, ProblemHttpResult>> ChangeRecipeAsync(
        Caller caller,
        string id,
        ChangeRecipe change,
        RunChanges changes,
        CancellationToken cancellationToken
    ) => changes.ChangeRecipeAsync(caller, id, change, cancellationToken).ToResult(RunDetail.Of);

    private static Task<Results<Ok<RunDetail>, ProblemHttpResult>> CorrectLabelsAsync(
        Caller caller,
        string id,
        CorrectLabels change,
        RunChanges changes,
        CancellationToken cancellationToken
    ) => changes.CorrectLabelsAsync(caller, id, change, cancellationToken).ToResult(RunDetail.Of);

    private static Task<Results<Ok<RunDetail>, ProblemHttpResult>> VoidAsync(
        Caller caller,
        string id,
        RunChange change,
        RunChanges changes,
        CancellationToken cancellationToken
    ) => changes.VoidAsync(caller, id, change, cancellationToken).ToResult(RunDetail.Of);

    private static Task<Results<Ok<RunDetail>, ProblemHttpResult>> RetryAsync(
        Caller caller,
        string id,
        RunChange change,
        RunChanges changes,
        CancellationToken cancellationToken
    ) => changes.RetryAsync(caller, id, change, cancellationToken).ToResult(RunDetail.Of);

    private static Task<Results<Ok<RunDetail>, ProblemHttpResult>> ChooseRevisionAsync(
        Caller caller,
        string id,
        ChooseRevision change,
        RunChanges changes,
        CancellationToken cancellationToken
    ) => changes.ChooseAsync(caller, id, change, cancellationToken).ToResult(RunDetail.Of);

    private static Task<Results<Ok<SigningOutcome>, ProblemHttpResult>> SignAsync(
        Caller caller,
        string id,
        SignRevision request,
        Signing signing,
        CancellationToken cancellationToken
    ) => signing.SignAsync(caller, id, request, cancellationToken).ToResult();
}
