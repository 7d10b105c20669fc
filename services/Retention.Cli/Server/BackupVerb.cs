using System.CommandLine;
using Retention.Cli.Local.Output;
using Retention.Cli.Remote;
using Retention.Cli.Terminal;
using Retention.Hosting.Backup;
using Retention.Hosting.Database;
using Retention.Science;
using Retention.Store.Content;

namespace Retention.Cli.Server;

internal sealed class BackupVerb : Verb
{
    private const string EncryptedEnding = ".enc";

    private readonly OutputOption output = new("--out", "The backup to write.", ".zip", EncryptedEnding)
    {
        Required = true,
    };
    private readonly Option<bool> encrypt = new("--encrypt")
    {
        Description =
            $"Ask for a passphrase, and encrypt the backup with it. A name that ends in {EncryptedEnding} does so too.",
    };
    private readonly Option<bool> withoutS3 = new("--without-s3")
    {
        Description = "Leave out the content that is in S3. A restore then needs that bucket, or a copy of it.",
    };
    private readonly DatabaseOption database = new("The store's PostgreSQL, unless it is the private one");
    private readonly Option<string> data = new("--data")
    {
        Description =
            "The server's folder; in a fleet, the Audit service's. If not given: that of your running server, "
            + "or else the usual one.",
        HelpName = "DIR",
    };

    public BackupVerb()
        : base(
            "backup",
            "Copy the whole store, with its keys, into one file. The server may be running.",
            "retention backup --out monday.zip"
        )
    {
        this.AddAll(output, encrypt, withoutS3, data, database);
    }

    protected override async Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
    {
        var path = call.GetRequiredValue(output)!;
        var folder = Path.GetFullPath(call.GetValue(data) ?? LocalServer.Find()?.Data ?? DataFolder.Default);
        var isEncrypted = call.GetValue(encrypt) || path.EndsWith(EncryptedEnding, StringComparison.OrdinalIgnoreCase);
        var passphrase = isEncrypted ? Secret.Choose("A passphrase for the backup") : null;
        var lacking = 0;
        var options = new BackupOptions
        {
            S3 = S3Settings.Read(Variable.Read),
            LeavesS3Out = call.GetValue(withoutS3),
            Warn = warning =>
            {
                lacking++;
                Print.Warning(warning);
            },
        };
        long checkpoints = 0;
        async Task WritePlainAsync(Stream plain) =>
            checkpoints = await StoreBackup.WriteAsync(folder, database.Read(call), options, plain, cancellationToken);
        var bytes = await StreamedFile.WriteAsync(path, isSecret: true, file =>
            passphrase is null
                ? WritePlainAsync(file)
                : BackupEncryption.EncryptAsync(file, passphrase, WritePlainAsync)
        );
        var advice = isEncrypted
            ? "It is encrypted, and cannot be restored without the passphrase. Keep that apart from it."
            : "It holds the signing key and the administrator's token, unencrypted: "
                + "guard it as you do the server, or use --encrypt.";
        if (options.LeavesS3Out)
            advice += "\nContent in S3 is left out, so a restore needs that bucket or a copy of it.";
        if (database.Read(call) is { } given)
            (await DumpTools.WarningsAsync(given, cancellationToken)).ForEach(Print.Warning);
        if (checkpoints == 0)
            Print.Warning(
                $"{folder} has no checkpoints, so the backup will not verify. "
                    + "In a fleet, name the Audit service's folder with --data."
            );
        Show(
            call,
            new
            {
                File = path,
                Bytes = bytes,
                Data = folder,
                Checkpoints = checkpoints,
                Encrypted = isEncrypted,
            },
            _ => Print.Line($"Backed up {folder} into {path} ({bytes:N0} bytes).\n{advice}")
        );
        // A script that then deletes older backups would remove the last sound copy.
        return lacking == 0
            ? Exit.Success
            : throw new InputException(
                $"The backup was written, but lacks {lacking:N0} of the store's contents. Keep your earlier backups."
            );
    }
}
