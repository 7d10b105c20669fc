using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Formats.Delimited;
using Retention.Science.Simulation;

namespace Retention.Platform.Tests.Instruments;

/// <summary>A simulated instrument's files, and their submission.</summary>
internal sealed record SimulatedRuns(string Name, int Seed, string? Site = null)
{
    /// <summary>When injection 0 was made. One follows each minute.</summary>
    public DateTimeOffset Start { get; init; } =
        DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.AddDays(-2).ToUnixTimeSeconds());

    public string Path => $"instruments/{Name}";

    public static string FileName(int injection, bool isLadder) => $"{(isLadder ? "ladder" : "check")}-{injection}.csv";

    public byte[] File(int injection, bool isLadder, double wear = 0)
    {
        var instrument = new SimulatedInstrument(Seed);
        return TraceCsv.Write(
            instrument.Record(isLadder ? instrument.Ladder(injection) : instrument.Check(injection, wear), injection),
            "pA"
        );
    }

    public Task<Reply> UploadAsync(ApiCaller api, int injection, bool isLadder = false, double wear = 0) =>
        api.UploadAsync(
            FileName(injection, isLadder),
            File(injection, isLadder, wear),
            new Submission
            {
                Instrument = Name,
                Site = Site,
                Recipe = new()
                {
                    Method = SimulatedInstrument.Method,
                    Role = isLadder ? RunRole.Ladder : RunRole.Sample,
                },
                Labels = new(AcquiredAt: Start.AddMinutes(injection)),
            }
        );

    public async Task<RunSummary> SendAsync(ApiCaller api, int injection, bool isLadder = false, double wear = 0) =>
        (await UploadAsync(api, injection, isLadder, wear)).As<Receipt>().Run;

    /// <summary>Sends a ladder and so many checks, and waits until the instrument has counted them.</summary>
    public async Task<InstrumentDetail> SendDayAsync(ApiCaller api, int checks)
    {
        await SendAsync(api, 0, isLadder: true);
        await Task.WhenAll(Enumerable.Range(1, checks).Select(injection => SendAsync(api, injection)));
        return await UntilAsync(api, detail => detail.Injections == checks + 1);
    }

    public Task<InstrumentDetail> UntilAsync(ApiCaller api, Func<InstrumentDetail, bool> wanted) =>
        Until.ValueAsync(() => api.GetAsync<InstrumentDetail>(Path), wanted);
}
