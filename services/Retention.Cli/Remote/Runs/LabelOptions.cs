using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Runs;

namespace Retention.Cli.Remote.Runs;

/// <summary>The flags that say what is known of an injection.</summary>
internal sealed class LabelOptions
{
    private readonly Option<string> sample = new("--sample") { Description = "The sample's name.", HelpName = "NAME" };
    private readonly Option<string> person = new("--operator") { Description = "Who ran it.", HelpName = "NAME" };
    private readonly Moment acquiredAt = new("--acquired-at", "When it was run.", isAtSite: true);

    public void AddTo(Command command) => command.AddAll(sample, person, acquiredAt);

    public RunLabels Read(ParseResult call) =>
        new(call.GetValue(sample), call.GetValue(person), call.GetValue(acquiredAt));

    /// <summary>Whether the time was typed with no offset; null if none was given.</summary>
    public bool? IsClockTime(ParseResult call) => acquiredAt.IsClockTime(call);
}
