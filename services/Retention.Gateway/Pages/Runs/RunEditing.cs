using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Runs;

namespace Retention.Gateway.Pages.Runs;

/// <summary>What the pages that change a run share.</summary>
internal static class RunEditing
{
    /// <summary>Whether to offer a change. The operation checks the permission again.</summary>
    public static bool MayChange(this Run run, Caller caller) =>
        run is { IsPending: false, IsVoid: false } && caller.May(Permission.Change, run.Site);

    /// <summary>The request that would give this recipe again.</summary>
    public static RecipeRequest ToRequest(this Recipe recipe) =>
        new()
        {
            Method = recipe.Method,
            BasedOn = recipe.BasedOn is { } method ? new Reference(method.Name, method.Version) : null,
            Libraries = [.. recipe.Libraries.Select(Citations.ToReference)],
            LadderRun = recipe.LadderRun,
            Blank = recipe.Blank,
            Role = recipe.Role,
        };

    /// <summary>Keeps the blank run that a form holds, if it holds one.</summary>
    public static async Task<StoredFile?> BlankAsync(this PageBase page) =>
        DroppedFiles.In(page.Http, "blank") is [var blank, ..]
            ? await page.Service<RecipeResolver>()
                .AttachAsync(page.Caller, await blank.ReadAsync(page.Http), page.CancellationToken)
            : null;
}
