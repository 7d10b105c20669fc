using System.Diagnostics.CodeAnalysis;
using Retention.Cli.Local.Analyze;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Science.Analysis;

namespace Retention.Cli.Remote.Runs;

/// <summary>What <c>analyze</c> prints of a run, with its place in the platform.</summary>
internal sealed record StoredRun : RunReport
{
    private readonly RevisionView revision;

    [SetsRequiredMembers]
    private StoredRun(string file, RunResult result, RunSummary run, RevisionView revision)
        : base(file, result)
    {
        Id = run.Id;
        Status = run.Status;
        Sample = (revision.Labels ?? run.Labels).Sample;
        Flags = revision.Flags ?? run.Flags;
        Revision = revision.Number;
        Signatures = revision.Signatures;
        this.revision = revision;
    }

    public string Id { get; }

    public RunStatus Status { get; }

    public int Revision { get; }

    public IReadOnlyList<Signature> Signatures { get; }

    public IReadOnlyList<RunFlag> Flags { get; }

    /// <param name="revision">Null takes the current one.</param>
    public static async Task<StoredRun> ReadAsync(
        ApiClient api,
        RunDetail detail,
        string file,
        int? revision,
        CancellationToken cancellationToken
    )
    {
        revision ??= detail.Run.Revision;
        var result = await api.GetAsync<RunResult>(
            ApiClient.Query($"runs/{detail.Run.Id}/result", ("revision", revision)),
            cancellationToken
        );
        return new StoredRun(file, result, detail.Run, detail.Revisions[revision!.Value - 1]);
    }

    public static int Show(IReadOnlyList<StoredRun> runs, IReadOnlyList<RefusedFile> refused, bool asJson)
    {
        var code = RunPrinter.Show(
            runs,
            refused,
            asJson,
            run => $"{run.File} (run {run.Id}, revision {run.Revision})",
            run => run.Standing()
        );
        foreach (var run in asJson ? [] : runs)
        {
            foreach (var flag in run.Flags)
                Print.Warning($"{run.File}: {flag.Explanation}");
        }
        return code;
    }

    private IEnumerable<string> Standing()
    {
        if (Status == RunStatus.Void)
            yield return $"VOID: nothing uses this result. 'retention history {Id}' says why.";
        if (revision.Labels?.DescribeTime() is { } acquired)
            yield return $"Acquired {acquired}.";
        if (Revision > 1)
            yield return $"Revised by {revision.Actor} on {Moment.Format(revision.At)} "
                + $"UTC{(revision.Reason is null ? "." : $": {revision.Reason}")}";
        foreach (var signature in Signatures)
            yield return SignOptions.Describe(signature);
    }
}
