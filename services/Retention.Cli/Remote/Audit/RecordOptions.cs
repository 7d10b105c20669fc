using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Audit;

namespace Retention.Cli.Remote.Audit;

/// <summary>The options that choose which of the store's records to verify or export.</summary>
internal sealed class RecordOptions
{
    private readonly Option<string> instrument = new("--instrument")
    {
        Description = "Only this instrument's records.",
        HelpName = "NAME",
    };
    private readonly Option<string> run = new("--run")
    {
        Description = "Only this run, with its ladders.",
        HelpName = "ID",
    };
    private readonly Option<string> sequence = new("--sequence")
    {
        Description = "Only this sequence, with its runs.",
        HelpName = "ID",
    };
    private readonly Moment from = new("--from", "Only records with an entry at or after this.");
    private readonly Moment to = new("--to", "Only records with an entry before this.");

    public static string ExportPath(RecordChoice records) =>
        ApiClient.Query(
            "audit/export",
            ("instrument", records.Instrument),
            ("run", records.Run),
            ("sequence", records.Sequence),
            ("from", records.From),
            ("to", records.To)
        );

    public void AddTo(Command command) => command.AddAll(instrument, run, sequence, from, to);

    public RecordChoice Read(ParseResult call) =>
        new(
            call.GetValue(instrument),
            call.GetValue(run),
            call.GetValue(sequence),
            call.GetValue(from),
            call.GetValue(to)
        );
}
