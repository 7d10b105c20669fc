using System.CommandLine;
using Retention.Cli.Remote;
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
    /// <exception cref="InputException">Something that the options name is missing.</exception>
    /// <exception cref="ApiException">The server is away, or does not let this token submit.</exception>
    public async Task CheckAsync(ApiClient api, CancellationToken cancellationToken)
    {
        await api.PostAsync<MissingRuns>(
            "runs/missing",
            new FindMissingRuns(Place.Instrument, [], Place.Site),
            cancellationToken
        );
        await options.Recipe.CheckAsync(call, api, cancellationToken);
        options.Folder.Root(call);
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
        var rules = new RoleRules(Root, options.Folder.Ladders(call), table);
        var folder = options.Folder.Read(call, options.Recipe.Method, [SpoolFolder, .. Foreign], table);
        var since = call.GetValue(options.Since);
        var scanner = new FolderScanner(folder, seenFiles, spool, rules, settle, since, Warnings, clock);
        var acknowledged = new AcknowledgedRunsLog(SpoolFolder);
        var lostRuns = new LostRunFinder(api, Root, Place, acknowledged, seenFiles, Poll, Warnings, clock);
        var uploader = new SpoolUploader(api, spool, rules, lostRuns, ResolveAsync, report.Sent, Warnings, clock);
        var agent = new Agent(Root, scanner, uploader, settle, Poll, Warnings);

        report.Started();
        await (once ? agent.OnceAsync(cancellationToken) : agent.RunAsync(cancellationToken));
        report.Ended(
            spool.List().Count,
            [.. scanner.Unreadable.Select(one => new RefusedFile(one.Name, one.Problem))],
            uploader.Refused.Select(one => new RefusedFile(one.Path, one.Problem))
        );

        async Task<Submission> ResolveAsync(CancellationToken token) =>
            Place with
            {
                Recipe = await options.Recipe.ReadAsync(call, api, Place, token),
            };
    }
}
