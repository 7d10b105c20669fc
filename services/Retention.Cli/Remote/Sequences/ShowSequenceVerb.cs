using System.CommandLine;
using Retention.Cli.Local.Sequences;
using Retention.Cli.Terminal;
using Retention.Contracts.Sequences;

namespace Retention.Cli.Remote.Sequences;

/// <summary>Prints a result that the platform keeps.</summary>
internal sealed class ShowSequenceVerb : ApiVerb
{
    private readonly Argument<string> id = SequenceVerb.Id();
    private readonly Option<int?> revision = new("--revision")
    {
        Description = "An earlier revision. Default: the latest.",
        HelpName = "N",
    };

    public ShowSequenceVerb()
        : base(
            "show",
            "Show a sequence's amounts, calibration lines and suitability.",
            $"retention sequence show {Runs.RunArgument.Example}"
        )
    {
        Add(id);
        Add(revision);
    }

    /// <summary>Prints the revision, or else the latest once nothing is pending, and gives the exit code.</summary>
    public static async Task<int> ShowAsync(
        ApiClient api,
        string id,
        int? revision,
        bool asJson,
        CancellationToken cancellationToken
    )
    {
        var path = $"sequences/{ApiClient.Segment(id)}";
        SequenceSummary sequence;
        do sequence = (
            await api.GetAsync<SequenceDetail>(ApiClient.Query(path, ("wait", revision is null)), cancellationToken)
        ).Sequence;
        while (sequence.IsPending && revision is null);
        var view = await api.GetAsync<SequenceResultView>(
            ApiClient.Query($"{path}/result", ("revision", revision ?? sequence.Revision)),
            cancellationToken
        );
        if (!asJson)
            Print.Line(
                $"{sequence.Name} on {sequence.Instrument} (sequence {sequence.Id}, revision {view.Revision})\n"
            );
        return SequencePrinter.Show(
            view.Result,
            asJson,
            new(sequence.Id, view.Revision, [.. view.Inputs.Select(input => input.RunId)])
        );
    }

    protected override Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken) =>
        ShowAsync(api, call.GetRequiredValue(id), call.GetValue(revision), WantsJson(call), cancellationToken);
}
