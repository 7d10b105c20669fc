using Microsoft.Extensions.Time.Testing;
using Retention.Thermodynamics.Refitting;

namespace Retention.Platform.Tests.Studies;

public sealed class LullTests
{
    private readonly FakeTimeProvider clock = new();

    [Fact]
    public async Task A_burst_wakes_the_service_once_it_is_over()
    {
        var debouncer = new Debouncer(clock);
        debouncer.Disturb();
        var woken = debouncer.WaitAsync(TimeSpan.FromDays(1), TestContext.Current.CancellationToken);

        for (var run = 0; run < 1000; run++)
        {
            debouncer.Disturb();
            clock.Advance(TimeSpan.FromMilliseconds(50));
        }

        Assert.False(woken.IsCompleted);
        await Until.TrueAsync(() =>
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            return Task.FromResult(woken.IsCompletedSuccessfully);
        });
    }

    [Theory]
    [InlineData(false)] // every message was lost
    [InlineData(true)] // the runs never pause
    public async Task The_service_looks_after_its_period_in_any_case(bool busy)
    {
        var debouncer = new Debouncer(clock);
        var woken = debouncer.WaitAsync(TimeSpan.FromSeconds(1), TestContext.Current.CancellationToken);

        await Until.TrueAsync(() =>
        {
            if (busy)
                debouncer.Disturb();
            clock.Advance(TimeSpan.FromMilliseconds(250));
            return Task.FromResult(woken.IsCompletedSuccessfully);
        });
    }
}
