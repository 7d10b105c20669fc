using System.CommandLine;

namespace Retention.Cli.Backup;

/// <summary>The PostgreSQL of a store that has no private one.</summary>
internal sealed class DatabaseOption : Option<string>
{
    public DatabaseOption(string what)
        : base("--database") => (Description, HelpName) = ($"{what}, as a connection string; or set RETENTION_DATABASE.", "TEXT");

    public string? Read(ParseResult call) => call.GetValue(this) ?? (Environment.GetEnvironmentVariable("RETENTION_DATABASE") is { Length: > 0 } set ? set : null);
}
