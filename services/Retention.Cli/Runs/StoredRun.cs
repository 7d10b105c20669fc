using System.Diagnostics.CodeAnalysis;
using Retention.Cli.Analyze;
using Retention.Cli.Remote;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Science.Analysis;

namespace Retention.Cli.Runs;

/// <summary>What <c>analyze</c> prints of a run, with its place in the platform.</summary>
internal sealed record StoredRun : RunReport
{
    [SetsRequiredMembers]
    private StoredRun(string file, RunResult result, RunSummary run, int revision)
        : base(file, result)
    {
        (Id, Revision, Sample, Flags) = (run.Id, revision, run.Sample, run.Flags);
    }

    public string Id { get; }

    public int Revision { get; }

    public IReadOnlyList<RunFlag> Flags { get; }

    /// <param name="revision">Null takes the current one.</param>
    public static async Task<StoredRun> ReadAsync(ApiClient api, RunSummary run, string file, int? revision, CancellationToken cancellation)
    {
        revision ??= run.Revision;
        var result = await api.GetAsync<RunResult>(ApiClient.Query($"runs/{run.Id}/result", ("revision", revision)), cancellation);
        return new StoredRun(file, result, run, revision!.Value);
    }

    public static int Show(IReadOnlyList<StoredRun> runs, IReadOnlyList<RefusedFile> refused, bool asJson)
    {
        var code = RunPrinter.Show(runs, refused, asJson, run => $"{run.File} (run {run.Id}, revision {run.Revision})");
        foreach (var run in asJson ? [] : runs)
        {
            foreach (var flag in run.Flags)
                Print.Warning($"{run.File}: {flag.Explanation}");
        }
        return code;
    }
}
