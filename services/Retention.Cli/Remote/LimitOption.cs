using System.CommandLine;
using Retention.Cli.Terminal;

namespace Retention.Cli.Remote;

/// <summary>How much of a long list is wanted.</summary>
internal sealed class LimitOption : Option<int?>
{
    private readonly int screenful;

    public LimitOption(string things, int screenful = 50)
        : base("--limit")
    {
        this.screenful = screenful;
        HelpName = "N";
        Description = $"At most so many {things}. Default: {screenful}, or all with --json.";
    }

    public int Read(ParseResult call, bool asJson) =>
        (call.GetValue(this) ?? (asJson ? int.MaxValue : screenful)) is >= 1 and var most
            ? most
            : throw new WrongCallException("--limit takes a number of 1 or more.");
}
