namespace Retention.Store.Content;

/// <summary>The S3 store cannot be used just now. Nothing is wrong with the work, which may be tried again.</summary>
public sealed class ContentUnavailableException(string message, Exception? cause = null) : IOException(message, cause)
{
    /// <summary>Whether the store answered, and refused the keys or the bucket, so that waiting will not help.</summary>
    public bool IsRefusal { get; init; }
}
