using System.CommandLine;
using Retention.Cli.Output;
using Retention.Cli.Remote;
using Retention.Cli.Runs;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Science.Batches;

namespace Retention.Cli.Batches;

internal sealed class BatchVerb : Command
{
    private const string Example = "1a2b3c4d5e6f7a8b";
    private const int LargestPage = 1000;

    public BatchVerb()
        : base("batch", $"Follow and steer what 'reprocess' and 'import' have started.\nExample: retention batch differences {Example}")
    {
        Add(new SimpleVerb<BatchPage>("list", "List the latest batches.", "retention batch list", (_, api, stop) => api.GetAsync<BatchPage>("batches", stop), page =>
        {
            BatchText.List(page.Batches);
            if (page.Batches.Count == 0)
                Print.Line("No batches.");
        }));
        Add(new Act("show", "Show where a batch stands.", canWait: true, isCommand: false));
        Add(new Differences());
        var id = IdArgument();
        Add(new SimpleVerb<BatchRunPage>("problems", "List the runs that failed or were skipped.", $"retention batch problems {Example}",
            (call, api, stop) => AllAsync(api, $"{PathOf(call, id)}/problems", null, int.MaxValue, stop), PrintProblems) { id });
        Add(new SimpleVerb<HistoryPage>("history", "Print a batch's audit trail.", $"retention batch history {Example}",
            (call, api, stop) => api.GetAsync<HistoryPage>($"{PathOf(call, id)}/history", stop), HistoryVerb.PrintAll) { id });
        Add(new Act("apply", "Do to a preview's runs what it previewed.", canWait: true));
        Add(new Act("pause", "Stop a batch for now.", canWait: false));
        Add(new Act("resume", "Let a paused batch go on.", canWait: true));
        Add(new Act("cancel", "Stop a batch for good. The revisions that it has made stand.", canWait: false));
        Add(new Act("revert", "Give each run that a batch revised a further revision, with its earlier settings.", canWait: true));
    }

    private static Argument<string> IdArgument() => new("BATCH") { Description = "The batch's id, as 'retention batch list' shows it." };

    private static string PathOf(ParseResult call, Argument<string> id) => $"batches/{ApiClient.Segment(call.GetValue(id))}";

    private static void PrintProblems(BatchRunPage page)
    {
        Print.Table<BatchRun>(page.Runs, new("Run", r => r.Run), new("File", r => r.File), new("Outcome", r => Science.ResultJson.Spell(r.Outcome)), new("Cause", r => r.Cause));
        if (page.Runs.Count == 0)
            Print.Line("No run failed or was skipped.");
    }

    private static async Task<BatchRunPage> AllAsync(ApiClient api, string path, DifferenceKind? kind, int most, CancellationToken cancellation)
    {
        var runs = new List<BatchRun>();
        string? after = null;
        do
        {
            var page = await api.GetAsync<BatchRunPage>(
                ApiClient.Query(path, ("kind", kind), ("after", after), ("limit", Math.Min(LargestPage, most - runs.Count))), cancellation);
            runs.AddRange(page.Runs);
            after = page.Next;
        }
        while (after is not null && runs.Count < most);
        return new BatchRunPage(runs, after);
    }

    /// <summary>A verb that answers with a batch. A command's name is also its route.</summary>
    private sealed class Act : ApiVerb
    {
        private readonly Argument<string> id = IdArgument();
        private readonly Option<string>? reason;
        private readonly Option<bool>? wait;

        public Act(string name, string description, bool canWait, bool isCommand = true)
            : base(name, description, $"retention batch {name} {Example}{(name is "apply" or "cancel" or "revert" ? " --reason \"See notebook, page 12\"" : "")}")
        {
            Add(id);
            if (isCommand)
                Add(reason = Reason(required: name == "revert"));
            if (canWait)
                Add(wait = BatchFollower.WaitOption());
        }

        protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellation)
        {
            var batch = reason is null
                ? await api.GetAsync<BatchView>(PathOf(call, id), cancellation)
                : await api.PostAsync<BatchView>($"{PathOf(call, id)}/{Name}", new BatchCommand(call.GetValue(reason)), cancellation);
            return await BatchFollower.ShowAsync(api, batch, wait is not null && call.GetValue(wait), WantsJson(call), cancellation);
        }
    }

    private sealed class Differences : ApiVerb
    {
        private const int Screenful = 10;

        private readonly Argument<string> id = IdArgument();
        private readonly Choice<DifferenceKind> kind = new("--kind", "Only differences of this kind.");
        private readonly Option<int?> limit = new("--limit") { Description = $"At most so many runs. If not given: {Screenful}, or all with --json.", HelpName = "N" };
        private readonly OutputOption output = new("--out", "Write every difference to a file.", ".csv", ".xlsx");

        public Differences()
            : base("differences", "Show how results differ from those before, the largest first.", $"retention batch differences {Example} --out differences.xlsx")
        {
            Add(id);
            this.AddAll(kind, limit, output);
        }

        protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellation)
        {
            if (call.GetValue(limit) < 1)
                throw new WrongCallException("--limit takes a number of 1 or more.");
            var batch = await api.GetAsync<BatchView>(PathOf(call, id), cancellation);
            if (batch.Handled < batch.Total)
                Print.Warning($"The batch has dealt with only {batch.Handled:N0} of its {batch.Total:N0} runs.");
            if (call.GetValue(output) is { } path)
            {
                var format = Path.GetExtension(path)[1..].ToLowerInvariant();
                await api.DownloadAsync(ApiClient.Query($"batches/{batch.Id}/differences/export", ("format", format), ("kind", call.GetValue(kind))), path, cancellation);
                return Show(call, new { File = path }, _ => Print.Line($"Wrote {path}"));
            }
            if (WantsJson(call))
                Print.Json(await AllAsync(api, $"batches/{batch.Id}/differences", call.GetValue(kind), call.GetValue(limit) ?? int.MaxValue, cancellation));
            else
                await BatchText.DifferencesAsync(api, batch.Id, call.GetValue(kind), call.GetValue(limit) ?? Screenful, cancellation);
            return Exit.Success;
        }
    }
}
