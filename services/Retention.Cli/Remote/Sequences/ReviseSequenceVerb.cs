using System.CommandLine;
using System.Globalization;
using Retention.Cli.Remote.Runs;
using Retention.Cli.Terminal;
using Retention.Contracts.Sequences;
using Retention.Formats;
using Retention.Formats.Sequences;

namespace Retention.Cli.Remote.Sequences;

/// <summary>Corrects a sequence's table, method or name, with no file sent again.</summary>
internal sealed class ReviseSequenceVerb : DraftVerb
{
    private readonly Argument<string> id = SequenceVerb.Id();
    private readonly Option<string> table = new("--table")
    {
        Description = "A table in place of the present one. Its files are stored runs.",
        HelpName = "FILE",
    };
    private readonly Option<string[]> cells = new("--set")
    {
        Description = "Change one cell, as in 7:dilution=10. An empty value clears it. May be repeated.",
        HelpName = "ROW:COLUMN=VALUE",
    };
    private readonly Option<string> label = new("--name") { Description = "Another name.", HelpName = "TEXT" };
    private readonly Option<string> reason = Reason(required: false);

    public ReviseSequenceVerb()
        : base(
            "revise",
            "Correct a sequence's table, method or name, with a reason. What is not given stays as it is.",
            $"retention sequence revise {RunArgument.Example} --set 7:dilution=10 --reason \"Misread the flask\""
        )
    {
        Add(id);
        this.AddAll(table, cells, label, reason);
        AddCommonOptions();
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        if (call.GetValue(reason) is null && !IsPreview(call))
            throw new WrongCallException("Give --reason, which is kept in the audit trail, or --preview.");
        var sequence = call.GetRequiredValue(id);
        var draft = await api.GetAsync<SequenceDraft>(
            $"sequences/{ApiClient.Segment(sequence)}/draft",
            cancellationToken
        );
        draft = await WithRecipeAsync(draft, call, api, cancellationToken);
        var injections = call.GetValue(table) is { } path
            ? InjectionsOf(SequenceTable.Read(SourceFile.Open(path), draft.Method!))
            : draft.Injections!;
        if (call.GetValue(cells) is [_, ..] changes)
        {
            var sheet = changes.Aggregate(SequenceSheet.Of([.. injections.Select(one => one.Row)]), WithCell);
            injections = InjectionsOf(sheet.Read(draft.Method!));
        }
        draft = draft with
        {
            Name = call.GetValue(label) ?? draft.Name,
            Injections = injections,
            Reason = call.GetValue(reason),
        };
        return await SendAsync(sequence, draft, call, api, cancellationToken);
    }

    private static SequenceSheet WithCell(SequenceSheet sheet, string change)
    {
        if (
            change.Split('=', 2) is not [var cell, var text]
            || cell.Split(':') is not [var number, var column]
            || !int.TryParse(number, CultureInfo.InvariantCulture, out var row)
        )
            throw new WrongCallException($"--set takes ROW:COLUMN=VALUE, as in 7:dilution=10, and not '{change}'.");
        return sheet.WithCell(row, column.Trim(), text);
    }
}
