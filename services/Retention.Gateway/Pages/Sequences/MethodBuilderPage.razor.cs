using Retention.Contracts.Api;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Catalogue;
using Retention.Gateway.Operations.Sequences;
using Retention.Gateway.Pages.Catalogue;
using Retention.Gateway.Pages.Plots;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Sequences;
using Retention.Store.Events;

namespace Retention.Gateway.Pages.Sequences;

/// <summary>
/// Edits a method on the chromatograms of a sequence, or of some runs. Gestures only fill in the form, which holds the
/// whole method.
/// </summary>
public partial class MethodBuilderPage
{
    // Up to here, integrating every run again after each gesture takes a few seconds at most.
    private const int MaxPreviewedAtOnce = 60;

    /// <summary>For each group, the settings that gestures fill in.</summary>
    private static readonly Dictionary<string, string[]> Drawn = new()
    {
        ["identification"] = ["compounds"],
        ["quantitation"] = ["analytes", "unit", "internalStandard"],
        ["integration"] = ["events"],
    };

    private Sequence? sequence;
    private IReadOnlyList<PlannedInjection> injections = [];
    private Dictionary<string, Run> runs = [];
    private Reference? basedOn;
    private Method start = new();
    private Method method = new();
    private int shown;
    private Attempt<RunResult>? trace;
    private SequencePreview? preview;
    private SequenceResultView? before;
    private string? misfit;

    private CatalogueService<SavedMethod, Method> Methods => Service<CatalogueService<SavedMethod, Method>>();

    private string Back => sequence is null ? "/" : Links.Sequence(sequence.Id);

    private PlotSpec Spec => PlotSpec.Of(runs[injections[shown].RunId], null, trace?.Value);

    /// <summary>For each peak of the plot, the setting by which a compound would find it.</summary>
    private IEnumerable<PeakPlace> Places => trace?.Value?.Peaks.Select(PlaceOf) ?? [];

    internal override async Task LoadAsync()
    {
        var isLoaded = Query.Text("sequence") is { } id ? await LoadSequenceAsync(id) : await LoadRunsAsync();
        if (!isLoaded)
            return;
        Title = sequence is null ? "Build a method" : "Edit the method";
        method = start;
        var asked = Form.Whole("injection") ?? Query.Whole("injection");
        shown = Math.Clamp(asked - 1 ?? UsualInjection(), 0, injections.Count - 1);
        if (!Form.Has(FormField))
            await PreviewAsync();
    }

    internal override async Task ActAsync(string form)
    {
        method = SettingsForm.ReadMethod(Form, start);
        method.Validate();
        await (Form.Text("does") == "save" ? SaveAsync() : PreviewAsync());
    }

    private async Task<bool> LoadSequenceAsync(string id)
    {
        var reader = Service<SequenceReader>();
        if (!Got(await reader.FindAsync(Caller, id, CancellationToken), out sequence))
            return false;
        if (!Got(Caller.Admit(sequence, Permission.Change, $"sequence {id}"), out _))
            return false;
        injections = sequence.Plan.Injections;
        runs = await reader.RunsAsync(sequence, CancellationToken);
        start = sequence.Plan.Method;
        basedOn = SequenceDraft.Of(sequence).BasedOn;
        return true;
    }

    private async Task<bool> LoadRunsAsync()
    {
        if (!Got(await this.ChosenRunsAsync(Query), out var chosen))
            return false;
        if (chosen.Count == 0)
            throw new InputException("A method is built on a chromatogram. Open a run or a sequence, and start there.");
        injections = chosen.ConvertAll(run => new PlannedInjection(ChosenRuns.RowOf(run), run.Id));
        runs = chosen.ToDictionary(run => run.Id);
        var recipe = (chosen.Find(run => !run.IsLadder) ?? chosen[0]).Recipe;
        start = recipe.Method with { Integration = recipe.Method.Integration with { Edits = [] } };
        if (recipe.BasedOn is not { } cited)
            return true;
        // A run of a sequence has only the part of its method that finds peaks.
        if (!Got(await Methods.ReadAsync(cited.Name, Form.Whole("after"), CancellationToken), out var saved))
            return false;
        start = saved.Content;
        basedOn = new Reference(saved.Name, saved.Version);
        return true;
    }

    // The strongest standard shows every analyte.
    private int UsualInjection() =>
        injections
            .Select(one => one.Row)
            .Index()
            .OrderByDescending(row => row.Item.Role == InjectionRole.Standard)
            .ThenBy(row => row.Item.Role is InjectionRole.Ladder or InjectionRole.Blank)
            .ThenByDescending(row => row.Item.Amount ?? row.Item.Level)
            .First()
            .Index;

    private async Task PreviewAsync()
    {
        var cited = sequence is null ? runs[injections[shown].RunId].Recipe.BasedOn : sequence.Plan.BasedOn;
        var draft = new ResolvedDraft(new SequencePlan(injections, method, cited), runs) { Existing = sequence };
        var previewer = Service<SequencePreviewer>();
        trace = await previewer.PreviewRunAsync(draft, injections[shown].RunId, CancellationToken);
        if (injections.Count > MaxPreviewedAtOnce && Form.Text("does") != "effect")
            return;
        try
        {
            var staysUnsaved = Form.Has("title") && Form.Text("title") is null;
            if (sequence is not null && !Got(await ResolveAsync(staysUnsaved ? null : basedOn), out draft))
                return;
            preview = await previewer.PreviewAsync(draft, CancellationToken);
            before = await this.LatestResultAsync(sequence);
        }
        catch (InputException refusal)
        {
            // The plot still follows, while the method is on its way to one that fits the table.
            misfit = $"The table does not fit this method: {refusal.Message}";
        }
    }

    private Task<OperationResult<ResolvedDraft>> ResolveAsync(Reference? saved)
    {
        var draft = new SequenceDraft
        {
            Method = method,
            BasedOn = saved,
            After = Form.Whole("version"),
        };
        return Service<SequenceDrafts>().ResolveAsync(Caller, sequence!.Id, draft, [], CancellationToken);
    }

    private async Task SaveAsync()
    {
        var name = Form.Text("title");
        if (sequence is null)
        {
            if (Got(await SaveMethodAsync(name ?? ""), out var saved))
                Go(NextAfter(saved), $"The method is saved as {saved.Name}, version {saved.Version}.");
            return;
        }
        // The sequence is checked first, so that no version is saved that it then refuses.
        var reason = Form.Text("reason");
        if (!Got(Refusal.UnlessExplained(reason) ?? await ResolveAsync(null), out var draft))
            return;
        if (
            name is not null
            && !(Got(await SaveMethodAsync(name), out var version) && Got(await ResolveAsync(version), out draft))
        )
            return;
        if (Got(await Service<SequenceDrafts>().SaveAsync(Caller, draft, reason, CancellationToken), out var revised))
            this.GoToSequence(revised, sequence);
    }

    private async Task<OperationResult<Reference>> SaveMethodAsync(string name)
    {
        var after = basedOn is not null && Names.IdOf(name) == Names.IdOf(basedOn.Name) ? basedOn.Version!.Value : 0;
        var item = await Service<EventStore>().LoadAsync<SavedMethod>(Names.IdOf(name), CancellationToken);
        if (item is not null && item.Versions.Count != after)
        {
            var cause = after == 0 ? "exists already" : $"has changed since the version {after} that you are editing";
            return Refusal.Conflict($"The method {item.Name} {cause}. Save this one under another name.");
        }
        var request = new SaveItem<Method>(name, method, after, Form.Text("reason"), Form.Text("site"));
        return (await Methods.SaveAsync(Caller, request, CancellationToken)).Select(saved => new Reference(
            saved.Name,
            saved.Versions.Count
        ));
    }

    // Several runs come from the page of a new sequence.
    private string NextAfter(Reference saved) =>
        injections.Count == 1
            ? Links.Method(saved.Name)
            : Links.With(
                "/new-sequence",
                [.. injections.Select(one => ("run", (object?)one.RunId)), ("method", saved.Name)]
            );

    // Indices and mobilities hold from day to day, and times drift.
    private PeakPlace PlaceOf(EvaluatedPeak peak)
    {
        if (peak.Index is { } index)
            return new(peak.Name, "index", Math.Round(index, 1));
        if (method.Technique == Technique.Cze && peak.Mobility is { } mobility)
            return new(peak.Name, "mobility", Math.Round(mobility, 2));
        return new(peak.Name, "timeMin", Math.Round(peak.TimeMin, 3));
    }

    private sealed record PeakPlace(string? Name, string Key, double Value);
}
