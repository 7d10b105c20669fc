using Retention.Contracts.Audit;
using Retention.Contracts.Instruments;

namespace Retention.Verification.Checks;

/// <summary>
/// Gathers the losses that the checkpoints record. Each is one finding until an administrator accepts it, and one remark
/// for ever after.
/// </summary>
internal sealed class LossReport
{
    // The others are in the verification's list of losses.
    private const int MaxStreamsNamed = 3;

    private readonly SortedDictionary<long, Gathered> losses = [];

    public IReadOnlyList<LossView> Views => [.. losses.Values.Select(loss => loss.ToView())];

    /// <param name="heads">Those of the checkpoint that are in scope.</param>
    public void Note(Checkpoint checkpoint, IEnumerable<StreamHead> heads)
    {
        if (checkpoint.Loss is { } loss)
        {
            losses.TryAdd(loss.Number, new Gathered(loss, checkpoint.At));
            losses[loss.Number].Streams.UnionWith(heads.Select(head => head.Stream));
        }
        if (checkpoint.Acceptance is { } accepted && losses.TryGetValue(accepted.Loss, out var explained))
            explained.Acceptance ??= new Acknowledgement(accepted.By, checkpoint.At, accepted.Reason);
    }

    public void Report(Findings findings)
    {
        foreach (var loss in Views)
        {
            var place = $"loss {loss.Number}";
            var what = $"{Describe(loss)} It was noticed on {loss.NoticedAt.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC.";
            if (loss.Acceptance is { } accepted)
                findings.Remark(
                    AuditCheck.Checkpoint,
                    place,
                    $"{what} {accepted.Actor} accepted it (\"{accepted.Reason}\")."
                );
            else
                findings.Broken(
                    AuditCheck.Checkpoint,
                    place,
                    $"{what} Nobody has explained it. An administrator who knows the cause can accept it: "
                        + $"retention audit losses --accept {loss.Number} --reason TEXT"
                );
        }
    }

    private static string Describe(LossView loss)
    {
        if (loss.StreamCount == 0)
            return $"The database was set back to after {loss.Since.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC. "
                + "No entry of these records that a checkpoint held was lost.";
        var named = string.Join(", ", loss.Streams.Take(MaxStreamsNamed));
        var others = loss.StreamCount > MaxStreamsNamed ? $" and {loss.StreamCount - MaxStreamsNamed:N0} more" : "";
        return $"{LossView.Summarise(loss.Since, loss.StreamCount)} Lost from: {named}{others}.";
    }

    private sealed class Gathered(CheckpointLoss loss, DateTimeOffset noticedAt)
    {
        public SortedSet<string> Streams { get; } = new(StringComparer.Ordinal);

        public Acknowledgement? Acceptance { get; set; }

        public LossView ToView() =>
            new(loss.Number, loss.Since, noticedAt, Streams.Count, [.. Streams.Take(LossView.MaxStreams)], Acceptance);
    }
}
