using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Formats;
using Retention.Formats.Methods;
using Retention.Science;

namespace Retention.Cli.Remote.Runs;

internal sealed class SubmitVerb : ApiVerb
{
    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "Instruments' files or .D folders, or tables of peaks.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly OriginOptions origin = new();
    private readonly Choice<RunRole> role = new(
        "--role",
        "What the files are. Default: a ladder if the options number homologues and name no other."
    );
    private readonly Option<bool> wait = new("--wait")
    {
        Description = "Wait for the results, and print them as 'analyze' does.",
    };
    private readonly LabelOptions labels = new();
    private readonly Choice<DateOrder> dateOrder = AcquisitionTime.OrderOption();
    private readonly RecipeOptions recipe = new();

    public SubmitVerb()
        : base(
            "submit",
            "Send runs to the platform. A ladder serves the instrument's later samples.",
            "retention submit sample.cdf --instrument GC-1 --ladder alkanes.cdf --first-carbon 8 --wait"
        )
    {
        Add(files);
        origin.AddTo(this);
        this.AddAll(role, wait);
        labels.AddTo(this);
        Add(dateOrder);
        recipe.AddTo(this);
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var paths = Wildcards.Expand(call.GetRequiredValue(files));
        var submission = origin.Read(call) with
        {
            Labels = labels.Read(call),
            IsClockTime = labels.IsClockTime(call) == true,
        };
        submission = submission with
        {
            Recipe = await recipe.ReadAsync(call, api, submission, cancellationToken) with
            {
                Role = call.GetValue(role),
            },
        };

        var accepted = new List<(string Path, Receipt Receipt)>();
        var refused = new List<RefusedFile>();
        var isAway = false;
        using (var progress = new Progress(paths.Length, "files sent"))
        {
            foreach (var (position, path) in paths.Index())
            {
                try
                {
                    var file = SourceFile.Open(path);
                    foreach (var method in ChannelChoice.ForEachPart(file, submission.Recipe.Method!))
                    {
                        var part = submission with { Recipe = submission.Recipe with { Method = method } };
                        if (call.GetValue(dateOrder) is { } order)
                            part = AcquisitionTime.Supply(part, AcquisitionTime.InjectionOf(file, method), order, null);
                        accepted.Add((path, await api.SubmitAsync(file, part, cancellationToken)));
                    }
                }
                catch (Exception refusal) when (refusal is InputException or ApiException { IsAboutRequest: true })
                {
                    refused.Add(
                        new RefusedFile(path, refusal is ApiException ? $"{path}: {refusal.Message}" : refusal.Message)
                    );
                }
                catch (ApiException away) when (accepted.Count > 0)
                {
                    // The runs that the server has already accepted must still be printed.
                    refused.AddRange(
                        paths[position..].Select(left => new RefusedFile(left, $"{left}: not sent. {away.Message}"))
                    );
                    isAway = true;
                    break;
                }
                progress.Step();
            }
        }
        foreach (var warning in accepted.SelectMany(file => file.Receipt.Warnings))
            Print.Warning(warning);
        return call.GetValue(wait) && !isAway
            ? await ShowResultsAsync(call, api, accepted, refused, cancellationToken)
            : ShowReceipts(call, accepted, refused);
    }

    private int ShowReceipts(ParseResult call, List<(string Path, Receipt Receipt)> accepted, List<RefusedFile> refused)
    {
        var runs = accepted
            .Select(file => new
            {
                file.Receipt.Run.Id,
                File = file.Path,
                file.Receipt.Run.Status,
                file.Receipt.Run.Revision,
                file.Receipt.IsNew,
            })
            .ToList();
        Show(call, new { Runs = runs, Refused = refused }, _ =>
            runs.ForEach(run => Print.Line($"{run.File}: {(run.IsNew ? "received as" : "is already")} run {run.Id}"))
        );
        refused.ForEach(file => Print.Error(file.Error));
        return refused.Count > 0 ? Exit.Refused : Exit.Success;
    }

    private async Task<int> ShowResultsAsync(
        ParseResult call,
        ApiClient api,
        List<(string Path, Receipt Receipt)> accepted,
        List<RefusedFile> refused,
        CancellationToken cancellationToken
    )
    {
        var results = new List<StoredRun>();
        using (var progress = new Progress(accepted.Count, "runs done"))
        {
            foreach (var (path, receipt) in accepted)
            {
                var detail = await RunArgument.SettledAsync(api, receipt.Run.Id, cancellationToken);
                var run = detail.Run;
                if (run.Status == RunStatus.Complete)
                    results.Add(await StoredRun.ReadAsync(api, detail, path, null, cancellationToken));
                else
                    refused.Add(
                        new RefusedFile(
                            path,
                            $"{run.Problem ?? $"{path} is void."} The platform keeps the file as run {run.Id}."
                        )
                    );
                progress.Step();
            }
        }
        return StoredRun.Show(results, refused, WantsJson(call));
    }
}
