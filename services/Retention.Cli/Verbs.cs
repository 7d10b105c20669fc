using System.CommandLine;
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

/// <summary>The words that may follow <c>retention</c>, in the order of its help: work with no server first.</summary>
internal static class Verbs
{
    private static readonly (string Name, Func<Command> Make)[] Known =
    [
        ("inspect", () => new InspectVerb()),
        ("analyze", () => new AnalyzeVerb()),
        ("sequence", () => new SequenceVerb()),
        ("method", () => new MethodVerb()),
        ("study", () => new StudyVerb()),
        ("predict", () => new PredictVerb()),
        ("model", () => new Local.Models.ModelVerb()),
        ("serve", () => new ServeVerb()),
        ("open", () => new OpenVerb()),
        ("submit", () => new SubmitVerb()),
        ("watch", () => new WatchVerb()),
        ("import", () => new ImportVerb()),
        ("runs", () => new RunsVerb()),
        ("show", () => new ShowVerb()),
        ("history", () => new HistoryVerb()),
        ("change", () => new ChangeVerb()),
        ("sign", () => new SignVerb()),
        ("report", () => new ReportVerb()),
        ("library", () => new LibraryVerb()),
        ("studies", () => new StudiesVerb()),
        ("reprocess", () => new ReprocessVerb()),
        ("batch", () => new BatchVerb()),
        ("instrument", () => new InstrumentVerb()),
        ("alert", () => new AlertVerb()),
        ("webhook", () => new WebhookVerb()),
        ("compare", () => new CompareVerb()),
        ("status", () => new StatusVerb()),
        ("audit", () => new AuditVerb()),
        ("backup", () => new BackupVerb()),
        ("restore", () => new RestoreVerb()),
        ("sign-in", () => new SignInVerb()),
        ("account", () => new AccountVerb()),
        ("token", () => new TokenVerb()),
        ("site", () => new SiteVerb()),
        ("completion", () => new CompletionVerb()),
    ];

    /// <summary>The one verb that is called, or else all. Making them all takes longer than analysing a file.</summary>
    public static RootCommand For(string? called)
    {
        var root = new RootCommand(
            "Integrates, indexes and names the peaks of chromatograms and electropherograms, with an audit trail."
        );
        foreach (var (_, make) in Array.FindAll(Known, verb => verb.Name == called) is [_] only ? only : Known)
            root.Add(make());
        return root;
    }
}
