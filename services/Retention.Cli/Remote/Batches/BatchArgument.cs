using System.CommandLine;
using Retention.Contracts.Batches;
using Retention.Science.Batches;

namespace Retention.Cli.Remote.Batches;

/// <summary>The argument that names one batch.</summary>
internal sealed class BatchArgument : Argument<string>
{
    public const string Example = "1a2b3c4d5e6f7a8b";

    public BatchArgument()
        : base("BATCH") => Description = "The batch's id, as 'retention batch list' shows it.";

    /// <summary>The runs whose results a batch changed, the largest difference first.</summary>
    public static Task<Listing<BatchRun>> DifferencesAsync(
        ApiClient api,
        string id,
        DifferenceKind? kind,
        int most,
        CancellationToken cancellationToken
    ) =>
        api.ListAsync(
            $"batches/{id}/differences",
            [("kind", kind)],
            most,
            (BatchRunPage page) => (page.Runs, page.Next),
            cancellationToken
        );

    /// <summary>The runs that failed in a batch, or that it skipped.</summary>
    public static Task<Listing<BatchRun>> ProblemsAsync(
        ApiClient api,
        string id,
        int most,
        CancellationToken cancellationToken
    ) =>
        api.ListAsync(
            $"batches/{ApiClient.Segment(id)}/problems",
            [],
            most,
            (BatchRunPage page) => (page.Runs, page.Next),
            cancellationToken
        );

    public string PathIn(ParseResult call) => $"batches/{ApiClient.Segment(call.GetValue(this))}";
}
