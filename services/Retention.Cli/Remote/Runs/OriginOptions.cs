using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Streams;

namespace Retention.Cli.Remote.Runs;

/// <summary>The flags that say where runs were made, for every verb that sends some.</summary>
internal sealed class OriginOptions
{
    private readonly Option<string> instrument = new("--instrument")
    {
        Description = "The instrument that made the runs.",
        HelpName = "NAME",
        Required = true,
    };
    private readonly Option<string> site = new("--site")
    {
        Description = "The site of an instrument that is new. Default: local.",
        HelpName = "NAME",
    };

    public void AddTo(Command command) => command.AddAll(instrument, site);

    /// <summary>A submission that says nothing else yet.</summary>
    public Submission Read(ParseResult call) =>
        Names.Check(call.GetValue(instrument), "An instrument") is { } unusable
            ? throw new WrongCallException(unusable.Message)
            : new Submission { Instrument = call.GetRequiredValue(instrument), Site = call.GetValue(site) };
}
