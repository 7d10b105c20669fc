namespace Retention.Benchmarks.Batches;

/// <summary>Starts a fleet whose batch worker is a process of its own, with the settings that it is deployed with.</summary>
internal static class BatchFleet
{
    public const string Worker = "reprocessing";

    /// <param name="isSeparate">Whether each other role gets a process too. If not, they share one.</param>
    public static async Task StartAsync(RunningFleet fleet, bool isSeparate)
    {
        string[] others = [.. (await RunningFleet.RolesAsync()).Except([Worker])];
        await fleet.StartAsync(isSeparate ? others : [string.Join(' ', others)]);
        foreach (var line in await File.ReadAllLinesAsync(Path.Combine(Checkout.Root, "infra", $"{Worker}.env")))
        {
            if (!line.StartsWith('#') && line.Split('=', 2) is [var name, var value])
                fleet.Variables[name] = value;
        }
        await fleet.AddAsync(Worker);
    }
}
