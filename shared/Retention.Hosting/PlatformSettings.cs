using Retention.Store.Content;

namespace Retention.Hosting;

/// <summary>
/// How one process of the platform is set up. Rarer settings are read from RETENTION_ variables where they are used.
/// </summary>
public sealed record PlatformSettings
{
    /// <summary>The folder for what is not in the database: the first token, keys and a private PostgreSQL.</summary>
    public required string DataFolder { get; init; }

    /// <summary>Where to listen, separated by semicolons.</summary>
    public required string Urls { get; init; }

    /// <summary>A PostgreSQL connection string; null starts a private server.</summary>
    public string? Database { get; init; }

    /// <summary>An amqp:// or amqps:// address; null hands messages on inside the process.</summary>
    public Uri? Broker { get; init; }

    /// <summary>The bucket for raw files; null keeps them in PostgreSQL.</summary>
    public S3Settings? S3 { get; init; }

    /// <summary>Whether to load the example runs.</summary>
    public bool Demo { get; init; }

    /// <summary>Whether other processes may share its work, through the same database and broker.</summary>
    public bool IsFleet => Database is not null && Broker is not null;
}
