using System.CommandLine;
using System.Text;
using Retention.Cli.Local.Output;
using Retention.Cli.Terminal;
using Retention.Contracts.Audit;

namespace Retention.Cli.Remote.Audit;

internal sealed class AuditVerb : Command
{
    public AuditVerb()
        : base("audit", "Search, verify and export the audit trail.\nExample: retention audit verify --replay")
    {
        var keyFile = new OutputOption("--out", "Write the key to this file.", ".pem");
        var reason = ApiVerb.Reason();
        var afresh = new Option<bool>("--afresh")
        {
            Description =
                "Give up the earlier checkpoints, when they or their key are lost. Every later verification says so.",
        };

        Add(new TrailVerb());
        Add(new VerifyVerb());
        Add(new ExportVerb());
        Add(new LossesVerb());
        Add(
            new SimpleVerb<CheckpointView>(
                "checkpoint",
                "Sign a checkpoint now, and print its hash for you to note.",
                "retention audit checkpoint",
                (_, api, cancellationToken) =>
                    api.PostAsync<CheckpointView>("audit/checkpoints", new { }, cancellationToken),
                VerificationText.PrintCheckpoint
            )
        );
        Add(
            new SimpleVerb<KeyView>(
                "key",
                "Print the public key, for an inspector to keep.",
                "retention audit key --out laboratory.pem",
                async (call, api, cancellationToken) =>
                    Save(await api.GetAsync<KeyView>("audit/key", cancellationToken), call.GetValue(keyFile)),
                PrintKey
            )
            {
                keyFile,
            }
        );
        Add(
            new SimpleVerb<KeyView>(
                "rotate-key",
                "Hand over to a new signing key, and destroy the old one.",
                "retention audit rotate-key --reason \"Yearly rotation\"",
                (call, api, cancellationToken) =>
                    api.PostAsync<KeyView>(
                        "audit/key",
                        new RotateKey(call.GetRequiredValue(reason), call.GetValue(afresh)),
                        cancellationToken
                    ),
                PrintKey
            )
            {
                reason,
                afresh,
            }
        );
    }

    private static KeyView Save(KeyView key, string? path)
    {
        if (path is not null)
            OutputFile.Write(path, Encoding.UTF8.GetBytes(key.Pem));
        return key;
    }

    private static void PrintKey(KeyView key) => Print.Line($"Fingerprint: {key.Fingerprint}\n{key.Pem.TrimEnd()}");
}
