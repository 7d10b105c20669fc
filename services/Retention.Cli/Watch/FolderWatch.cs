using System.CommandLine;
using Retention.Cli.Remote;
using Retention.Cli.Remote.Runs;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Streams;
using Retention.Hosting.Database;
using Retention.Science;

namespace Retention.Cli.Watch;

/// <summary>One channel of the runs in one folder, on their way to one instrument. Making it touches no file.</summary>
internal sealed class FolderWatch
{
    private readonly WatchOptions options;
    private readonly ParseResult call;
    private readonly TimeSpan settle;
    private readonly string? data;

    /// <param name="options">The options that <paramref name="call"/> was parsed with.</param>
    /// <param name="call">Their values.</param>
    /// <param name="data">The folder that holds the spool, unless the options name one.</param>
    /// <exception cref="WrongCallException">An option's value is impossible.</exception>
    public FolderWatch(WatchOptions options, ParseResult call, string data)
    {
        this.options = options;
        this.call = call;
        settle = options.Settle(call);
        Poll = options.Poll(call);
        Root = options.Folder.FullPath(call);
        Place = options.Origin.Read(call);
        Channel = call.GetResult("--channel")?.Tokens is [var token] ? token.Value : null;
        var given = call.GetValue(options.Spool);
        this.data = given is null ? data : null;
        // Spools that exist are found by this name, so it must never change.
        var name = Sha.Of($"{Root}\n{Names.IdOf(Place.Instrument)}\n{Channel}")[..16];
        SpoolFolder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(given ?? Path.Combine(data, "watch", name)));
        if (SpoolFolder == Root)
            throw new WrongCallException("--spool must not be the watched folder.");
    }

    public string Root { get; }

    /// <summary>The instrument and its site.</summary>
    public Submission Place { get; }

    /// <summary>Null for the method's, or else the first.</summary>
    public string? Channel { get; }

    public string SpoolFolder { get; }

    public TimeSpan Poll { get; }

    /// <summary>Outlasts each <see cref="RunAsync"/>, so that trying again repeats no warning.</summary>
    public WarningDeduplicator Warnings { get; } = new();

    /// <summary>Further files and folders that are never runs, such as the spools of other watches.</summary>
    public IReadOnlyList<string> Foreign { get; set; } = [];

    private RunFolder Runs =>
        options.Folder.Read(call, options.Recipe.Method, [SpoolFolder, .. Foreign], call.GetValue(options.Sequence));

    /// <summary>Whether this one would also take the runs that are meant for another.</summary>
    public bool TakesRunsOf(FolderWatch other)
    {
        var below = Path.GetRelativePath(Root, other.Root);
        var steps = below.Split(Path.DirectorySeparatorChar);
        if (Path.IsPathRooted(below) || steps[0] == "..")
            return false;
        // Two detectors of one file may count as two instruments.
        var isSameInstrument = Names.IdOf(Place.Instrument) == Names.IdOf(other.Place.Instrument);
        if (Channel != other.Channel && (below == "." || isSameInstrument))
            return false;
        var (include, exclude) = options.Folder.Patterns(call);
        if (below != "." && steps.Any(step => RunFolder.Fits(exclude, step)))
            return false;
        // Patterns of its own are taken to tell the runs apart.
        var (othersInclude, othersExclude) = other.options.Folder.Patterns(other.call);
        return include.Length + exclude.Length == 0
            || (include.SequenceEqual(othersInclude) && exclude.SequenceEqual(othersExclude));
    }

    /// <summary>Checks the options as far as can be done with no file and no server.</summary>
    /// <exception cref="WrongCallException">A value is impossible.</exception>
    public void CheckOptions()
    {
        var method = options.Recipe.Method;
        if (method.MethodName(call) is null)
            method.Read(call);
        else
            method.Overlay(call, new());
    }

    /// <summary>Checks the folder, the token and the recipe, and stores nothing on the server.</summary>
    /// <returns>What looks like a mistake, and would not stop it.</returns>
    /// <exception cref="InputException">Something that the options name is missing.</exception>
    /// <exception cref="ApiException">The server is away, or does not let this token submit.</exception>
    public async Task<List<string>> CheckAsync(ApiClient api, CancellationToken cancellationToken)
    {
        var known = await api.PostAsync<MissingRuns>(
            "runs/missing",
            new FindMissingRuns(Place.Instrument, [], Place.Site),
            cancellationToken
        );
        await options.Recipe.CheckAsync(call, api, cancellationToken);
        options.Folder.Root(call);

        List<string> warnings = [];
        if (ZoneCheck.WarningFor(known.TimeZone) is { } zone)
            warnings.Add(zone);
        var names = Runs.Look((path, cause) => warnings.Add($"{path} cannot be read: {cause}"))
            .ConvertAll(run => Path.GetFileName(run.Name));
        var unmatched = options
            .Folder.Patterns(call)
            .Include.Where(one => !names.Any(name => RunFolder.Fits([one], name)));
        warnings.AddRange(unmatched.Select(one => $"No run in {Root} is named like '{one}', which 'include' gives."));
        return warnings;
    }

    /// <summary>Sends runs until cancelled, and waits for a folder that is absent.</summary>
    /// <param name="api">The server.</param>
    /// <param name="once">Whether to send what is there and end. An absent folder is then an error.</param>
    /// <param name="report">Is told what happens.</param>
    /// <param name="cancellationToken">Stops it.</param>
    public async Task RunAsync(ApiClient api, bool once, WatchReport report, CancellationToken cancellationToken)
    {
        if (once || File.Exists(Root))
            options.Folder.Root(call);
        if (data is not null)
            DataFolder.Create(data);
        using var seenFiles = new SeenFilesLog(DataFolder.Create(SpoolFolder));
        var clock = TimeProvider.System;
        var spool = new Spool(SpoolFolder);
        var table = call.GetValue(options.Sequence);
        var rules = new RoleRules(Root, options.Folder.Ladders(call), table, call.GetValue(options.DateOrder));
        var folder = Runs;
        var since = call.GetValue(options.Since);
        var scanner = new FolderScanner(folder, seenFiles, spool, rules, settle, since, Warnings, clock);
        var acknowledged = new AcknowledgedRunsLog(SpoolFolder);
        var lostRuns = new LostRunFinder(api, Root, Place, acknowledged, seenFiles, Poll, Warnings, clock);
        var uploader = new SpoolUploader(api, spool, rules, lostRuns, ResolveAsync, Sent, Warnings, clock);
        var agent = new Agent(Root, scanner, uploader, settle, Poll, Warnings);

        report.Started();
        await (once ? agent.OnceAsync(cancellationToken) : agent.RunAsync(cancellationToken));
        report.Ended(
            spool.List().Count,
            [.. scanner.Unreadable.Select(one => new RefusedFile(one.Name, one.Problem))],
            uploader.Refused.Select(one => new RefusedFile(one.Path, one.Problem))
        );

        void Sent(SpooledRun spooled, Receipt receipt)
        {
            report.Sent(spooled, receipt);
            if (receipt.IsNew && ZoneCheck.WarningFor(receipt.Run.TimeZone) is { } warning)
                Warnings.Warn("time zone", warning);
        }

        async Task<Submission> ResolveAsync(CancellationToken token) =>
            Place with
            {
                Recipe = await options.Recipe.ReadAsync(call, api, Place, token),
            };
    }
}
