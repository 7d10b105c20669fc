using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Science;

namespace Retention.Cli.Remote.Runs;

/// <summary>What signing a run and signing a sequence share: the options, the password and the confirmation.</summary>
internal sealed class SignOptions
{
    private readonly Choice<SignatureMeaning> meaning = new("--as", "What the signature attests.") { Required = true };

    // Never the latest by default: that might be one which the signer has not seen.
    private readonly Option<int> revision = new("--revision")
    {
        Description = "The revision that you have looked at.",
        HelpName = "N",
        Required = true,
    };

    public static string Describe(Signature signature) =>
        $"Signed as {ResultJson.Spell(signature.Meaning)} by "
        + $"{signature.Name}{PasswordReset.Mark(signature.PasswordReset)} on "
        + $"{Moment.Format(signature.At)} UTC.";

    public void AddTo(Command command) => command.AddAll(revision, meaning);

    public int RevisionIn(ParseResult call) => call.GetValue(revision);

    /// <summary>The request, with the password asked for unless the signer signs in at a provider.</summary>
    /// <param name="result">The hash of the revision's result.</param>
    public SignRevision Ask(ParseResult call, AccountView signer, string result) =>
        new(
            RevisionIn(call),
            result,
            call.GetValue(meaning)!.Value,
            signer.Subject is null ? Secret.Ask($"The password of {signer.Name}") : null
        );

    public void Confirm(ParseResult call, ApiClient api, AccountView signer, string what, string? signInAt) =>
        Print.Line(
            signInAt is null
                ? $"{signer.FullName} signed revision {RevisionIn(call)} of {what} as "
                    + $"{ResultJson.Spell(call.GetValue(meaning)!.Value)}."
                : $"To finish, sign in afresh at {new Uri(api.Server, signInAt).AbsoluteUri}"
        );
}
