using System.Runtime.InteropServices;
using Npgsql;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Science.Signals;
using Retention.Store;
using Retention.Store.Events;

namespace Retention.ReadModels.Runs;

/// <summary>What a page needs of a run's file.</summary>
/// <param name="Points">As <see cref="TraceOutlines.Reduce"/> gives them.</param>
public sealed record TraceOutline(byte[] Points, IReadOnlyList<VendorPeak> VendorPeaks)
{
    public static TraceOutline Of(Channel channel) =>
        new(TraceOutlines.Reduce(channel.Trace, 0, channel.Trace.Count), channel.VendorPeaks);
}

/// <summary>
/// Outlines of long traces, made while the file is open for integration, so that a page need not read it again.
/// </summary>
public sealed class TraceOutlines(NpgsqlDataSource database)
{
    /// <summary>Two points for each pixel of a 4K screen. The pages' script knows this number too.</summary>
    public const int MostPoints = 8192;

    // A shorter trace is read in less time than a page takes to load.
    private const int LongTrace = 50_000;

    public static bool IsKeptFor(Run run) => run.Acquisition?.Points > LongTrace;

    public static void Store(UnitOfWork unitOfWork, Run run, Channel channel)
    {
        var outline = TraceOutline.Of(channel);
        unitOfWork.Execute(
            "insert into trace_outlines values (?, ?, ?) on conflict do nothing",
            KeyOf(run, run.Recipe),
            outline.Points,
            StoredJson.Write(outline.VendorPeaks)
        );
    }

    /// <summary>The run with the settings that change how its file is read: the unit of time, and columns' meanings.</summary>
    public static string KeyOf(Run run, Recipe recipe)
    {
        var method = recipe.Method;
        var key = $"{run.Id}/{method.TimeUnit}";
        return method.ReadAs.Count == 0 ? key : $"{key}/{Sha.Of(StoredJson.Write(method.ReadAs))}";
    }

    /// <summary>
    /// The points from one position to before another, as little-endian doubles: all times, then all signals. Of more
    /// than <see cref="MostPoints"/>, each stretch keeps its lowest and its highest, so that no peak loses height.
    /// </summary>
    public static byte[] Reduce(Trace trace, int from, int to)
    {
        var times = trace.TimesMin.Span[from..to];
        var signal = trace.Signal.Span[from..to];
        if (signal.Length <= MostPoints)
            return [.. MemoryMarshal.AsBytes(times), .. MemoryMarshal.AsBytes(signal)];
        var kept = new double[2 * MostPoints];
        for (var place = 0; place < MostPoints; place += 2)
        {
            var start = (int)((long)place * signal.Length / MostPoints);
            var end = (int)((long)(place + 2) * signal.Length / MostPoints);
            var low = start;
            var high = start;
            for (var i = start + 1; i < end; i++)
            {
                if (signal[i] < signal[low])
                    low = i;
                if (signal[i] >= signal[high])
                    high = i;
            }
            var first = Math.Min(low, high);
            var second = Math.Max(low, high);
            (kept[place], kept[place + 1]) = (times[first], times[second]);
            (kept[MostPoints + place], kept[MostPoints + place + 1]) = (signal[first], signal[second]);
        }
        return MemoryMarshal.AsBytes(kept.AsSpan()).ToArray();
    }

    public async Task<TraceOutline?> FindAsync(Run run, Recipe recipe, CancellationToken cancellationToken)
    {
        var rows = await database
            .Command("select points, vendor_peaks from trace_outlines where key = $1", [KeyOf(run, recipe)])
            .RowsAsync<(byte[] Points, byte[] VendorPeaks)>(cancellationToken);
        return rows is [var row] ? new(row.Points, StoredJson.Read<VendorPeak[]>(row.VendorPeaks)) : null;
    }

    internal sealed class Table : SchemaPart
    {
        public override string Sql =>
            """
                create table if not exists trace_outlines (key text primary key, points bytea not null,
                    vendor_peaks bytea not null)
                """;
    }
}
