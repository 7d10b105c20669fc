using System.CommandLine;
using Retention.Cli.Remote.Runs;
using Retention.Contracts.Runs;
using Retention.Contracts.Studies;
using Retention.Formats;

namespace Retention.Cli.Remote.Studies;

/// <summary>The options that say where a platform study's points come from.</summary>
internal sealed class SourceFlags
{
    private readonly RunFilterOptions filter = new();
    private readonly Option<string> table = new("--table")
    {
        Description = "Measurements that do not come from runs, as for 'retention study'.",
        HelpName = "FILE",
    };

    public SourceFlags(Command verb)
    {
        filter.AddTo(verb);
        verb.Options.Remove(verb.Options.Single(option => option.Name == "--status"));
        verb.Add(table);
    }

    public string? Site(ParseResult call) => filter.Read(call).Site;

    /// <summary>
    /// Null where no flag selects runs. Beside a table, a site alone only says where the study belongs.
    /// </summary>
    public RunFilter? Runs(ParseResult call) =>
        filter.Read(call) is var rule
        && (call.GetValue(table) is null ? rule : rule with { Site = null }) != new RunFilter()
            ? rule
            : null;

    public TableUpload? Table(ParseResult call) =>
        call.GetValue(table) is { } path ? new(Path.GetFileName(path), SourceFile.Open(path).Content.ToArray()) : null;
}
