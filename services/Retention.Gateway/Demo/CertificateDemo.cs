using System.Security.Cryptography;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Accounts;
using Retention.Gateway.Operations.Runs;
using Retention.Gateway.Operations.Sequences;
using Retention.Gateway.Operations.SignIn;

namespace Retention.Gateway.Demo;

/// <summary>An approved sequence with a specification, which one simulated lot passes and another fails.</summary>
/// <remarks>
/// The approval is given as any other, by an account that is made for it and then disabled. Nobody knows its password.
/// </remarks>
internal sealed class CertificateDemo : DemoPart
{
    private const string Reviewer = "demo-reviewer";
    private const int PasswordLength = 32;

    public override async Task LoadAsync(IServiceProvider services, CancellationToken cancellationToken)
    {
        var accounts = services.GetRequiredService<AccountAdministration>();
        if (!(await accounts.FindAsync(Loader, Reviewer, cancellationToken)).IsRefused)
            return;
        var declared = await SequenceDemo.DeclareAsync(
            services,
            "Release of caffeine tablets (simulated)",
            "LC assay (simulated)",
            SimulatedTablets.Method,
            SimulatedTablets.Inject(),
            cancellationToken
        );
        if (declared.IsRefused)
        {
            Once(declared);
            return;
        }
        var reader = services.GetRequiredService<SequenceReader>();
        var detail = Granted(await reader.DetailAsync(Loader, declared.Value.Id, null, wait: true, cancellationToken));
        // In a fleet whose workers are not up yet, the next start approves it.
        if (!detail.Sequence.IsPending && detail.Signatures.Count == 0)
            await ApproveAsync(services, detail, cancellationToken);
    }

    private static async Task ApproveAsync(
        IServiceProvider services,
        SequenceDetail detail,
        CancellationToken cancellationToken
    )
    {
        var accounts = services.GetRequiredService<AccountAdministration>();
        var temporary = RandomNumberGenerator.GetHexString(PasswordLength);
        var password = RandomNumberGenerator.GetHexString(PasswordLength);
        var request = new CreateAccount(
            Reviewer,
            "Demonstration (simulated reviewer)",
            [new Grant(Role.Reviewer, detail.Sequence.Site)],
            temporary
        );
        var account = Granted(await accounts.CreateAsync(Loader, request, cancellationToken));
        account = Granted(
            await services
                .GetRequiredService<Passwords>()
                .ChangeAsync(new Caller(account), new ChangePassword(temporary, password), cancellationToken)
        );
        var revision = detail.Revisions[^1];
        var signature = new SignRevision(revision.Number, revision.Result, SignatureMeaning.Approved, password);
        Once(
            await services
                .GetRequiredService<Signing>()
                .SignSequenceAsync(new Caller(account), detail.Sequence.Id, signature, cancellationToken)
        );
        Granted(
            await accounts.SetDisabledAsync(
                Loader,
                Reviewer,
                true,
                "It served only to approve an example.",
                cancellationToken
            )
        );
    }
}
