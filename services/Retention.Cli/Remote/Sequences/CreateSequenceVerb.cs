using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Sequences;
using Retention.Formats;
using Retention.Formats.Sequences;

namespace Retention.Cli.Remote.Sequences;

/// <summary>Joins runs that the platform keeps into a new sequence.</summary>
internal sealed class CreateSequenceVerb : DraftVerb
{
    private readonly Argument<string> table = new("TABLE")
    {
        Description = "The day's injections. Its column 'file' names stored runs, as NAME or RUN/NAME.",
    };
    private readonly Option<string> instrument = new("--instrument")
    {
        Description = "The instrument that made the runs.",
        HelpName = "NAME",
        Required = true,
    };
    private readonly Option<string> label = new("--name")
    {
        Description = "The sequence's name. Default: the table's.",
        HelpName = "TEXT",
    };

    public CreateSequenceVerb()
        : base(
            "create",
            "Make a sequence of runs that are stored already, and process them with its method.",
            "retention sequence create day.csv --instrument GC-1 --method assay --wait"
        )
    {
        Add(table);
        this.AddAll(instrument, label);
        AddCommonOptions();
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var path = call.GetRequiredValue(table);
        var draft = new SequenceDraft
        {
            Name = call.GetValue(label) ?? Path.GetFileNameWithoutExtension(path),
            Instrument = call.GetValue(instrument),
        };
        draft = await WithRecipeAsync(draft, call, api, cancellationToken);
        draft = draft with { Injections = InjectionsOf(SequenceTable.Read(SourceFile.Open(path), draft.Method!)) };
        return await SendAsync(null, draft, call, api, cancellationToken);
    }
}
