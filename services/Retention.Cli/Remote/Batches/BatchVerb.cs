using System.CommandLine;
using Retention.Cli.Remote.Runs;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Science;

namespace Retention.Cli.Remote.Batches;

internal sealed class BatchVerb : Command
{
    private const string Example = BatchArgument.Example;

    public BatchVerb()
        : base(
            "batch",
            "Follow and steer what 'reprocess' and 'import' have started.\n"
                + $"Example: retention batch differences {Example}"
        )
    {
        Add(new List());
        Add(new Act("show", "Show where a batch stands.", canWait: true, isCommand: false));
        Add(new DifferencesVerb());
        Add(new Problems());
        var id = new BatchArgument();
        Add(
            new SimpleVerb<HistoryPage>(
                "history",
                "Print a batch's audit trail.",
                $"retention batch history {Example}",
                (call, api, cancellationToken) =>
                    api.GetAsync<HistoryPage>($"{id.PathIn(call)}/history", cancellationToken),
                HistoryVerb.PrintAll
            )
            {
                id,
            }
        );
        Add(new Act("apply", "Do to a preview's runs what it previewed.", canWait: true));
        Add(new Act("pause", "Stop a batch for now.", canWait: false));
        Add(new Act("resume", "Let a paused batch go on.", canWait: true));
        Add(new Act("cancel", "Stop a batch for good. The revisions that it has made stand.", canWait: false));
        Add(
            new Act(
                "revert",
                "Give each run that a batch revised a further revision, with its earlier settings.",
                canWait: true
            )
        );
    }

    private sealed class List : ApiVerb
    {
        private readonly LimitOption limit = new("batches");

        public List()
            : base("list", "List batches, the latest first.", "retention batch list") => Add(limit);

        protected override async Task<int> RunAsync(
            ParseResult call,
            ApiClient api,
            CancellationToken cancellationToken
        )
        {
            var batches = await api.ListAsync(
                "batches",
                [],
                limit.Read(call, WantsJson(call)),
                (BatchPage page) => (page.Batches, page.Next),
                cancellationToken
            );
            return Show(call, new { Batches = batches.Items }, _ => BatchText.List(batches));
        }
    }

    private sealed class Problems : ApiVerb
    {
        private readonly BatchArgument id = new();

        public Problems()
            : base("problems", "List the runs that failed or were skipped.", $"retention batch problems {Example}") =>
            Add(id);

        protected override async Task<int> RunAsync(
            ParseResult call,
            ApiClient api,
            CancellationToken cancellationToken
        )
        {
            var runs = await BatchArgument.ProblemsAsync(
                api,
                call.GetRequiredValue(id),
                int.MaxValue,
                cancellationToken
            );
            return Show(call, new { Runs = runs.Items }, _ =>
            {
                Print.Table(
                    runs.Items,
                    new("Run", r => r.Run),
                    new("File", r => r.File),
                    new("Outcome", r => ResultJson.Spell(r.Outcome)),
                    new("Cause", r => r.Cause)
                );
                runs.PrintEnd("No run failed or was skipped.");
            });
        }
    }

    /// <summary>A verb that answers with a batch. A command's name is also its route.</summary>
    private sealed class Act : ApiVerb
    {
        private readonly BatchArgument id = new();
        private readonly Option<string>? reason;
        private readonly Option<bool>? wait;

        public Act(string name, string description, bool canWait, bool isCommand = true)
            : base(
                name,
                description,
                $"retention batch {name} {Example}"
                    + (name is "apply" or "cancel" or "revert" ? " --reason \"See notebook, page 12\"" : "")
            )
        {
            Add(id);
            if (isCommand)
                Add(reason = Reason(required: name == "revert"));
            if (canWait)
                Add(wait = BatchFollower.WaitOption());
        }

        protected override async Task<int> RunAsync(
            ParseResult call,
            ApiClient api,
            CancellationToken cancellationToken
        )
        {
            var batch = reason is null
                ? await api.GetAsync<BatchView>(id.PathIn(call), cancellationToken)
                : await api.PostAsync<BatchView>(
                    $"{id.PathIn(call)}/{Name}",
                    new BatchCommand(call.GetValue(reason)),
                    cancellationToken
                );
            return await BatchFollower.ShowAsync(
                api,
                batch,
                wait is not null && call.GetValue(wait),
                WantsJson(call),
                cancellationToken
            );
        }
    }
}
