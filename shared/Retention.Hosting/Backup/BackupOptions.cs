using Retention.Store.Content;

namespace Retention.Hosting.Backup;

/// <summary>How a backup treats content that is in S3.</summary>
public sealed record BackupOptions
{
    /// <summary>The store's bucket; null if it has none.</summary>
    public S3Settings? S3 { get; init; }

    /// <summary>Whether to list that content without copying it.</summary>
    public bool LeavesS3Out { get; init; }

    /// <summary>Told of each content that the bucket has lost or damaged.</summary>
    public Action<string> Warn { get; init; } = _ => { };
}
