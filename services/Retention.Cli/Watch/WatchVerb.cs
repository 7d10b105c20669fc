using System.CommandLine;
using Retention.Cli.Remote;
using Retention.Cli.Terminal;
using Retention.Hosting.Database;

namespace Retention.Cli.Watch;

internal sealed class WatchVerb : ApiVerb
{
    private readonly WatchOptions options = new();
    private readonly Option<bool> once = new("--once") { Description = "Send what is there, and end." };

    public WatchVerb()
        : base(
            "watch",
            "Send an instrument's runs as they are finished. The originals are never changed.",
            "retention watch data --instrument GC-1 --first-carbon 8"
        ) => options.AddTo(this, once);

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var watch = new FolderWatch(options, call, DataFolder.Default);
        var isOnce = call.GetValue(once);
        var greeting =
            $"Watching {watch.Root} for {watch.Place.Instrument}, with the spool in {watch.SpoolFolder}."
            + (isOnce ? "" : " Ctrl-C stops it.");
        var report = new WatchReport(greeting, WantsJson(call) ? null : Print.Line)
        {
            Prefix = () => $"{Moment.Format(DateTimeOffset.UtcNow)}  ",
        };

        await watch.RunAsync(api, isOnce, report, cancellationToken);

        if (WantsJson(call))
            Print.Json(
                new
                {
                    report.Runs,
                    report.Refused,
                    report.Spooled,
                }
            );
        return isOnce && report.IsAnyLeft ? Exit.Refused : Exit.Success;
    }
}
