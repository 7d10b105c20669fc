using System.CommandLine;
using Retention.Contracts.Api;
using Retention.Science;

namespace Retention.Cli.Remote.Runs;

internal sealed class SignVerb : ApiVerb
{
    private readonly RunArgument run = new();
    private readonly SignOptions options = new();

    public SignVerb()
        : base(
            "sign",
            "Sign a run's result, giving your password again.",
            $"retention sign {RunArgument.Example} --revision 1 --as approved"
        )
    {
        Add(run);
        options.AddTo(this);
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var number = options.RevisionIn(call);
        var detail = await api.GetAsync<RunDetail>(run.PathIn(call), cancellationToken);
        var result = detail.Revisions.ElementAtOrDefault(number - 1)?.Result
            ?? throw new InputException($"The run has no revision {number}.");
        var signer = await api.GetAsync<AccountView>("me", cancellationToken);
        var outcome = await api.PostAsync<SigningOutcome>(
            $"{run.PathIn(call)}/signatures",
            options.Ask(call, signer, result),
            cancellationToken
        );
        return Show(call, outcome, signed => options.Confirm(call, api, signer, detail.Run.File, signed.SignInAt));
    }
}
