using System.CommandLine;
using Retention.Cli.Local.Sequences;
using Retention.Cli.Remote.Runs;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Sequences;
using Retention.Formats.Sequences;
using Retention.Science.Methods;

namespace Retention.Cli.Remote.Sequences;

/// <summary>A verb that previews or saves a sequence of stored runs.</summary>
internal abstract class DraftVerb(string name, string description, string example) : ApiVerb(name, description, example)
{
    private readonly Option<bool> preview = new("--preview")
    {
        Description = "Print the result that this would give, and store nothing.",
    };
    private readonly Option<bool> wait = new("--wait")
    {
        Description = "Wait for the result, and print it as 'analyze --sequence' does.",
    };
    private readonly RecipeOptions recipe = new();

    protected static IReadOnlyList<DraftInjection> InjectionsOf(SequenceTable table)
    {
        foreach (var warning in table.Warnings)
            Print.Warning(warning);
        return [.. table.Rows.Select(row => new DraftInjection(row))];
    }

    protected void AddCommonOptions()
    {
        this.AddAll(preview, wait);
        recipe.AddTo(this);
    }

    protected bool IsPreview(ParseResult call) => call.GetValue(preview);

    /// <summary>The draft with the method and libraries of the options. With no --method, flags change its own.</summary>
    protected async Task<SequenceDraft> WithRecipeAsync(
        SequenceDraft draft,
        ParseResult call,
        ApiClient api,
        CancellationToken cancellationToken
    )
    {
        if ((recipe.Method.LadderName(call) ?? recipe.Method.BlankName(call)) is not null)
            throw new WrongCallException(
                "Stored runs keep their own --ladder and --blank. Give a ladder a row in the table, or use 'retention reprocess'."
            );
        draft = draft with { Libraries = await recipe.LibrariesAsync(call, api, cancellationToken) };
        if (recipe.Method.MethodName(call) is null)
            return draft with { Method = recipe.Method.Apply(call, draft.Method ?? new Method()) };
        if (await recipe.SavedMethodAsync(call, api, cancellationToken) is not { } saved)
            return draft with { Method = recipe.Method.Read(call), BasedOn = null };
        return draft with
        {
            Method = recipe.Method.Apply(call, saved.Content),
            BasedOn = new Reference(saved.Name, saved.Version),
        };
    }

    /// <param name="id">The sequence to revise; null for a new one.</param>
    protected async Task<int> SendAsync(
        string? id,
        SequenceDraft draft,
        ParseResult call,
        ApiClient api,
        CancellationToken cancellationToken
    )
    {
        var path = id is null ? "sequences" : $"sequences/{ApiClient.Segment(id)}";
        if (IsPreview(call))
        {
            var previewed = await api.PostAsync<SequencePreview>($"{path}/preview", draft, cancellationToken);
            foreach (var warning in previewed.Warnings)
                Print.Warning(warning);
            Print.Note($"A preview: nothing is stored. Runs that would be processed again: {previewed.Reprocessed}.");
            return SequencePrinter.Show(previewed.Result, WantsJson(call));
        }
        var route = id is null ? "from-runs" : "revisions";
        var (sequence, warnings) = await api.PostAsync<SequenceReceipt>($"{path}/{route}", draft, cancellationToken);
        foreach (var warning in warnings)
            Print.Warning(warning);
        if (!call.GetValue(wait))
            return Show(call, sequence, _ => Print.Line($"{draft.Name} is saved as sequence {sequence.Id}"));
        return await ShowSequenceVerb.ShowLatestAsync(api, sequence.Id, WantsJson(call), cancellationToken);
    }
}
