using System.Diagnostics;
using System.Runtime.CompilerServices;
using Xunit;

namespace Retention.Testing;

/// <summary>Waits on conditions. The patience is long, since it only runs out when a test is failing anyway.</summary>
public static class Until
{
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(4);

    public static Task TrueAsync(
        Func<Task<bool>> condition,
        [CallerArgumentExpression(nameof(condition))] string what = ""
    ) => ValueAsync(condition, met => met, what);

    /// <summary>Reads again and again, and gives the first value that is as wanted.</summary>
    public static async Task<T> ValueAsync<T>(
        Func<Task<T>> read,
        Func<T, bool> wanted,
        [CallerArgumentExpression(nameof(wanted))] string what = ""
    )
    {
        var clock = Stopwatch.StartNew();
        while (true)
        {
            var value = await read();
            if (wanted(value))
                return value;
            Assert.True(clock.Elapsed < Timeout, $"Still not so after {Timeout}: {what}\nLast seen: {value}");
            await Task.Delay(TimeSpan.FromMilliseconds(Math.Clamp(clock.ElapsedMilliseconds / 5, 20, 300)));
        }
    }
}
