using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using Retention.Contracts.Streams;

namespace Retention.Contracts.Audit;

/// <summary>
/// What the Audit service signs: how far each stream had come, for those that moved since the checkpoint before.
/// </summary>
/// <param name="Previous">The hash of the statement before; null in the first.</param>
/// <param name="Key">The public key that signs it, in base64.</param>
/// <param name="NextKey">The public key that signs from the next checkpoint on, if that is another.</param>
/// <param name="Settled">
/// Every event that has, or will ever have, a sequence number up to this is covered by now.
/// </param>
/// <param name="Partial">Whether it leaves events that were already there to the next checkpoint.</param>
public sealed record Checkpoint(
    string Format,
    long Number,
    DateTimeOffset At,
    string? Previous,
    string Key,
    string? NextKey,
    long Settled,
    bool Partial,
    IReadOnlyList<CheckpointPart> Parts
)
{
    public const string CurrentFormat = "retention-checkpoint/1";

    /// <summary>
    /// The database that its heads were read from. When that changes, the service checks whether they are still there.
    /// </summary>
    public string? Generation { get; init; }

    /// <summary>Present if its parts list heads that are lost, and not heads that it vouches for.</summary>
    public CheckpointLoss? Loss { get; init; }

    public LossAcceptance? Acceptance { get; init; }
}

/// <summary>
/// The heads of one kind of stream, site and instrument. An export for one instrument holds only its own parts, and
/// still proves that it holds all of them.
/// </summary>
/// <param name="Site">The hash of the site's name, so that an export does not spell out the names of others.</param>
/// <param name="Instrument">The hash of the instrument's id.</param>
/// <param name="Hash">The hash of the text that lists the heads.</param>
public sealed record CheckpointPart(string Kind, string? Site, string? Instrument, string Hash)
{
    public static string? HashName(string? name) => string.IsNullOrEmpty(name) ? null : Sha.Of(name);
}

/// <summary>The last entry of a stream at some time. By the chain, its hash stands for all entries before it.</summary>
public sealed record StreamHead(string Stream, int Version, string Hash)
{
    /// <exception cref="FormatException">A line is not a head.</exception>
    public static IEnumerable<StreamHead> ParseAll(string text) =>
        text.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line =>
                line.Split(' ', 3) is [var hash, var version, var stream]
                && int.TryParse(version, CultureInfo.InvariantCulture, out var number)
                    ? new StreamHead(stream, number, hash)
                    : throw new FormatException($"'{line}' is not the head of a stream.")
            );

    public string ToLine() => $"{Hash} {Version} {Stream}".ReplaceLineEndings(" ") + "\n";
}

/// <summary>A checkpoint as it is kept and exported: one line of JSON.</summary>
/// <param name="Statement">The <see cref="Checkpoint"/> as the very text that was signed.</param>
/// <param name="Heads">The text of each part; null for one that an export leaves out.</param>
public sealed record SignedCheckpoint(string Statement, byte[] Signature, IReadOnlyList<string?> Heads)
{
    // The statement is JSON within JSON, and stays readable only if its quotation marks are escaped the short way.
    private static readonly JsonSerializerOptions Json = new(StoredJson.Options)
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        RespectNullableAnnotations = true,
    };

    /// <summary>Null for a line that is not a checkpoint.</summary>
    public static (SignedCheckpoint Signed, Checkpoint Checkpoint)? Parse(string line)
    {
        try
        {
            return
                JsonSerializer.Deserialize<SignedCheckpoint>(line, Json)
                    is { Statement: not null, Signature: not null, Heads: not null } signed
                && JsonSerializer.Deserialize<Checkpoint>(signed.Statement, Json)
                    is { Format: Checkpoint.CurrentFormat, Key: not null, Parts: not null } checkpoint
                && checkpoint.Parts.Count == signed.Heads.Count
                && checkpoint.Parts.All(part => part is not null)
                ? (signed, checkpoint)
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public static string StatementOf(Checkpoint checkpoint) => JsonSerializer.Serialize(checkpoint, Json);

    public string ToLine() => JsonSerializer.Serialize(this, Json);
}
