namespace Retention.Platform.Tests.Audit;

internal static class Arrivals
{
    /// <summary>Does the work while runs keep arriving, and makes sure that some did.</summary>
    public static async Task<T> DuringAsync<T>(ApiCaller api, Func<Task<T>> work)
    {
        var instrument = SharedServer.Unique("busy");
        var sent = 0;
        await api.SubmitAsync(instrument, "first.csv", Traces.Sample(0));
        var working = Task.Run(work);
        while (!working.IsCompleted)
            await api.SettledAsync(api.SubmitAsync(instrument, "next.csv", Traces.Sample(++sent)));
        Assert.NotEqual(0, sent);
        return await working;
    }
}
