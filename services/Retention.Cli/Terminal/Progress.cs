namespace Retention.Cli.Terminal;

/// <summary>
/// A counter on the terminal's last line, for work that takes a while. It may be stepped from several threads.
/// </summary>
internal sealed class Progress(int total, string what) : IDisposable
{
    // Work that ends sooner needs no counter.
    private const int QuietMilliseconds = 1000;

    private readonly long started = Environment.TickCount64;
    private int done;
    private bool isShown;

    public void Step()
    {
        var count = Interlocked.Increment(ref done);
        if (Console.IsErrorRedirected || Environment.TickCount64 - started < QuietMilliseconds)
            return;
        Console.Error.Write($"\r{count} of {total} {what}");
        isShown = true;
    }

    public void Dispose()
    {
        if (isShown)
            Console.Error.Write($"\r{"", 40}\r");
    }
}
