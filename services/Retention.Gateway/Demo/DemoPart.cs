using Retention.Contracts.Api;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Gateway.Access;
using Retention.Gateway.Runs;
using Retention.Science;

namespace Retention.Gateway.Demo;

/// <summary>Examples that <c>serve --demo</c> loads, through the commands that people use. Loading them again adds nothing.</summary>
internal abstract class DemoPart
{
    /// <summary>When the simulated runs begin. It is fixed, so that each start makes the same runs.</summary>
    protected static readonly DateTimeOffset FirstDay = new(2026, 11, 2, 8, 0, 0, TimeSpan.Zero);

    protected static Caller Loader { get; } = Caller.Service("demo");

    /// <summary>Parts load from the lowest to the highest.</summary>
    public abstract int Order { get; }

    public abstract Task LoadAsync(IServiceProvider services, CancellationToken cancellation);

    /// <summary>One of the papers' tables, by its file name.</summary>
    protected static SourceFile PaperTable(string name)
    {
        using var resource = typeof(DemoPart).Assembly.GetManifestResourceStream($"papers/{name}")!;
        var content = new byte[resource.Length];
        resource.ReadExactly(content);
        return new SourceFile(name, content);
    }

    protected static async Task<RunSummary> SubmitAsync(IServiceProvider services, SourceFile file, Submission submission, CancellationToken cancellation) =>
        Granted(await services.GetRequiredService<Intake>().SubmitAsync(Loader, file, submission with { AcceptExisting = true }, cancellation)).Run;

    protected static T Granted<T>(Answer<T> answer)
        where T : class => answer.Value ?? throw new InputException($"The examples cannot be loaded: {answer.Refusal!.Message}");
}
