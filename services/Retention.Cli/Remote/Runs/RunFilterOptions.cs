using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Runs;

namespace Retention.Cli.Remote.Runs;

/// <summary>The flags that choose runs.</summary>
internal sealed class RunFilterOptions
{
    private readonly Option<string> site = new("--site") { Description = "Only runs of this site.", HelpName = "NAME" };
    private readonly Option<string> instrument = new("--instrument")
    {
        Description = "Only runs of this instrument.",
        HelpName = "NAME",
    };
    private readonly Option<string> method = new("--with-method")
    {
        Description = "Only runs processed with this saved method.",
        HelpName = "NAME",
    };
    private readonly Option<string> sample = new("--sample")
    {
        Description = "Only runs of this sample.",
        HelpName = "NAME",
    };
    private readonly Option<string> search = new("--search")
    {
        Description = "Only runs with this in the file's or sample's name.",
        HelpName = "TEXT",
    };
    private readonly Choice<RunStatus> status = new("--status", "Only runs that stand there.");
    private readonly Moment from = new("--from", "Only runs acquired at or after this.");
    private readonly Moment to = new("--to", "Only runs acquired before this.");
    private readonly Option<bool> olderIntegrator = new("--older-integrator")
    {
        Description = "Only runs whose peaks an earlier release's integrator found.",
    };

    public void AddTo(Command command) =>
        command.AddAll(site, instrument, method, sample, search, status, from, to, olderIntegrator);

    public RunFilter Read(ParseResult call) =>
        new()
        {
            Site = call.GetValue(site),
            Instrument = call.GetValue(instrument),
            Method = call.GetValue(method),
            Sample = call.GetValue(sample),
            Search = call.GetValue(search),
            Status = call.GetValue(status),
            From = call.GetValue(from),
            To = call.GetValue(to),
            OlderIntegrator = call.GetValue(olderIntegrator) ? true : null,
        };
}
