namespace Retention.Benchmarks.Batches;

/// <summary>Measures how many cores of workers one core of PostgreSQL feeds, in a fleet whose content is in S3.</summary>
internal static class DatabaseShareBenchmark
{
    private const double MinWorkerCores = 5;
    private const int WarmUpRuns = 6000;
    private const string Bucket = "benchmark";
    private const string FromKb = "RETENTION_S3_FROM_KB";

    // The simulated runs' results and measurements are larger than this, and their libraries and ladders are not.
    private const string ResultsInS3 = "16";

    /// <param name="arguments">The number of runs.</param>
    public static async Task<int> RunAsync(string[] arguments)
    {
        if (arguments is not [var count] || !int.TryParse(count, out var runs) || runs < 100 || !RunningS3.IsInstalled)
        {
            await Console.Error.WriteLineAsync(
                "Usage: database RUNS, with at least 100 runs. It needs SeaweedFS, which infra/bench.sh installs."
            );
            return 2;
        }
        await using var s3 = await new RunningS3().StartAsync();
        await using var fleet = new RunningFleet();
        foreach (var (name, value) in s3.Variables(Bucket))
            fleet.Variables[name] = value;
        fleet.Variables[FromKb] = ResultsInS3;
        await BatchFleet.StartAsync(fleet, isSeparate: false);
        var load = new BatchLoad(fleet, s3);
        await load.PrepareAsync();
        Console.WriteLine($"Importing {runs:N0} simulated runs into a fleet with an S3 store.\n");
        var empty = await load.DatabaseBytesAsync();
        await load.FillAsync(runs);
        await load.QuietAsync();
        Console.WriteLine(
            $"With its results in S3, a run takes {(await load.DatabaseBytesAsync() - empty) / runs / 1000} kB in PostgreSQL "
                + $"and {await BucketBytesAsync(s3) / runs / 1000} kB in S3.\n"
        );

        CostTable.Heading();
        var resultsInS3 = await MeasureWarmAsync(load);
        CostTable.Row("Files and results in S3", resultsInS3);
        fleet.Variables.Remove(FromKb);
        await fleet[BatchFleet.Worker].StartAsync();
        var filesInS3 = await MeasureWarmAsync(load);
        CostTable.Row("Files in S3", filesInS3);

        Console.WriteLine(
            $"\nCores of workers for one of PostgreSQL, with only files in S3: {filesInS3.Cpu.WorkerCoresFed:0.00}"
        );
        var isMet = Bars.AtLeast("With results in S3 too", resultsInS3.Cpu.WorkerCoresFed, MinWorkerCores);
        return isMet ? 0 : 1;
    }

    private static async Task<long> BucketBytesAsync(RunningS3 s3)
    {
        var bytes = 0L;
        await foreach (var stored in s3.Client.Paginators.ListObjectsV2(new() { BucketName = Bucket }).S3Objects)
            bytes += stored.Size ?? 0;
        return bytes;
    }

    // A worker that still compiles its code would look dear, and so flatter the database.
    private static async Task<BatchCost> MeasureWarmAsync(BatchLoad load)
    {
        for (var warmed = 0; warmed < WarmUpRuns; )
            warmed += (await load.ReintegrateAsync()).Runs;
        return await load.ReintegrateAsync();
    }
}
