using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Science;

namespace Retention.Cli.Remote.Runs;

internal sealed class SignVerb : ApiVerb
{
    private readonly RunArgument run = new();
    private readonly Choice<SignatureMeaning> meaning = new("--as", "What the signature attests.") { Required = true };

    // Never the latest by default: that might be one which the signer has not seen.
    private readonly Option<int> revision = new("--revision")
    {
        Description = "The revision that you have looked at.",
        HelpName = "N",
        Required = true,
    };

    public SignVerb()
        : base(
            "sign",
            "Sign a run's result, giving your password again.",
            $"retention sign {RunArgument.Example} --revision 1 --as approved"
        )
    {
        Add(run);
        Add(revision);
        Add(meaning);
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var number = call.GetValue(revision);
        var attests = call.GetValue(meaning)!.Value;
        var detail = await api.GetAsync<RunDetail>(run.PathIn(call), cancellationToken);
        var result = detail.Revisions.ElementAtOrDefault(number - 1)?.Result
            ?? throw new InputException($"The run has no revision {number}.");
        var signer = await api.GetAsync<AccountView>("me", cancellationToken);
        var password = signer.Subject is null ? Secret.Ask($"The password of {signer.Name}") : null;
        var outcome = await api.PostAsync<SigningOutcome>(
            $"{run.PathIn(call)}/signatures",
            new SignRevision(number, result, attests, password),
            cancellationToken
        );
        return Show(call, outcome, signed =>
            Print.Line(
                signed.SignInAt is { } path
                    ? $"To finish, sign in afresh at {new Uri(api.Server, path).AbsoluteUri}"
                    : $"{signer.FullName} signed revision {number} of {detail.Run.File} as {ResultJson.Spell(attests)}."
            )
        );
    }
}
