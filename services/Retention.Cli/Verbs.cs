using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Retention.Cli.Local.Analyze;
using Retention.Cli.Local.Inspect;
using Retention.Cli.Local.Studies;
using Retention.Cli.Remote.Accounts;
using Retention.Cli.Remote.Audit;
using Retention.Cli.Remote.Batches;
using Retention.Cli.Remote.Catalogue;
using Retention.Cli.Remote.Fleet;
using Retention.Cli.Remote.Instruments;
using Retention.Cli.Remote.Reports;
using Retention.Cli.Remote.Runs;
using Retention.Cli.Remote.Sequences;
using Retention.Cli.Remote.Studies;
using Retention.Cli.Server;
using Retention.Cli.Terminal;
using Retention.Cli.Watch;

namespace Retention.Cli;

/// <summary>The words that may follow <c>retention</c>, by task, in the order of its help.</summary>
internal static class Verbs
{
    private const string Description =
        "Integrates, indexes and names the peaks of chromatograms and electropherograms, with an audit trail.";

    private static readonly VerbGroup[] Groups =
    [
        new(
            "Analyse files, with no server",
            ("inspect", () => new InspectVerb()),
            ("analyze", () => new AnalyzeVerb()),
            ("method", () => new MethodVerb()),
            ("study", () => new StudyVerb()),
            ("predict", () => new PredictVerb()),
            ("model", () => new Local.Models.ModelVerb())
        ),
        new(
            "Send runs to the platform",
            ("serve", () => new ServeVerb()),
            ("open", () => new OpenVerb()),
            ("submit", () => new SubmitVerb()),
            ("watch", () => new WatchVerb()),
            ("agent", () => new Watch.Service.AgentVerb()),
            ("import", () => new ImportVerb())
        ),
        new(
            "Review and report",
            ("runs", () => new RunsVerb()),
            ("show", () => new ShowVerb()),
            ("history", () => new HistoryVerb()),
            ("change", () => new ChangeVerb()),
            ("sign", () => new SignVerb()),
            ("sequence", () => new SequenceVerb()),
            ("studies", () => new StudiesVerb()),
            ("library", () => new LibraryVerb()),
            ("report", () => new ReportVerb())
        ),
        new(
            "Look after instruments and their past runs",
            ("instrument", () => new InstrumentVerb()),
            ("alert", () => new AlertVerb()),
            ("webhook", () => new WebhookVerb()),
            ("compare", () => new CompareVerb()),
            ("reprocess", () => new ReprocessVerb()),
            ("batch", () => new BatchVerb())
        ),
        new(
            "Keep the records",
            ("audit", () => new AuditVerb()),
            ("backup", () => new BackupVerb()),
            ("restore", () => new RestoreVerb()),
            ("content", () => new ContentVerb()),
            ("status", () => new StatusVerb())
        ),
        new(
            "People and access",
            ("sign-in", () => new SignInVerb()),
            ("account", () => new AccountVerb()),
            ("token", () => new TokenVerb()),
            ("site", () => new SiteVerb())
        ),
        new("Your shell", ("completion", () => new CompletionVerb())),
    ];

    /// <summary>Parses a call with as few commands as it needs. Making them all takes longer than analysing a file.</summary>
    public static ParseResult Parse(string[] arguments)
    {
        // A file's name may start with @, so that does not mean a file of further arguments.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        if (Find(arguments.FirstOrDefault()) is not { } make)
            return All().Parse(arguments, configuration);
        var root = Array.Exists(arguments, AsksForHelp) ? new RootCommand(Description) : new Command("retention");
        root.Add(make());
        return root.Parse(arguments, configuration);
    }

    public static RootCommand All()
    {
        var root = new RootCommand(Description);
        foreach (var (_, make) in Groups.SelectMany(group => group.Verbs))
            root.Add(make());
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new GroupedHelp(Groups, (SynchronousCommandLineAction)help.Action!);
        return root;
    }

    private static Func<Command>? Find(string? called)
    {
        foreach (var group in Groups)
        {
            foreach (var (name, make) in group.Verbs)
            {
                if (name == called)
                    return make;
            }
        }
        return null;
    }

    private static bool AsksForHelp(string argument) => argument is "--help" or "-h" or "-?" or "/h" or "/?";
}
