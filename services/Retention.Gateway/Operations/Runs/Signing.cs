using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.DataProtection;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.SignIn;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Runs;

/// <summary>
/// Electronic signatures. For each one the signer proves who they are again: by password, or by a fresh sign-in at
/// their provider.
/// </summary>
internal sealed class Signing(
    EventStore eventStore,
    RunReader runs,
    Passwords passwords,
    FailedSignIns failures,
    IDataProtectionProvider protection,
    TimeProvider clock
)
{
    private static readonly TimeSpan TimeToSignIn = TimeSpan.FromMinutes(10);

    // The provider states whole seconds, by its own clock.
    private static readonly TimeSpan ClockAllowance = TimeSpan.FromSeconds(5);

    private readonly ITimeLimitedDataProtector intents = protection
        .CreateProtector("signature")
        .ToTimeLimitedDataProtector();

    public async Task<OperationResult<SigningOutcome>> SignAsync(
        Caller caller,
        string id,
        SignRevision request,
        CancellationToken cancellationToken
    )
    {
        var run = await AdmitAsync(caller, id, request, cancellationToken);
        if (run.IsRefused)
            return run.Refusal;
        if (caller.Account.Subject is not null)
        {
            var intent = new Intent(
                caller.Account.Id,
                run.Value.Id,
                request with
                {
                    Password = null,
                },
                clock.GetUtcNow()
            );
            var sealedIntent = intents.Protect(Encoding.UTF8.GetString(StoredJson.Write(intent)), TimeToSignIn);
            return new SigningOutcome(RunDetail.Of(run.Value), $"{SignInLinks.ProviderPath}?signature={sealedIntent}");
        }
        if (caller.Account is not { HasPassword: true, HasTemporaryPassword: false })
            return Refusal.Forbidden("Signing needs a password that only you know. Choose your own first.");
        var proof = await passwords.CheckAsync(caller.Account.Name, request.Password ?? "", cancellationToken);
        return proof.IsRefused
            ? proof.Refusal
            : (await RecordAsync(proof.Value, run.Value, request, cancellationToken)).Select(
                signed => new SigningOutcome(RunDetail.Of(signed), null)
            );
    }

    /// <summary>Signs what a person asked to sign, now that their provider has confirmed them.</summary>
    /// <param name="provedAt">When the provider says that they last gave their credentials.</param>
    public async Task<OperationResult<Run>> FinishAsync(
        Account account,
        string sealedIntent,
        DateTimeOffset? provedAt,
        CancellationToken cancellationToken
    )
    {
        if (Open(sealedIntent) is not { } intent)
            return Refusal.Invalid("The request to sign has expired. Start again from the run.");
        if (intent.Account != account.Id || !(provedAt >= intent.AskedAt - ClockAllowance))
        {
            await failures.RecordAsync(account, "a signature was asked for without a fresh sign-in by the signer");
            return Refusal.Forbidden(
                "The person who asked to sign must sign in afresh, and the provider must say when they did."
            );
        }
        var run = await AdmitAsync(new Caller(account), intent.Run, intent.Request, cancellationToken);
        return run.IsRefused ? run : await RecordAsync(account, run.Value, intent.Request, cancellationToken);
    }

    private Intent? Open(string sealedIntent)
    {
        try
        {
            return StoredJson.Read<Intent>(Encoding.UTF8.GetBytes(intents.Unprotect(sealedIntent)));
        }
        catch (CryptographicException)
        {
            return null;
        }
    }

    private async Task<OperationResult<Run>> AdmitAsync(
        Caller caller,
        string id,
        SignRevision request,
        CancellationToken cancellationToken
    )
    {
        var run = await runs.FindAsync(
            caller,
            id,
            request.Meaning == SignatureMeaning.Authored ? Permission.Change : Permission.Review,
            cancellationToken
        );
        return
            run.IsRefused
            || SigningRules.Check(run.Value, caller.Actor, request.Revision, request.Result, request.Meaning)
                is not { } refusal
            ? run
            : refusal;
    }

    private async Task<OperationResult<Run>> RecordAsync(
        Account signer,
        Run run,
        SignRevision request,
        CancellationToken cancellationToken
    )
    {
        var unitOfWork = eventStore.Begin(signer.Name);
        var signed = unitOfWork.Append(
            run,
            new RevisionSigned(request.Revision, request.Result, request.Meaning, signer.FullName, signer.PasswordReset)
        );
        return await unitOfWork.TrySaveAsync(cancellationToken) ? signed : Refusal.Overtaken;
    }

    private sealed record Intent(string Account, string Run, SignRevision Request, DateTimeOffset AskedAt);
}
