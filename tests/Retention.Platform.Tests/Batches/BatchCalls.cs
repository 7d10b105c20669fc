using System.Text.Json;
using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;

namespace Retention.Platform.Tests.Batches;

internal static class BatchCalls
{
    /// <summary>Asks for one setting to be changed in all of an instrument's runs.</summary>
    public static Reprocess Setting(string instrument, string setting, object? value) =>
        new()
        {
            Filter = new RunFilter { Instrument = instrument },
            Settings = new Dictionary<string, JsonElement> { [setting] = JsonSerializer.SerializeToElement(value) },
            Reason = "SOP 12, edition 3",
        };

    public static Task<BatchView> BatchAsync(this ApiCaller api, string id, Func<BatchView, bool> wanted) =>
        Until.ValueAsync(() => api.GetAsync<BatchView>($"batches/{id}"), wanted);

    /// <summary>Posts a request that gives a batch, and waits for that batch's end.</summary>
    public static async Task<BatchView> EndedAsync(this ApiCaller api, string path, object request) =>
        await api.BatchAsync((await api.PostAsync<BatchView>(path, request)).Id, batch => batch.EndedAt is not null);

    public static async Task<IReadOnlyList<BatchRun>> DifferencesAsync(this ApiCaller api, BatchView batch) =>
        (await api.GetAsync<BatchRunPage>($"batches/{batch.Id}/differences")).Runs;

    /// <summary>A ladder, then samples with the indices 850 and 1025, all complete.</summary>
    public static async Task<(string Ladder, string[] Samples)> StockAsync(
        this ApiCaller api,
        string instrument,
        int samples,
        string? site = null
    )
    {
        var ladder = await api.SettledAsync(
            api.SubmitAsync(instrument, "alkanes.csv", Traces.Ladder(), Traces.LadderRecipe, site: site)
        );
        return (
            ladder.Run.Id,
            await Task.WhenAll(
                Enumerable
                    .Range(1, samples)
                    .Select(async seed =>
                        (await api.SettledAsync(api.SubmitAsync(instrument, $"{seed}.csv", Traces.Sample(seed)))).Run.Id
                    )
            )
        );
    }

    public static Task<RunDetail[]> SettledAsync(this ApiCaller api, IEnumerable<string> ids) =>
        Task.WhenAll(ids.Select(id => api.SettledAsync(id)));
}
