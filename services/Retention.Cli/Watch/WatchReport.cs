using Retention.Cli.Terminal;
using Retention.Contracts.Api;

namespace Retention.Cli.Watch;

internal sealed record SentRun(string Id, string File, bool IsLadder, bool IsNew);

/// <summary>What a watch has done: printed as it happens, or else gathered for one JSON document.</summary>
/// <param name="greeting">The line that says that it has started.</param>
/// <param name="print">Takes each line; null to gather.</param>
internal sealed class WatchReport(string greeting, Action<string>? print)
{
    private bool hasStarted;

    /// <summary>Gives what stands before the line of each run that is sent.</summary>
    public Func<string> Prefix { get; init; } = () => "";

    /// <summary>Empty unless it gathers.</summary>
    public List<SentRun> Runs { get; } = [];

    public List<RefusedFile> Refused { get; } = [];

    /// <summary>How many runs were still in the spool at the end.</summary>
    public int Spooled { get; private set; }

    /// <summary>Whether it ended with runs that are not sent.</summary>
    public bool IsAnyLeft => Spooled > 0 || Refused.Count > 0;

    public void Started()
    {
        if (!hasStarted)
            print?.Invoke(greeting);
        hasStarted = true;
    }

    public void Sent(SpooledRun spooled, Receipt receipt)
    {
        foreach (var warning in receipt.Warnings)
            Print.Warning(warning);
        var run = receipt.Run;
        if (print is null)
            Runs.Add(new SentRun(run.Id, spooled.Name, run.IsLadder, receipt.IsNew));
        else
            print(
                $"{Prefix()}{spooled.Name}: {(receipt.IsNew ? "received as" : "is already")} run {run.Id}"
                    + (run.IsLadder ? ", a ladder" : "")
            );
    }

    public void Ended(int spooled, List<RefusedFile> unreadable, IEnumerable<RefusedFile> refused)
    {
        Spooled = spooled;
        Refused.AddRange(unreadable.Concat(refused));
        print?.Invoke(
            spooled + unreadable.Count == 0
                ? "Nothing is left to send."
                : $"Left for the next start: {spooled} in the spool, {unreadable.Count} not yet readable."
        );
    }
}
