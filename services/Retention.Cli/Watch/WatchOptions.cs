using System.CommandLine;
using Retention.Cli.Remote.Runs;
using Retention.Cli.Terminal;

namespace Retention.Cli.Watch;

/// <summary>How one folder is watched: the options of <c>watch</c>, which are also the keys of an agent's settings.</summary>
internal sealed class WatchOptions
{
    private const double MaxSeconds = 86_400;

    private readonly Number settle = Seconds(
        "--settle",
        "How long a run must stay unchanged to count as complete.",
        10
    );
    private readonly Number poll = Seconds("--poll", "How often to look when no notification comes.", 5);

    public FolderOptions Folder { get; } =
        new("Where the instrument writes its runs. Folders below it are watched too.");

    public OriginOptions Origin { get; } = new();

    public RecipeOptions Recipe { get; } = new();

    public Option<string> Sequence { get; } =
        new("--sequence")
        {
            Description = "A sequence table, or the name of one that lies beside each run.",
            HelpName = "FILE",
        };

    public Moment Since { get; } = new("--since", "Leave runs that were written before this.");

    public Choice<DateOrder> DateOrder { get; } = AcquisitionTime.OrderOption();

    public Option<string> Spool { get; } =
        new("--spool")
        {
            Description = "The folder for unsent copies. Default: one in your own data folder.",
            HelpName = "DIR",
        };

    /// <param name="own">The verb's own options, which its help lists before the method's.</param>
    public void AddTo(Command command, params Option[] own)
    {
        Origin.AddTo(command);
        Folder.AddTo(command);
        command.AddAll(Sequence, DateOrder, Since, settle, poll, Spool);
        command.AddAll(own);
        Recipe.AddTo(command);
    }

    public TimeSpan Settle(ParseResult call) => Span(call, settle);

    public TimeSpan Poll(ParseResult call) => Span(call, poll);

    private static Number Seconds(string name, string description, double usual) =>
        new(name, "SECONDS", description) { DefaultValueFactory = _ => usual };

    private static TimeSpan Span(ParseResult call, Number option) =>
        call.GetValue(option) is > 0 and <= MaxSeconds and var seconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new WrongCallException($"{option.Name} takes seconds, above 0 and at most {MaxSeconds}.");
}
