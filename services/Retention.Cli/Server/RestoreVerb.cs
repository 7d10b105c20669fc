using System.CommandLine;
using Retention.Cli.Remote.Audit;
using Retention.Cli.Terminal;
using Retention.Hosting.Backup;
using Retention.Hosting.Database;
using Retention.Store.Content;

namespace Retention.Cli.Server;

internal sealed class RestoreVerb : Verb
{
    private readonly Argument<string> file = new("FILE.zip")
    {
        Description = "What 'retention backup' wrote, encrypted or not.",
    };
    private readonly Option<string> data = new("--data")
    {
        Description = "An empty or new folder. If not given: the usual one.",
        HelpName = "DIR",
    };
    private readonly DatabaseOption database = new("An empty PostgreSQL database, in place of a private one");

    public RestoreVerb()
        : base("restore", "Make a store from a backup, and verify it.", "retention restore monday.zip --data restored")
    {
        Add(file);
        Add(data);
        Add(database);
    }

    protected override async Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
    {
        var backup = call.GetRequiredValue(file);
        var restored = await StoreRestore.RunAsync(
            backup,
            BackupEncryption.IsEncrypted(backup) ? Secret.Ask("The backup's passphrase") : null,
            call.GetValue(data) ?? DataFolder.Default,
            database.Read(call),
            S3Settings.Read(Variable.Read),
            cancellationToken
        );
        Show(call, restored, _ =>
        {
            Print.Line(
                $"Restored the store of {Moment.Format(restored.BackedUpAt)} UTC into {restored.Data}. "
                    + "Give that folder to 'retention serve --data'."
            );
            VerificationText.PrintSummary(restored.Verification, trustsOwnKey: false);
        });
        return VerificationText.Conclude(restored.Verification, null);
    }
}
