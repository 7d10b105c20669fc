using System.Globalization;
using Retention.Contracts.Audit;

namespace Retention.Verification.Checks;

/// <summary>A stream's head as a checkpoint has it.</summary>
/// <param name="Unseen">When a checkpoint last looked at the whole store before that one did.</param>
internal sealed record SealedHead(StreamHead Head, long Checkpoint, DateTimeOffset Unseen)
{
    public string Place => Findings.Place(Head.Stream, Head.Version);
}

/// <summary>The heads that checkpoints vouch for, less those that later checkpoints record as lost.</summary>
internal sealed class SealedHeads : IDisposable
{
    private const long NotLost = -1;

    private readonly DiskSort lines = new();

    public void Add(SealedHead head) => Add(head, NotLost);

    /// <summary>Excuses this very head, in the checkpoints that the loss touches, and nothing else.</summary>
    public void AddLost(StreamHead head, Checkpoint listedIn) =>
        Add(new SealedHead(head, listedIn.Number, listedIn.At), listedIn.Loss!.After);

    /// <summary>In the order of <see cref="AuditSource.EntriesAsync"/>.</summary>
    public IEnumerable<SealedHead> Sorted()
    {
        var stream = new List<Line>();
        foreach (var line in lines.Sorted().Select(Parse))
        {
            if (stream.Count > 0 && stream[0].Sealed.Head.Stream != line.Sealed.Head.Stream)
            {
                foreach (var head in WithoutLost(stream))
                    yield return head;
                stream = [];
            }
            stream.Add(line);
        }
        foreach (var head in WithoutLost(stream))
            yield return head;
    }

    public void Dispose() => lines.Dispose();

    private static List<SealedHead> WithoutLost(List<Line> stream)
    {
        var heads = stream.Where(line => line.LostAfter == NotLost).Select(line => line.Sealed).ToList();
        foreach (
            var (lost, after) in stream.Where(line => line.LostAfter != NotLost).OrderBy(line => line.Sealed.Checkpoint)
        )
        {
            bool IsExcused(SealedHead head) =>
                head.Head == lost.Head && head.Checkpoint > after && head.Checkpoint < lost.Checkpoint;
            if (heads.Find(IsExcused) is not { } excused)
                continue;
            heads.RemoveAll(IsExcused);
            // The entries before a lost head may have survived. They are signed again after the loss, but are as old
            // as that head, and must not be called backdated.
            heads = heads.ConvertAll(head =>
            {
                var isSignedAgain = head.Checkpoint > lost.Checkpoint && head.Unseen <= lost.Unseen;
                return isSignedAgain && excused.Unseen < head.Unseen ? head with { Unseen = excused.Unseen } : head;
            });
        }
        return heads;
    }

    private static Line Parse((string Key, string Value) pair)
    {
        var cut = pair.Key.LastIndexOf('\0');
        var fields = pair.Value.Split(' ', 4);
        var head = new StreamHead(pair.Key[..cut], (int)Number(pair.Key[(cut + 1)..]), fields[3]);
        var unseen = new DateTimeOffset(Number(fields[1]), TimeSpan.Zero);
        return new Line(new SealedHead(head, Number(fields[0]), unseen), Number(fields[2]));
    }

    private static long Number(string text) => long.Parse(text, CultureInfo.InvariantCulture);

    private void Add(SealedHead one, long lostAfter) =>
        lines.Add(
            $"{one.Head.Stream}\0{one.Head.Version:D10}",
            string.Create(
                CultureInfo.InvariantCulture,
                $"{one.Checkpoint:D12} {one.Unseen.UtcTicks} {lostAfter} {one.Head.Hash}"
            )
        );

    /// <param name="LostAfter">
    /// For the record of a lost head, its <see cref="CheckpointLoss.After"/>. Its time is then that of the record.
    /// </param>
    private sealed record Line(SealedHead Sealed, long LostAfter);
}
