using System.CommandLine;

namespace Retention.Cli;

/// <summary>The words that may follow <c>retention</c>, in the order of its help: work with no server first.</summary>
internal static class Verbs
{
    private static readonly (string Name, Func<Command> Make)[] Known =
    [
        ("inspect", () => new Inspect.InspectVerb()),
        ("analyze", () => new Analyze.AnalyzeVerb()),
        ("sequence", () => new Sequences.SequenceVerb()),
        ("method", () => new Methods.MethodVerb()),
        ("study", () => new Studies.StudyVerb()),
        ("predict", () => new Studies.PredictVerb()),
        ("serve", () => new Serve.ServeVerb()),
        ("open", () => new Accounts.OpenVerb()),
        ("submit", () => new Runs.SubmitVerb()),
        ("watch", () => new Watch.WatchVerb()),
        ("import", () => new Batches.ImportVerb()),
        ("runs", () => new Runs.RunsVerb()),
        ("show", () => new Runs.ShowVerb()),
        ("history", () => new Runs.HistoryVerb()),
        ("change", () => new Runs.ChangeVerb()),
        ("sign", () => new Runs.SignVerb()),
        ("report", () => new Reports.ReportVerb()),
        ("library", () => new Catalogue.LibraryVerb()),
        ("studies", () => new Studies.StudiesVerb()),
        ("reprocess", () => new Batches.ReprocessVerb()),
        ("batch", () => new Batches.BatchVerb()),
        ("instrument", () => new Instruments.InstrumentVerb()),
        ("alert", () => new Instruments.AlertVerb()),
        ("webhook", () => new Instruments.WebhookVerb()),
        ("compare", () => new Instruments.CompareVerb()),
        ("status", () => new Fleet.StatusVerb()),
        ("audit", () => new Audit.AuditVerb()),
        ("backup", () => new Backup.BackupVerb()),
        ("restore", () => new Backup.RestoreVerb()),
        ("sign-in", () => new Accounts.SignInVerb()),
        ("account", () => new Accounts.AccountVerb()),
        ("token", () => new Accounts.TokenVerb()),
        ("site", () => new Accounts.SiteVerb()),
        ("completion", () => new Completion.CompletionVerb()),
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
