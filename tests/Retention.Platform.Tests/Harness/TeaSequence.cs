using System.Text;
using Retention.Contracts.Api;
using Retention.Contracts.Sequences;
using Retention.Formats.Methods;
using Retention.Science.Sequences;

namespace Retention.Platform.Tests.Harness;

/// <summary>Two standards and a sample of 25 units, on the line area = 10 + 10 x amount.</summary>
internal static class TeaSequence
{
    public static byte[] Table(double amount) =>
        Encoding.UTF8.GetBytes($"name,time_min,area\ncaffeine,4.2,{10 + 10 * amount}\n");

    /// <summary>Submits the runs, and gives the request that joins them.</summary>
    public static async Task<DeclareSequence> SubmitAsync(ApiCaller api, string instrument)
    {
        var method = MethodFile.Parse("quantitation: {analytes: [{name: caffeine}]}");
        static SequenceRow Standard(double amount) =>
            new()
            {
                File = $"{amount}.csv",
                Role = InjectionRole.Standard,
                Amount = amount,
            };
        var injections = await SequenceRuns.SubmitAsync(
            [Standard(10), Standard(50), new() { File = "tea.csv" }],
            new Submission
            {
                Instrument = instrument,
                Recipe = new() { Method = method },
            },
            async (row, submission) =>
                (await api.UploadAsync(row.File, Table(row.Amount ?? 25), submission)).As<Receipt>().Run.Id
        );
        return new("tea", injections, method);
    }

    /// <summary>Submits and declares it, and gives its id once it has a result.</summary>
    public static async Task<string> EvaluatedAsync(ApiCaller api, string instrument)
    {
        var id = (await api.PostAsync<SequenceSummary>("sequences", await SubmitAsync(api, instrument))).Id;
        await Until.ValueAsync(
            () => api.GetAsync<SequenceDetail>($"sequences/{id}?wait=true"),
            detail => !detail.Sequence.IsPending
        );
        return id;
    }
}
