using System.CommandLine;
using System.Text.Json;
using Retention.Cli.Remote.Runs;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Formats;
using Retention.Formats.Methods;

namespace Retention.Cli.Remote.Batches;

internal sealed class ReprocessVerb : ApiVerb
{
    private readonly RunFilterOptions filter = new();
    private readonly Option<bool> all = new("--all") { Description = "Every run that you may change." };
    private readonly Option<string> reason = Reason(required: false);
    private readonly Option<bool> preview = new("--preview")
    {
        Description = "Only report what would change. It needs no reason, and can be applied later.",
    };
    private readonly Option<bool> wait = BatchFollower.WaitOption();
    private readonly Option<bool> reintegrate = new("--reintegrate")
    {
        Description = "Integrate the raw traces again even where no setting calls for it.",
    };
    private readonly Option<bool> noLibrary = new("--no-library") { Description = "Take the runs' libraries away." };
    private readonly Choice<RunRole> role = new("--role", "Make the runs ladders, or samples.");
    private readonly Option<string[]> unset = new("--unset")
    {
        Description =
            "Give a setting its default again, by its path in a method file: integration.leastHeight. May be repeated.",
        HelpName = "SETTING",
    };

    private readonly RecipeOptions recipe = new();

    public ReprocessVerb()
        : base(
            "reprocess",
            "Give stored runs a new revision. Only the settings given change; --channel chooses runs.",
            "retention reprocess --instrument GC-1 --library terpenes.csv --reason \"Library extended\" --wait"
        )
    {
        filter.AddTo(this);
        this.AddAll(all, reason, preview, wait, reintegrate, noLibrary, role, unset);
        recipe.AddTo(this);
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var runs = filter.Read(call);
        if (runs == new RunFilter() && !call.GetValue(all))
            throw new WrongCallException("Choose the runs, with --instrument or another filter, or give --all.");
        if (!call.GetValue(preview) && call.GetValue(reason) is null)
            throw new WrongCallException("Give a --reason, which is kept in the audit trail, or ask for a --preview.");
        if (call.GetValue(noLibrary) && recipe.Method.LibraryNames(call).Count > 0)
            throw new WrongCallException("Give either --library or --no-library.");

        var settings = GivenSettings.Of(basis => recipe.Method.Overlay(call, basis));
        foreach (var setting in call.GetValue(unset) ?? [])
            settings[setting] = JsonSerializer.SerializeToElement<object?>(null);
        var ladder = recipe.Method.LadderName(call);
        var isRun = ladder is not null && RecipeOptions.NamesRun(ladder);
        var request = new Reprocess
        {
            Filter = runs,
            Channel = settings.Remove("channel", out var channel) ? channel.GetString() : null,
            Recipe = await ReplacementsAsync(call, api, cancellationToken) with { LadderRun = isRun ? ladder : null },
            Settings = settings,
            LadderFile =
                ladder is null || isRun ? null : await api.AttachAsync(SourceFile.Open(ladder), cancellationToken),
            Reintegrate = call.GetValue(reintegrate),
            Preview = call.GetValue(preview),
            Reason = call.GetValue(reason),
        };
        var batch = await api.PostAsync<BatchView>("batches", request, cancellationToken);
        return await BatchFollower.ShowAsync(api, batch, call.GetValue(wait), WantsJson(call), cancellationToken);
    }

    private async Task<RecipeRequest> ReplacementsAsync(
        ParseResult call,
        ApiClient api,
        CancellationToken cancellationToken
    )
    {
        var saved = await recipe.SavedMethodAsync(call, api, cancellationToken);
        var libraries = await recipe.LibrariesAsync(call, api, cancellationToken);
        return new RecipeRequest
        {
            Method =
                saved is null && recipe.Method.MethodName(call) is { } path
                    ? MethodFile.Read(SourceFile.Open(path), Print.Warning)
                    : null,
            BasedOn = saved is null ? null : new Reference(saved.Name, saved.Version),
            Libraries = libraries.Count > 0 || call.GetValue(noLibrary) ? libraries : null,
            Blank = recipe.Method.BlankName(call) is { } blank
                ? await api.AttachAsync(SourceFile.Open(blank), cancellationToken)
                : null,
            Role = call.GetValue(role),
        };
    }
}
