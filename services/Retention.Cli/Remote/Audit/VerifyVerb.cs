using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Audit;
using Retention.Science;
using Retention.Store;
using Retention.Verification;
using Retention.Verification.Checks;
using Retention.Verification.Replay;

namespace Retention.Cli.Remote.Audit;

internal sealed class VerifyVerb : Verb
{
    private const int Sha256HexDigits = 64;

    private const int MaxKeyFileBytes = 1 << 20;

    private readonly Argument<string?> file = new("FILE.zip")
    {
        Description = "An export. Without one, the server's store is verified.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<bool> replay = new("--replay")
    {
        Description = "Also compute every result again from its raw file.",
    };
    private readonly Option<string> key = new("--key")
    {
        Description = "A public key that you hold, and that must have signed.",
        HelpName = "FILE.pem",
    };
    private readonly Option<string> checkpoint = new("--checkpoint")
    {
        Description = "A checkpoint that you noted earlier, and that must still be there.",
        HelpName = "HASH",
    };
    private readonly Option<string[]> releases = new("--release")
    {
        Description = "The folder of an earlier release, whose own code then replays the results that it made.",
        HelpName = "DIR",
        AllowMultipleArgumentsPerToken = true,
    };
    private readonly RecordOptions records = new();

    public VerifyVerb()
        : base(
            "verify",
            "Check that no record has been altered, removed or hidden.",
            "retention audit verify export.zip --key laboratory.pem --replay"
        )
    {
        Add(file);
        this.AddAll(replay, releases, key, checkpoint);
        records.AddTo(this);
    }

    protected override async Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
    {
        var choice = records.Read(call);
        if (call.GetValue(file) is not null && choice != new RecordChoice())
            throw new WrongCallException(
                "An archive is verified whole, so --instrument, --run, --sequence, "
                    + "--from and --to do not go with a file."
            );
        if (
            call.GetValue(checkpoint) is { } noted
            && (noted.Length != Sha256HexDigits || !noted.All(char.IsAsciiHexDigit))
        )
            throw new WrongCallException(
                "--checkpoint takes the 64 digits of a checkpoint's hash, as 'retention audit checkpoint' prints it."
            );
        var folders = call.GetValue(releases) ?? [];
        var options = new VerifyOptions(
            call.GetValue(replay) || folders.Length > 0,
            call.GetValue(key) is { } held ? ReadKey(held) : null,
            call.GetValue(checkpoint)
        )
        {
            Releases = [.. folders.Select(Release.Load)],
        };
        var outcome = call.GetValue(file) is { } path
            ? await VerifyFileAsync(path, options, cancellationToken)
            : await VerifyStoreAsync(choice, options, cancellationToken);
        Show(call, outcome, _ =>
            VerificationText.PrintSummary(outcome, trustsOwnKey: options.Key is null && call.GetValue(file) is not null)
        );
        return VerificationText.Conclude(outcome, call.GetValue(file));
    }

    private static PublicKey ReadKey(string path) =>
        (Existing(path).Length <= MaxKeyFileBytes ? PublicKey.FromPem(File.ReadAllText(path)) : null)
        ?? throw new InputException(
            "it holds no public key. Give the file that 'retention audit key --out' wrote.",
            path
        );

    private static FileInfo Existing(string path) =>
        File.Exists(path)
            ? new FileInfo(path)
            : throw new InputException(
                Directory.Exists(path) ? "it is a folder, not a file." : "there is no such file.",
                path
            );

    private static async Task<Contracts.Audit.Verification> VerifyFileAsync(
        string path,
        VerifyOptions options,
        CancellationToken cancellationToken
    )
    {
        try
        {
            await using var archive = Existing(path).OpenRead();
            return await ArchiveAudit.VerifyAsync(archive, options, cancellationToken);
        }
        catch (InputException refusal)
        {
            throw refusal.In(path);
        }
    }

    private static async Task<Contracts.Audit.Verification> VerifyStoreAsync(
        RecordChoice choice,
        VerifyOptions options,
        CancellationToken cancellationToken
    )
    {
        using var api = ApiClient.Connect();
        var replaysHere = options.Releases.Count > 0;
        var request = VerifyRequest.Of(choice) with
        {
            Replay = options.Replay && !replaysHere,
            Key = options.Key?.Pem,
            Checkpoint = options.Checkpoint,
        };
        var store = await api.PostAsync<Contracts.Audit.Verification>("audit/verification", request, cancellationToken);
        if (!replaysHere)
            return store;

        // The server never loads code at a client's word, so its records are brought to the releases.
        await using var archive = Scratch.Create();
        using (var response = await api.SendAsync(RecordOptions.ExportPath(choice), null, cancellationToken))
            await response.Content.CopyToAsync(archive, cancellationToken);
        archive.Position = 0;
        return WithReplay(store, await ArchiveAudit.VerifyAsync(archive, options, cancellationToken));
    }

    // What is broken in the store is broken in its export too, and is told once.
    private static Contracts.Audit.Verification WithReplay(
        Contracts.Audit.Verification store,
        Contracts.Audit.Verification export
    )
    {
        var findings = export.Findings.Where(finding => store.Intact || finding.Check == AuditCheck.Replay).ToList();
        var remarks = export.Remarks.Where(remark => remark.Check == AuditCheck.Replay).ToList();
        return store with
        {
            Replayed = export.Replayed,
            NotReplayed = export.NotReplayed,
            NeededReleases = export.NeededReleases,
            Findings = [.. store.Findings, .. findings],
            FindingCount = store.Intact ? export.FindingCount : store.FindingCount + findings.Count,
            Remarks = [.. store.Remarks, .. remarks],
            RemarkCount = store.RemarkCount + remarks.Count,
        };
    }
}
