using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Audit;
using Retention.Science;
using Retention.Verification;
using Retention.Verification.Checks;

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
    private readonly Option<string> instrument = new("--instrument")
    {
        Description = "Only this instrument's records in the store.",
        HelpName = "NAME",
    };

    public VerifyVerb()
        : base(
            "verify",
            "Check that no record has been altered, removed or hidden.",
            "retention audit verify export.zip --key laboratory.pem --replay"
        )
    {
        Add(file);
        this.AddAll(replay, key, checkpoint, instrument);
    }

    protected override async Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
    {
        if (call.GetValue(file) is not null && call.GetValue(instrument) is not null)
            throw new WrongCallException("An archive is verified whole, so --instrument does not go with a file.");
        if (
            call.GetValue(checkpoint) is { } noted
            && (noted.Length != Sha256HexDigits || !noted.All(char.IsAsciiHexDigit))
        )
            throw new WrongCallException(
                "--checkpoint takes the 64 digits of a checkpoint's hash, as 'retention audit checkpoint' prints it."
            );
        var options = new VerifyOptions(
            call.GetValue(replay),
            call.GetValue(key) is { } held ? ReadKey(held) : null,
            call.GetValue(checkpoint)
        );
        var outcome = call.GetValue(file) is { } path
            ? await VerifyFileAsync(path, options, cancellationToken)
            : await AskAsync(
                new VerifyRequest(call.GetValue(instrument), options.Replay, options.Key?.Pem, options.Checkpoint),
                cancellationToken
            );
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

    private static async Task<Contracts.Audit.Verification> AskAsync(
        VerifyRequest request,
        CancellationToken cancellationToken
    )
    {
        using var api = ApiClient.Connect();
        return await api.PostAsync<Contracts.Audit.Verification>("audit/verification", request, cancellationToken);
    }
}
