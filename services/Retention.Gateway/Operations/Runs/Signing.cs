using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.DataProtection;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Sequences;
using Retention.Gateway.Operations.SignIn;
using Retention.Processing.Sequences;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Runs;

/// <summary>
/// Electronic signatures of runs and sequences. For each one the signer proves who they are again: by password, or by a
/// fresh sign-in at their provider.
/// </summary>
internal sealed class Signing(
    EventStore eventStore,
    RunReader runs,
    SequenceReader sequences,
    Authorship authorship,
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
        var run = await AdmitRunAsync(caller, id, request, cancellationToken);
        if (run.IsRefused)
            return run.Refusal;
        if (caller.Account.Subject is not null)
            return new SigningOutcome(RunDetail.Of(run.Value), ProviderLink(caller, run.Value, request));
        var signed = await ProveAsync(caller, request, cancellationToken)
            .Then(signer => RecordAsync(signer, run.Value, request, cancellationToken));
        return signed.Select(done => new SigningOutcome(RunDetail.Of(done), null));
    }

    public async Task<OperationResult<SequenceSigningOutcome>> SignSequenceAsync(
        Caller caller,
        string id,
        SignRevision request,
        CancellationToken cancellationToken
    )
    {
        var admitted = await AdmitSequenceAsync(caller, id, request, cancellationToken);
        if (admitted.IsRefused)
            return admitted.Refusal;
        var sequence = admitted.Value.Sequence;
        if (caller.Account.Subject is not null)
            return new SequenceSigningOutcome(SequenceSummary.Of(sequence), ProviderLink(caller, sequence, request));
        var signed = await ProveAsync(caller, request, cancellationToken)
            .Then(signer => RecordAsync(signer, admitted.Value, request, cancellationToken));
        return signed.Select(done => new SequenceSigningOutcome(SequenceSummary.Of(done), null));
    }

    /// <summary>Signs what a person asked to sign, now that their provider has confirmed them.</summary>
    /// <param name="provedAt">When the provider says that they last gave their credentials.</param>
    /// <returns>The path of the page that shows what was signed.</returns>
    public async Task<OperationResult<string>> FinishAsync(
        Account account,
        string sealedIntent,
        DateTimeOffset? provedAt,
        CancellationToken cancellationToken
    )
    {
        if (Open(sealedIntent) is not { } intent)
            return Refusal.Invalid("The request to sign has expired. Start again from the result.");
        if (intent.Account != account.Id || !(provedAt >= intent.AskedAt - ClockAllowance))
        {
            await failures.RecordAsync(account, "a signature was asked for without a fresh sign-in by the signer");
            return Refusal.Forbidden(
                "The person who asked to sign must sign in afresh, and the provider must say when they did."
            );
        }
        var caller = new Caller(account);
        if (intent.IsSequence)
        {
            var sequence = await AdmitSequenceAsync(caller, intent.Id, intent.Request, cancellationToken)
                .Then(admitted => RecordAsync(account, admitted, intent.Request, cancellationToken));
            return sequence.Select(signed => $"/sequences/{signed.Id}");
        }
        var run = await AdmitRunAsync(caller, intent.Id, intent.Request, cancellationToken)
            .Then(admitted => RecordAsync(account, admitted, intent.Request, cancellationToken));
        return run.Select(signed => $"/runs/{signed.Id}");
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

    private string ProviderLink(Caller caller, StreamState signed, SignRevision request)
    {
        var intent = new Intent(
            caller.Account.Id,
            signed.Id,
            request with
            {
                Password = null,
            },
            clock.GetUtcNow(),
            signed is Sequence
        );
        var sealedIntent = intents.Protect(Encoding.UTF8.GetString(StoredJson.Write(intent)), TimeToSignIn);
        return $"{SignInLinks.ProviderPath}?signature={sealedIntent}";
    }

    private async Task<OperationResult<Account>> ProveAsync(
        Caller caller,
        SignRevision request,
        CancellationToken cancellationToken
    )
    {
        if (caller.Account is not { HasPassword: true, HasTemporaryPassword: false })
            return Refusal.Forbidden("Signing needs a password that only you know. Choose your own first.");
        return await passwords.CheckAsync(caller.Account.Name, request.Password ?? "", cancellationToken);
    }

    private async Task<OperationResult<Run>> AdmitRunAsync(
        Caller caller,
        string id,
        SignRevision request,
        CancellationToken cancellationToken
    )
    {
        var run = await runs.FindAsync(caller, id, Permissions.ToSign(request.Meaning), cancellationToken);
        if (run.IsRefused)
            return run;
        var others = await authorship.BehindAsync([run.Value], null, cancellationToken);
        return SigningRules.CheckNew(run.Value, caller.Actor, request.Revision, request.Result, request.Meaning, others)
            ?? run;
    }

    private async Task<OperationResult<SequenceWithRuns>> AdmitSequenceAsync(
        Caller caller,
        string id,
        SignRevision request,
        CancellationToken cancellationToken
    )
    {
        var found = await sequences.FindAsync(caller, id, cancellationToken);
        if (found.IsRefused)
            return found.Refusal;
        var sequence = found.Value;
        if (caller.Check(Permissions.ToSign(request.Meaning), sequence.Site) is { } forbidden)
            return forbidden;
        var inOrder = sequence.InOrder(await eventStore.LoadAsync<Run>(sequence.RunIds, cancellationToken));
        var others = await authorship.BehindAsync(inOrder, sequence.Plan.BasedOn, cancellationToken);
        var refusal = SequenceSigningRules.CheckNew(
            sequence,
            inOrder,
            caller.Actor,
            request.Revision,
            request.Result,
            request.Meaning,
            others
        );
        return refusal is null ? new SequenceWithRuns(sequence, inOrder) : refusal;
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

    private async Task<OperationResult<Sequence>> RecordAsync(
        Account signer,
        SequenceWithRuns admitted,
        SignRevision request,
        CancellationToken cancellationToken
    )
    {
        var (sequence, inOrder) = admitted;
        var unitOfWork = eventStore.Begin(signer.Name);
        var signed = unitOfWork.Append(
            sequence,
            new SequenceSigned(request.Revision, request.Result, request.Meaning, signer.FullName, signer.PasswordReset)
            {
                Labels = SequenceSigningRules.UnrecordedLabels(sequence, inOrder),
            }
        );
        if (signed.CurrentNumber != sequence.CurrentNumber)
        {
            var view = await sequences.ResultAsync(signed, null, cancellationToken);
            SequenceStep.JudgeRuns(signed, inOrder, view.Value!.Result, unitOfWork);
        }
        return await unitOfWork.TrySaveAsync(cancellationToken) ? signed : Refusal.Overtaken;
    }

    private sealed record SequenceWithRuns(Sequence Sequence, IReadOnlyList<Run> Runs);

    /// <param name="Id">The run's or the sequence's.</param>
    private sealed record Intent(
        string Account,
        string Id,
        SignRevision Request,
        DateTimeOffset AskedAt,
        bool IsSequence
    );
}
