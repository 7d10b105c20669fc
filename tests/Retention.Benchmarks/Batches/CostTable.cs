namespace Retention.Benchmarks.Batches;

/// <summary>Prints what batches cost, a row for each.</summary>
internal static class CostTable
{
    public static void Heading() =>
        Console.WriteLine(
            $"{"", 49}CPU time for a run (ms)\n{"", -34}{"Runs", 7}{"Runs/s", 8}{"All", 9}{"Workers", 9}{"Postgres", 10}"
                + $"{"RabbitMQ", 10}{"S3", 7}{"Others", 8}{"Worker (MB)", 13}"
        );

    public static void Row(string what, BatchCost cost) =>
        Console.WriteLine(
            $"{what, -34}{cost.Runs, 7:N0}{cost.RunsPerSecond, 8:0}{cost.MsPerRun(cost.Cpu.Total), 9:0.00}"
                + $"{cost.MsPerRun(cost.Cpu.Workers), 9:0.00}{cost.MsPerRun(cost.Cpu.Database), 10:0.00}"
                + $"{cost.MsPerRun(cost.Cpu.Broker), 10:0.00}{cost.MsPerRun(cost.Cpu.S3), 7:0.00}"
                + $"{cost.MsPerRun(cost.Cpu.Others), 8:0.00}{cost.Megabytes, 13:0}"
        );
}
