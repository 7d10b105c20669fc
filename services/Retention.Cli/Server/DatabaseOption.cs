using System.CommandLine;
using Retention.Cli.Terminal;

namespace Retention.Cli.Server;

/// <summary>The PostgreSQL of a store that has no private one.</summary>
internal sealed class DatabaseOption : Option<string>
{
    public DatabaseOption(string what)
        : base("--database")
    {
        Description = $"{what}, as a connection string. RETENTION_DATABASE keeps its password out of sight.";
        HelpName = "TEXT";
    }

    public string? Read(ParseResult call) => call.GetValue(this) ?? Variable.Read("RETENTION_DATABASE");
}
