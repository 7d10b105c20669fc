using Retention.Contracts.Api;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Catalogue;
using Retention.Science.Methods;
using Retention.Science.OvenModels;

namespace Retention.Gateway.Operations.Studies;

/// <summary>An oven model, and the method whose programme is being developed with it.</summary>
/// <param name="Saved">
/// The catalogue's latest version of that method; null where it holds only the conditions of a fitted run.
/// </param>
internal sealed record DevelopmentBasis(FitView Fit, OvenModel Model, Method Method, ItemContent<Method>? Saved);

/// <summary>
/// Gives a study's oven model a method to start from, and saves the programme that a person settles on.
/// </summary>
internal sealed class MethodDevelopment(StudyReader studies, CatalogueService<SavedMethod, Method> methods)
{
    /// <param name="methodName">
    /// A saved method; null starts from the conditions of the first run that was fitted.
    /// </param>
    /// <param name="fitNumber">Null takes the latest fit.</param>
    public async Task<OperationResult<DevelopmentBasis>> StartAsync(
        Caller caller,
        string study,
        string? methodName,
        int? fitNumber,
        CancellationToken cancellationToken
    )
    {
        var fit = await studies.FitAsync(caller, study, fitNumber, cancellationToken);
        if (fit.IsRefused)
            return fit.Refusal;
        if (fit.Value.Result.Model is not { } model)
            return Refusal.NotFound(
                "The study has no oven model. It must be of the kind oven-model, "
                    + "with runs under two or more programmes."
            );
        if (methodName is null)
            return new DevelopmentBasis(fit.Value, model, MethodOf(model), null);
        var saved = await methods.ReadAsync(methodName, null, cancellationToken);
        if (saved.IsRefused)
            return saved.Refusal;
        // A method that lacks the column, the carrier or the oven takes the fitted run's, and the page shows them.
        var fitted = MethodOf(model);
        var method = saved.Value.Content;
        var hasColumn = method.Column is not { DiameterMm: null, FilmUm: null, LengthM: null, LengthCm: null };
        method = method with
        {
            Column = hasColumn ? method.Column : fitted.Column,
            Carrier = method.Carrier ?? fitted.Carrier,
            Oven = method.Oven ?? fitted.Oven,
        };
        return new DevelopmentBasis(fit.Value, model, method, saved.Value);
    }

    /// <summary>Saves a method with a predicted programme. The reason that is kept also cites the fit.</summary>
    public async Task<OperationResult<SavedMethod>> SaveAsync(
        Caller caller,
        DevelopmentBasis basis,
        SaveItem<Method> request,
        CancellationToken cancellationToken
    )
    {
        if (Refusal.UnlessExplained(request.Reason) is { } unexplained)
            return unexplained;
        var cited = $"{request.Reason} (programme predicted by the study {basis.Fit.Study}, fit {basis.Fit.Fit})";
        return await methods.SaveAsync(caller, request with { Reason = cited }, cancellationToken);
    }

    private static Method MethodOf(OvenModel model)
    {
        var run = model.FittedTo[0];
        return new Method
        {
            Conditions = new() { Phase = model.Phase },
            Column = new()
            {
                LengthM = run.LengthM,
                DiameterMm = run.DiameterMm,
                FilmUm = run.FilmUm,
            },
            Carrier = run.Carrier,
            Oven = run.Oven,
            Indexing = new() { Series = model.Series },
        };
    }
}
