using System.CommandLine;
using Retention.Cli.Local.Sequences;
using Retention.Cli.Remote.Runs;
using Retention.Cli.Terminal;
using Retention.Contracts.Sequences;

namespace Retention.Cli.Remote.Sequences;

/// <summary>Prints a result that the platform keeps.</summary>
internal sealed class ShowSequenceVerb : ApiVerb
{
    private readonly Argument<string> id = SequenceVerb.Id();
    private readonly Option<int?> revision = new("--revision")
    {
        Description = "This revision, in place of the current one.",
        HelpName = "N",
    };

    public ShowSequenceVerb()
        : base(
            "show",
            "Show a sequence's amounts, calibration lines, suitability and signatures.",
            $"retention sequence show {RunArgument.Example}"
        )
    {
        Add(id);
        Add(revision);
    }

    /// <summary>The sequence at its current revision, once nothing is pending.</summary>
    private static async Task<SequenceDetail> SettledAsync(
        ApiClient api,
        string id,
        CancellationToken cancellationToken
    )
    {
        while (true)
        {
            var detail = await api.GetAsync<SequenceDetail>(
                $"sequences/{ApiClient.Segment(id)}?wait=true",
                cancellationToken
            );
            if (!detail.Sequence.IsPending)
                return detail;
        }
    }

    /// <summary>Waits for the latest revision and prints it, also where an approved one stays current.</summary>
    public static async Task<int> ShowLatestAsync(
        ApiClient api,
        string id,
        bool asJson,
        CancellationToken cancellationToken
    )
    {
        var settled = await SettledAsync(api, id, cancellationToken);
        return await ShowAsync(api, id, settled.Revisions.Count, asJson, cancellationToken);
    }

    /// <summary>Prints the revision, and gives the exit code.</summary>
    private static async Task<int> ShowAsync(
        ApiClient api,
        string id,
        int revision,
        bool asJson,
        CancellationToken cancellationToken
    )
    {
        var path = $"sequences/{ApiClient.Segment(id)}";
        var detail = await api.GetAsync<SequenceDetail>($"{path}?revision={revision}", cancellationToken);
        var view = await api.GetAsync<SequenceResultView>($"{path}/result?revision={revision}", cancellationToken);
        if (!asJson)
            PrintHeading(detail);
        return SequencePrinter.Show(detail.WithSampleNames(view.Result), asJson, detail);
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var sequence = call.GetRequiredValue(id);
        var number = call.GetValue(revision)
            ?? (await SettledAsync(api, sequence, cancellationToken)).Sequence.Revision!.Value;
        return await ShowAsync(api, sequence, number, WantsJson(call), cancellationToken);
    }

    private static void PrintHeading(SequenceDetail detail)
    {
        Print.Line(
            $"{detail.Name} on {detail.Sequence.Instrument} (sequence {detail.Sequence.Id}, revision {detail.Revision})"
        );
        foreach (var line in detail.Signatures.Select(SignOptions.Describe).DefaultIfEmpty("Not signed."))
            Print.Line(line);
        foreach (var note in detail.Notes)
            Print.Line(note.ToString());
        foreach (var later in detail.Later)
            Print.Line($"Later: {later}");
        Print.Line("");
    }
}
