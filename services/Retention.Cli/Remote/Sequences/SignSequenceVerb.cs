using System.CommandLine;
using Retention.Cli.Remote.Runs;
using Retention.Contracts.Api;
using Retention.Contracts.Sequences;
using Retention.Science;

namespace Retention.Cli.Remote.Sequences;

internal sealed class SignSequenceVerb : ApiVerb
{
    private readonly Argument<string> id = SequenceVerb.Id();
    private readonly SignOptions options = new();

    public SignSequenceVerb()
        : base(
            "sign",
            "Sign a sequence as a whole, with its amounts, giving your password again.",
            $"retention sequence sign {RunArgument.Example} --revision 1 --as approved"
        )
    {
        Add(id);
        options.AddTo(this);
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var number = options.RevisionIn(call);
        var path = $"sequences/{ApiClient.Segment(call.GetValue(id))}";
        var detail = await api.GetAsync<SequenceDetail>(path, cancellationToken);
        var result = detail.Revisions.ElementAtOrDefault(number - 1)?.Result
            ?? throw new InputException($"The sequence has no revision {number}.");
        var signer = await api.GetAsync<AccountView>("me", cancellationToken);
        var outcome = await api.PostAsync<SequenceSigningOutcome>(
            $"{path}/signatures",
            options.Ask(call, signer, result),
            cancellationToken
        );
        return Show(call, outcome, signed =>
            options.Confirm(call, api, signer, $"the sequence {signed.Sequence.Name}", signed.SignInAt)
        );
    }
}
