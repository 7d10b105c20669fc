using System.Globalization;

namespace Retention.Benchmarks.Batches;

/// <summary>CPU time in seconds, by who spent it.</summary>
internal sealed record CpuSplit(double Workers, double Database, double Broker, double S3, double Others)
{
    public double Total => Workers + Database + Broker + S3 + Others;

    /// <summary>The cores of batch workers that one core of PostgreSQL keeps busy.</summary>
    public double WorkerCoresFed => Workers / Database;

    public static CpuSplit operator -(CpuSplit now, CpuSplit before) =>
        new(
            now.Workers - before.Workers,
            now.Database - before.Database,
            now.Broker - before.Broker,
            now.S3 - before.S3,
            now.Others - before.Others
        );
}

/// <summary>Reads what processes have used from Linux's /proc, as proc(5) describes it.</summary>
internal static class ProcessMeter
{
    // USER_HZ, which is 100 on every architecture that .NET supports.
    private const double TicksPerSecond = 100;

    public static CpuSplit Read(RunningFleet fleet, RunningS3? s3 = null)
    {
        double Members(bool workers) =>
            Trees(
                fleet
                    .Members.Where(member => member.Roles.Contains(BatchFleet.Worker) == workers)
                    .Select(member => member.Process.Id)
            );
        return new(
            Members(true),
            Trees(fleet.Database.Process.Id),
            Trees(fleet.Broker.Process.Id),
            s3 is null ? 0 : Trees(s3.Process.Id),
            Members(false)
        );
    }

    /// <summary>The CPU time of these processes and all their descendants.</summary>
    public static double Trees(params IEnumerable<int> ids)
    {
        var all = Directory.EnumerateDirectories("/proc").Select(Stat).OfType<Usage>().ToList();
        var children = all.ToLookup(process => process.Parent);
        double Tree(int id) =>
            all.Find(process => process.Id == id)!.Seconds + children[id].Sum(child => Tree(child.Id));
        return ids.Sum(Tree);
    }

    /// <summary>The CPU time of this process's children that have ended.</summary>
    public static double EndedChildren() => Stat("/proc/self")!.ChildSeconds;

    /// <summary>
    /// Heaps and compiled code. Pages of files are left out: the kernel drops them when it likes, which would hide a
    /// leak.
    /// </summary>
    public static double OwnMegabytes(int id) =>
        File.ReadLines($"/proc/{id}/status")
            .Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words is ["RssAnon:" or "RssShmem:" or "VmSwap:", _, "kB"])
            .Sum(words => double.Parse(words[1], CultureInfo.InvariantCulture)) / 1024;

    private static Usage? Stat(string folder)
    {
        if (!int.TryParse(Path.GetFileName(folder), out var id) && folder != "/proc/self")
            return null;
        try
        {
            var text = File.ReadAllText(Path.Combine(folder, "stat"));
            var fields = text[(text.LastIndexOf(')') + 2)..].Split(' ');
            long Field(int number) => long.Parse(fields[number - 3], CultureInfo.InvariantCulture);
            var ended = (Field(16) + Field(17)) / TicksPerSecond;
            return new(id, (int)Field(4), (Field(14) + Field(15)) / TicksPerSecond + ended, ended);
        }
        catch (IOException)
        {
            return null;
        }
    }

    private sealed record Usage(int Id, int Parent, double Seconds, double ChildSeconds);
}
