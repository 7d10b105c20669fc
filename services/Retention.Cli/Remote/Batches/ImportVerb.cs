using System.CommandLine;
using Retention.Cli.Remote.Runs;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Formats;
using Retention.Science;

namespace Retention.Cli.Remote.Batches;

internal sealed class ImportVerb : ApiVerb
{
    private readonly FolderOptions folder = new("The archive, with files and .D folders at any depth.");
    private readonly OriginOptions origin = new();
    private readonly Option<bool> fileTimes = new("--file-times")
    {
        Description = "Where a file states no time of acquisition, take the time at which it was last written.",
    };
    private readonly Choice<DateOrder> dateOrder = AcquisitionTime.OrderOption();

    private readonly Option<string> reason = Reason(required: false);
    private readonly Option<bool> wait = BatchFollower.WaitOption();
    private readonly RecipeOptions recipe = new();

    public ImportVerb()
        : base(
            "import",
            "Send an archive of runs, apart from live ones. If it is cut short, the same call goes on from there.",
            "retention import archive/2019 --instrument GC-1 --ladders 'alkanes*' --first-carbon 8 --wait"
        )
    {
        origin.AddTo(this);
        folder.AddTo(this);
        this.AddAll(fileTimes, dateOrder, reason, wait);
        recipe.AddTo(this);
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var root = folder.Root(call);
        var runs = folder.Read(call, recipe.Method);
        var refused = new List<RefusedFile>();
        var passedOver = new SortedSet<string>(StringComparer.Ordinal);
        var paths = runs.Look(
                (path, cause) => refused.Add(new(path, $"{path}: it cannot be listed. {cause}")),
                name => passedOver.Add(name)
            )
            .ConvertAll(runs.PathOf);
        if (passedOver.Count > 0)
        {
            Print.Warning(
                "Links, empty files, drafts, reports and methods are passed over: "
                    + $"{string.Join(", ", passedOver.Take(3))}"
                    + (passedOver.Count > 3 ? $" and {passedOver.Count - 3:N0} more, which --json lists." : ".")
            );
        }
        if (paths.Count == 0)
            throw new InputException(refused is [var first, ..] ? first.Error : "it holds no file to import.", root);

        var place = origin.Read(call) with { AcceptExisting = true };
        var asked = await recipe.ReadAsync(call, api, place, cancellationToken);
        var patterns = FolderOptions.LadderPatterns(folder.Ladders(call), asked.Method!);
        var byRole = paths.ToLookup(path => RunFolder.Fits(patterns, Path.GetFileName(path)));
        if (!byRole.Contains(true) && folder.Ladders(call).Count > 0)
            throw new InputException($"no file to import is named like {string.Join(" or ", patterns)}.", root);
        if (!byRole.Contains(true) && patterns.Count > 0 && asked is { LadderRun: null, Method.Indexing.Spiked: false })
            Print.Warning(
                $"No file is named like {string.Join(" or ", patterns)}, so all are samples. "
                    + "--ladders says which are ladders."
            );
        var order = call.GetValue(dateOrder);
        bool IsUndated(string path) =>
            AcquisitionTime.InjectionOf(SourceFile.Open(path), asked.Method!) is { AcquiredAt: null } injection
            && AcquisitionTime.Supply(place, injection, order, null).Labels?.AcquiredAt is null;
        if (!call.GetValue(fileTimes) && byRole[true].Where(IsUndated).Take(2).ToList() is [var undated, _])
            throw new InputException(
                "this ladder and others state no time of acquisition, so nothing tells which serves which samples. "
                    + "Consider --file-times, or --date-order for dates such as 03/04/2026.",
                undated
            );
        var batch = await api.PostAsync<BatchView>(
            "imports",
            new BeginImport(place.Instrument, root, place.Site, call.GetValue(reason)),
            cancellationToken
        );
        var sender = new ArchiveSender(api, batch.Id, call.GetValue(fileTimes), order);
        using (var progress = new Progress(paths.Count, "files sent"))
        {
            var ladder = new RecipeRequest
            {
                Method = asked.Method!.ForLadder(),
                BasedOn = asked.BasedOn,
                Role = RunRole.Ladder,
            };
            await sender.SendAsync(byRole[true], place with { Recipe = ladder }, progress, cancellationToken);
            var sample = patterns.Count > 0 ? asked with { Role = RunRole.Sample } : asked;
            await sender.SendAsync(byRole[false], place with { Recipe = sample }, progress, cancellationToken);
        }
        batch = await api.PostAsync<BatchView>($"imports/{batch.Id}/close", new { }, cancellationToken);

        refused.AddRange(sender.Refused.OrderBy(file => file.File, StringComparer.Ordinal));
        if (!WantsJson(call))
            Print.Line($"{sender.Sent:N0} sent, {sender.Known:N0} there already, {refused.Count:N0} refused.");
        if (sender.Undated > 0)
        {
            Print.Warning(
                $"{sender.Undated:N0} of the files state no time of acquisition, so the time of receipt stands in "
                    + "when ladders are chosen. "
                    + "With --file-times, files that are yet to be sent take the time at which they were last written."
            );
        }
        var told = new
        {
            sender.Sent,
            sender.Known,
            Refused = refused,
            PassedOver = passedOver,
        };
        var code = await BatchFollower.ShowAsync(
            api,
            batch,
            call.GetValue(wait),
            WantsJson(call),
            cancellationToken,
            told
        );
        refused.ForEach(file => Print.Error(file.Error));
        return refused.Count > 0 ? Exit.Refused : code;
    }
}
