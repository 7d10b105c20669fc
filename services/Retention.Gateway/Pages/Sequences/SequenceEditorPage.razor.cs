using Retention.Contracts.Api;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Formats.Sequences;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Catalogue;
using Retention.Gateway.Operations.Sequences;
using Retention.Gateway.Pages.Runs;
using Retention.Gateway.Web;
using Retention.ReadModels.Runs;
using Retention.Science;
using Retention.Science.Methods;
using Retention.Science.Sequences;

namespace Retention.Gateway.Pages.Sequences;

/// <summary>Edits the table of a new or a stored sequence. The field <c>does</c> says what a post is for.</summary>
public partial class SequenceEditorPage
{
    // More than anyone would tick. Older runs can be named in the table.
    private const int MaxOffered = 200;

    private IReadOnlyList<Choice> instruments = [];
    private IReadOnlyList<Choice> methods = [];
    private IReadOnlyList<Choice> libraries = [];
    private List<Run> chosen = [];
    private List<Run>? free;
    private Sequence? sequence;
    private SequenceSheet sheet = null!;
    private SheetPaste? pasted;
    private ResolvedDraft? draft;
    private SequencePreview? preview;
    private SequenceResultView? before;

    internal override bool AddsRuns => true;

    private string Back => sequence is null ? "/sequences" : Links.Sequence(sequence.Id);

    private string SaveLabel => sequence is null ? "Process" : "Save the revision";

    private string Instrument =>
        sequence?.Instrument ?? Form.Text("instrument") ?? throw new InputException("Choose the instrument first.");

    private string? ProposedMethod =>
        Query.Text("method")
        ?? (chosen.Select(run => run.Recipe.BasedOn?.Name).Distinct().ToList() is [var common] ? common : null);

    /// <summary>Stands for the warnings that were shown, so that a second press gets past those and no others.</summary>
    private string Seen => Sha.Of(string.Join('\n', draft!.Warnings));

    internal override async Task LoadAsync()
    {
        if (Http.Request.RouteValues.ContainsKey("id"))
        {
            if (!Got(await Service<SequenceReader>().FindAsync(Caller, Route("id"), CancellationToken), out sequence))
                return;
            if (Caller.Check(Permission.Change, sequence.Site) is { } forbidden)
                Refuse(forbidden);
        }
        Title = sequence is null ? "Add a sequence" : "Edit the table";
        instruments = await Service<Choices>().InstrumentsAsync(Caller, Permission.Submit, CancellationToken);
        methods = await Service<Choices>().ItemsAsync<SavedMethod>(CancellationToken);
        libraries = await Service<Choices>().ItemsAsync<SavedLibrary>(CancellationToken);
        if (Form.Raw("sheet") is { } cells)
        {
            sheet = ClientJson.Parse<SequenceSheet>("sheet", cells).Checked();
            return;
        }
        if (sequence is not null)
            sheet = StoredSheet.Of(
                sequence.Plan,
                await Service<SequenceReader>().RunsAsync(sequence, CancellationToken)
            );
        else if (Got(await this.ChosenRunsAsync(Query), out chosen))
            sheet = SequenceSheet.Of(await RowsOfAsync(chosen));
    }

    internal override async Task ActAsync(string form)
    {
        switch (Form.Text("does"))
        {
            case "paste":
            case "table":
                await PasteAsync();
                break;
            case "column":
                sheet = sheet.WithColumn(Form.Text("column") ?? "");
                break;
            case "files":
                var named = sheet.Rows.Select(row => SequenceSheet.FileNameOf(row[0]));
                var added = (Form.Text("names") ?? "").Split(
                    '\n',
                    StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
                );
                AddRows([
                    .. added
                        .Except(named, StringComparer.OrdinalIgnoreCase)
                        .Select(name => new SequenceRow { File = name }),
                ]);
                break;
            case "find":
                await FindRunsAsync();
                break;
            case "add":
                if (Got(await this.ChosenRunsAsync(Form), out var ticked))
                    AddRows(await RowsOfAsync(ticked));
                break;
            case "preview":
            case "save":
                await SubmitAsync();
                break;
        }
    }

    private void AddRows(List<SequenceRow> rows)
    {
        sheet = sheet.WithRows(rows);
        pasted = new(
            sheet,
            $"Added {DisplayFormat.Count(rows.Count, "row")}. Rows must stand in the order of injection.",
            []
        );
    }

    private async Task<List<SequenceRow>> RowsOfAsync(List<Run> runs)
    {
        var files = await Service<RunMatcher>().FileCellsAsync(runs, sequence, CancellationToken);
        var rows = runs.Zip(files, (run, file) => ChosenRuns.RowOf(run) with { File = file }).ToList();
        // Rows with one name are averaged, and a label that all runs have is the instrument's default, not a sample's.
        var isDefaultLabel = rows.Count > 1 && rows.DistinctBy(row => row.Sample).Count() == 1;
        return isDefaultLabel ? rows.ConvertAll(row => row with { Sample = null }) : rows;
    }

    private async Task FindRunsAsync()
    {
        var found = await Service<RunSearch>()
            .FreeAsync(Names.IdOf(Instrument), sequence?.Id, null, MaxOffered, CancellationToken);
        var readable = found.Where(run => Caller.May(Permission.Read, run.Site)).ToList();
        var files = await Service<RunMatcher>().FileCellsAsync(readable, sequence, CancellationToken);
        var present = sheet.Rows.Select(row => row[0]).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var held = (sequence?.Plan.Injections ?? [])
            .Where(one => present.Contains(one.Row.File))
            .Select(one => one.RunId)
            .ToHashSet();
        free = [.. readable.Where((run, i) => !present.Contains(files[i]) && !held.Contains(run.Id))];
    }

    private async Task PasteAsync()
    {
        var readAs = TableChoices
            .Over((await ChosenMethodAsync())?.Content ?? sequence?.Plan.Method ?? new(), Form)
            .ReadAs;
        try
        {
            pasted = Form.Raw("pasted") is { } text
                ? SheetPaste.Of(sheet, text, Form.Whole("atRow") ?? 0, Form.Whole("atColumn") ?? 0, readAs)
                : SheetPaste.Of(sheet, await FileAsync("table") with { ReadAs = readAs });
            sheet = pasted.Sheet;
        }
        catch (InputException refusal)
        {
            Refuse(Refusal.Invalid(TableChoices.Message(refusal.Message)));
        }
    }

    private async Task<ItemContent<Method>?> ChosenMethodAsync()
    {
        if (Form.Text("method") is not { } name)
            return null;
        var found = await Service<CatalogueService<SavedMethod, Method>>().ReadAsync(name, null, CancellationToken);
        return found.Value ?? throw new InputException(found.Refusal!.Message);
    }

    private async Task SubmitAsync()
    {
        if (!Got(await ResolveAsync(), out draft))
            return;
        var maySave = Form.Text("does") == "save" && (draft.Warnings.Count == 0 || Form.Text("seen") == Seen);
        if (maySave)
        {
            var saved = await Service<SequenceDrafts>()
                .SaveAsync(Caller, draft, Form.Text("reason"), CancellationToken);
            if (Got(saved, out var stored))
                this.GoToSequence(stored, sequence);
            return;
        }
        if (draft.NewFiles.Count == 0)
            preview = await Service<SequencePreviewer>().PreviewAsync(draft, CancellationToken);
        before = await this.LatestResultAsync(sequence);
    }

    private async Task<OperationResult<ResolvedDraft>> ResolveAsync()
    {
        var saved = await ChosenMethodAsync();
        var method = saved?.Content ?? sequence?.Plan.Method ?? throw new InputException("Choose the method first.");
        var table = sheet.Read(method);
        var files = new List<SourceFile>();
        foreach (var dropped in DroppedFiles.In(Http, "files"))
            files.Add(await dropped.ReadAsync(Http));
        var isPreview = Form.Text("does") == "preview";
        var asked = new SequenceDraft
        {
            Name = Form.Text("title") ?? (isPreview ? "Unnamed" : ""),
            Instrument = Instrument,
            Injections = [.. table.Rows.Select(row => new DraftInjection(row))],
            BasedOn = saved is null ? null : new Reference(saved.Name, saved.Version),
            Libraries = [.. Form.List("library").Select(name => new Reference(name))],
            After = Form.Whole("version"),
        };
        var resolved = await Service<SequenceDrafts>()
            .ResolveAsync(Caller, sequence?.Id, asked, files, CancellationToken);
        return resolved.Select(found => found with { Warnings = [.. table.Warnings, .. found.Warnings] });
    }
}
