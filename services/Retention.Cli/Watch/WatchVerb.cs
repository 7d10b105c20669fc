using System.CommandLine;
using Retention.Cli.Remote;
using Retention.Cli.Remote.Runs;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Streams;
using Retention.Hosting.Database;

namespace Retention.Cli.Watch;

internal sealed class WatchVerb : ApiVerb
{
    private const double MaxSeconds = 86_400;

    private readonly FolderOptions folder = new(
        "Where the instrument writes its runs. Folders below it are watched too."
    );
    private readonly OriginOptions origin = new();
    private readonly Option<string> sequence = new("--sequence")
    {
        Description = "A sequence table, or the name of one that lies beside each run.",
        HelpName = "FILE",
    };
    private readonly Moment since = new("--since", "Leave runs that were written before this.");
    private readonly Number settle = Seconds(
        "--settle",
        "How long a run must stay unchanged to count as complete.",
        10
    );
    private readonly Number poll = Seconds("--poll", "How often to look when no notification comes.", 5);
    private readonly Option<string> spool = new("--spool")
    {
        Description = "The folder for unsent copies. Default: one in your own data folder.",
        HelpName = "DIR",
    };
    private readonly Option<bool> once = new("--once") { Description = "Send what is there, and end." };
    private readonly RecipeOptions recipe = new();

    public WatchVerb()
        : base(
            "watch",
            "Send an instrument's runs as they are finished. The originals are never changed.",
            "retention watch data --instrument GC-1 --first-carbon 8"
        )
    {
        origin.AddTo(this);
        folder.AddTo(this);
        this.AddAll(sequence, since, settle, poll, spool, once);
        recipe.AddTo(this);
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var root = folder.Root(call);
        var place = origin.Read(call);
        var still = Span(call, settle);
        var pause = Span(call, poll);
        var home = SpoolFolder(call, root, place);

        using var seenFiles = new SeenFilesLog(home);
        var copies = new Spool(home);
        var warnings = new WarningDeduplicator();
        var sent = new List<object>();
        var rules = new RoleRules(root, folder.Ladders(call), call.GetValue(sequence));
        var watched = folder.Read(call, recipe.Method, home, call.GetValue(sequence));
        var scanner = new FolderScanner(
            watched,
            seenFiles,
            copies,
            rules,
            still,
            call.GetValue(since),
            warnings,
            TimeProvider.System
        );
        var lostRuns = new LostRunFinder(
            api,
            root,
            place,
            new AcknowledgedRunsLog(home),
            seenFiles,
            pause,
            warnings,
            TimeProvider.System
        );
        var uploader = new SpoolUploader(
            api,
            copies,
            rules,
            lostRuns,
            async cancellationToken =>
                place with
                {
                    Recipe = await recipe.ReadAsync(call, api, place, cancellationToken),
                },
            (spooled, receipt) => Report(call, spooled, receipt, sent),
            warnings,
            TimeProvider.System
        );
        var agent = new Agent(root, scanner, uploader, still, pause);

        if (!WantsJson(call))
            Print.Line(
                $"Watching {root} for {place.Instrument}, "
                    + $"with the spool in {home}.{(call.GetValue(once) ? "" : " Ctrl-C stops it.")}"
            );
        await (call.GetValue(once) ? agent.OnceAsync(cancellationToken) : agent.RunAsync(cancellationToken));

        var left = copies.List().Count;
        var unreadable = scanner.Unreadable.Select(one => new RefusedFile(one.Name, one.Problem)).ToList();
        Show(
            call,
            new
            {
                Runs = sent,
                Refused = unreadable.Concat(uploader.Refused.Select(one => new RefusedFile(one.Path, one.Problem))),
                Spooled = left,
            },
            _ =>
                Print.Line(
                    left + unreadable.Count == 0
                        ? "Nothing is left to send."
                        : $"Left for the next start: {left} in the spool, {unreadable.Count} not yet readable."
                )
        );
        return call.GetValue(once) && left + unreadable.Count > 0 ? Exit.Refused : Exit.Success;
    }

    private static Number Seconds(string name, string description, double usual) =>
        new(name, "SECONDS", description) { DefaultValueFactory = _ => usual };

    private static TimeSpan Span(ParseResult call, Number option) =>
        call.GetValue(option) is > 0 and <= MaxSeconds and var seconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new WrongCallException($"{option.Name} takes seconds, above 0 and at most {MaxSeconds}.");

    // Each channel of a file is a run of its own, with an agent of its own.
    private string SpoolFolder(ParseResult call, string root, Submission place)
    {
        var channel = call.GetResult("--channel")?.Tokens is [var token] ? token.Value : "";
        var home = Path.TrimEndingDirectorySeparator(
            Path.GetFullPath(
                call.GetValue(spool)
                    ?? Path.Combine(
                        DataFolder.Create(DataFolder.Default),
                        "watch",
                        Sha.Of($"{root}\n{Names.IdOf(place.Instrument)}\n{channel}")[..16]
                    )
            )
        );
        return home == root
            ? throw new WrongCallException("--spool must not be the watched folder.")
            : DataFolder.Create(home);
    }

    private void Report(ParseResult call, SpooledRun spooled, Receipt receipt, List<object> sent)
    {
        foreach (var warning in receipt.Warnings)
            Print.Warning(warning);
        if (WantsJson(call))
            sent.Add(
                new
                {
                    receipt.Run.Id,
                    File = spooled.Name,
                    receipt.Run.IsLadder,
                    receipt.IsNew,
                }
            );
        else
            Print.Line(
                $"{Moment.Format(DateTimeOffset.UtcNow)}  {spooled.Name}: "
                    + $"{(receipt.IsNew ? "received as" : "is already")} run "
                    + $"{receipt.Run.Id}{(receipt.Run.IsLadder ? ", a ladder" : "")}"
            );
    }
}
