using System.CommandLine;
using Retention.Cli.Remote.Runs;
using Retention.Contracts.Api;

namespace Retention.Cli.Remote.Sequences;

/// <summary>The verbs on the platform's sequences.</summary>
internal sealed class SequenceVerb : Command
{
    public SequenceVerb()
        : base(
            "sequence",
            "Quantify and judge a day's injections in the platform. With no server, use 'analyze --sequence'.\n"
                + "Example: retention sequence list"
        )
    {
        Add(new SubmitSequenceVerb());
        Add(new ListSequencesVerb());
        Add(new ShowSequenceVerb());
        Add(History());
    }

    public static Argument<string> Id() =>
        new("SEQUENCE") { Description = "The sequence's id, as 'retention sequence list' shows it." };

    private static SimpleVerb<HistoryPage> History()
    {
        var id = Id();
        return new(
            "history",
            "Show who declared and revised a sequence, and each of its results.",
            $"retention sequence history {RunArgument.Example}",
            (call, api, cancellationToken) =>
                api.GetAsync<HistoryPage>(
                    $"sequences/{ApiClient.Segment(call.GetValue(id))}/history",
                    cancellationToken
                ),
            HistoryVerb.PrintAll
        )
        {
            id,
        };
    }
}
