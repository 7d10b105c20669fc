using System.CommandLine;
using Retention.Cli.Remote;
using Retention.Cli.Runs;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Formats;
using Retention.Science;

namespace Retention.Cli.Batches;

internal sealed class ImportVerb : ApiVerb
{
    private readonly Argument<string> folder = new("FOLDER") { Description = "The archive. Every file and .D folder in it and below it is a run." };
    private readonly OriginOptions origin = new();
    private readonly Option<string[]> only = new("--only") { Description = "Only names like this, such as '*.cdf'. May be repeated.", HelpName = "PATTERN" };
    private readonly Option<string[]> ladders = new("--ladders")
    {
        Description = "Names like this are ladders, and all others samples. May be repeated.",
        HelpName = "PATTERN",
    };

    private readonly Option<bool> fileTimes = new("--file-times")
    {
        Description = "Where a file states no time of acquisition, take the time at which it was last written.",
    };

    private readonly Option<string> reason = Reason(required: false);
    private readonly Option<bool> wait = BatchFollower.WaitOption();
    private readonly RecipeOptions recipe = new();

    public ImportVerb()
        : base("import", "Send an archive of runs, apart from live ones. If it is cut short, the same call goes on from there.",
            "retention import archive/2019 --instrument GC-1 --ladders 'alkanes*' --first-carbon 8 --wait")
    {
        Add(folder);
        origin.AddTo(this);
        this.AddAll(only, ladders, fileTimes, reason, wait);
        recipe.AddTo(this);
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellation)
    {
        var (root, refused) = (call.GetRequiredValue(folder), new List<RefusedFile>());
        var paths = ArchiveFolder.List(root, call.GetValue(only) ?? [], (path, cause) => refused.Add(new(path, cause)));
        var patterns = call.GetValue(ladders) ?? [];
        var byRole = paths.ToLookup(path => ArchiveFolder.Matches(path, patterns));
        if (paths.Count == 0 || (patterns.Length > 0 && !byRole.Contains(true)))
            throw new InputException(paths.Count == 0 ? "it holds no file to import." : $"no file to import is named like {string.Join(" or ", patterns)}.", root);

        var place = origin.Read(call) with { AcceptExisting = true };
        var asked = await recipe.ReadAsync(call, api, place, cancellation);
        if (!call.GetValue(fileTimes) && byRole[true].Where(path => ArchiveSender.StatesTime(SourceFile.Open(path), asked.Method!) == false).Take(2).ToList() is [var undated, _])
            throw new InputException("this ladder and others state no time of acquisition, so nothing tells which serves which samples. Consider --file-times.", undated);
        var batch = await api.PostAsync<BatchView>(
            "imports", new BeginImport(place.Instrument, Path.TrimEndingDirectorySeparator(Path.GetFullPath(root)), place.Site, call.GetValue(reason)), cancellation);
        var sender = new ArchiveSender(api, batch.Id, call.GetValue(fileTimes));
        using (var progress = new Progress(paths.Count, "files sent"))
        {
            var ladder = new RecipeRequest { Method = asked.Method!.ForLadder(), BasedOn = asked.BasedOn, Role = RunRole.Ladder };
            await sender.SendAsync(byRole[true], place with { Recipe = ladder }, progress, cancellation);
            var sample = patterns.Length > 0 ? asked with { Role = RunRole.Sample } : asked;
            await sender.SendAsync(byRole[false], place with { Recipe = sample }, progress, cancellation);
        }
        batch = await api.PostAsync<BatchView>($"imports/{batch.Id}/close", new { }, cancellation);

        refused.AddRange(sender.Refused.OrderBy(file => file.File, StringComparer.Ordinal));
        if (!WantsJson(call))
            Print.Line($"{sender.Sent:N0} sent, {sender.Known:N0} there already, {refused.Count:N0} refused.");
        if (sender.Undated > 0)
        {
            Print.Warning($"{sender.Undated:N0} of the files state no time of acquisition, so the time of receipt stands in when ladders are chosen. "
                + "With --file-times, files that are yet to be sent take the time at which they were last written.");
        }
        var code = await BatchFollower.ShowAsync(api, batch, call.GetValue(wait), WantsJson(call), cancellation, new { sender.Sent, sender.Known, Refused = refused });
        refused.ForEach(file => Print.Error(file.Error));
        return refused.Count > 0 ? Exit.Refused : code;
    }
}
