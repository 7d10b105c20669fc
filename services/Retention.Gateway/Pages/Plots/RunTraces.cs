using Microsoft.Extensions.Caching.Memory;
using Retention.Contracts.Runs;
using Retention.Formats;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Runs;
using Retention.Gateway.Web;
using Retention.Processing;
using Retention.Processing.Runs;
using Retention.ReadModels.Runs;
using Retention.Science;
using Retention.Science.Signals;
using Retention.Science.Spectra;
using Retention.Store.Content;

namespace Retention.Gateway.Pages.Plots;

/// <summary>Gives plots their points: a run's outline at first, and a stretch in detail when they zoom.</summary>
internal sealed class RunTraces(RunReader runs, RunPipeline pipeline, TraceOutlines outlines) : IDisposable
{
    private const int CacheMinutes = 10;

    // In points, at 16 bytes each. Traces are cached because one zoom is usually followed by more.
    private readonly MemoryCache open = new(new MemoryCacheOptions { SizeLimit = 12_000_000 });

    /// <summary>Null for a table of peaks, and for a file that cannot be read.</summary>
    public async Task<TraceOutline?> OutlineAsync(Run run, Recipe recipe, CancellationToken cancellationToken) =>
        (TraceOutlines.IsKeptFor(run) ? await outlines.FindAsync(run, recipe, cancellationToken) : null)
        ?? (await ChannelAsync(run, recipe, cancellationToken) is { } channel ? TraceOutline.Of(channel) : null);

    public async Task<IResult> ServeAsync(
        Caller caller,
        string id,
        int? revision,
        double? fromMin,
        double? toMin,
        CancellationToken cancellationToken
    )
    {
        var found = await runs.FindAsync(caller, id, Permission.Read, cancellationToken);
        if (found.IsRefused)
            return found.Refusal.ToProblem();
        var run = found.Value;
        var recipe = found.Value.RevisionNumbered(revision ?? 0)?.Order.Recipe ?? found.Value.Recipe;
        if (!(fromMin < toMin))
            return await OutlineAsync(run, recipe, cancellationToken) is { } outline
                ? TypedResults.Bytes(outline.Points)
                : TypedResults.NotFound();
        if (await ChannelAsync(run, recipe, cancellationToken) is not { Trace: var trace })
            return TypedResults.NotFound();
        int Position(double time) => trace.TimesMin.Span.BinarySearch(time) is var place && place < 0 ? ~place : place;
        return TypedResults.Bytes(
            TraceOutlines.Reduce(
                trace,
                Math.Max(0, Position(fromMin.Value) - 1),
                Math.Min(trace.Count, Position(toMin.Value) + 1)
            )
        );
    }

    /// <summary>The traces of some ions over a stretch of time; none if the file cannot be read.</summary>
    public async Task<IReadOnlyList<Trace>> IonTracesAsync(
        Run run,
        Recipe recipe,
        IReadOnlyList<int> masses,
        (double FromMin, double ToMin) stretch,
        CancellationToken cancellationToken
    )
    {
        IReadOnlyList<Trace> IonsOf(Channel? channel) =>
            channel is null ? [] : MassScans.IonTraces(channel.ReadScans(), masses, stretch.FromMin, stretch.ToMin);

        if (!IsLarge(run))
            return IonsOf(await ChannelAsync(run, recipe, cancellationToken));
        try
        {
            using var opened = await pipeline.Acquisition.OpenAsync(run, recipe, cancellationToken);
            return IonsOf(AcquisitionStep.ChannelOf(run, opened.Recording));
        }
        catch (InputException)
        {
            return [];
        }
    }

    public void Dispose() => open.Dispose();

    // Such a file stays on disk, so its scans cannot be read from a cached channel.
    private static bool IsLarge(Run run) => run.File.Length >= ContentSource.LargeBytes;

    private async Task<Channel?> ChannelAsync(Run run, Recipe recipe, CancellationToken cancellationToken)
    {
        var key = TraceOutlines.KeyOf(run, recipe);
        if (open.TryGetValue(key, out Channel? known) || run.Acquisition?.Points is not { } points)
            return known;
        try
        {
            var channel = AcquisitionStep.ChannelOf(
                run,
                await pipeline.Acquisition.ReadAsync(run, recipe, cancellationToken)
            );
            if (IsLarge(run) && channel is not null)
                channel = new Channel(channel.Name, channel.Unit, channel.Trace) { VendorPeaks = channel.VendorPeaks };
            // A channel with scans keeps its file's bytes, to decode them from.
            var size = points + (channel?.ReadScans().Any() == true ? run.File.Length / (2 * sizeof(double)) : 0);
            return open.Set(
                key,
                channel,
                new MemoryCacheEntryOptions { Size = size, SlidingExpiration = TimeSpan.FromMinutes(CacheMinutes) }
            );
        }
        catch (InputException)
        {
            return null;
        }
    }
}
