using Retention.Science.Peaks.Baselines;
using Retention.Science.Peaks.Measures;
using Retention.Science.Signals;

namespace Retention.Science.Peaks;

/// <summary>
/// Applies manual changes. Limits fall on the nearest point, and no part of the signal is counted twice.
/// </summary>
internal sealed class PeakEditor(ScaledSignal series, PeakTable table, Trace? blank)
{
    private const string NoPeak = "there is no peak at that time";

    /// <summary>Makes the change and gives null; or changes nothing and gives the reason.</summary>
    public string? Apply(PeakEdit edit)
    {
        if (edit.StartMin >= series.Times[^1] || edit.EndMin <= series.Times[0])
            return "it lies outside the run";
        return edit.Kind switch
        {
            PeakEditKind.Add => Add(edit),
            PeakEditKind.Merge => Merge(Between(edit)),
            PeakEditKind.MoveBaseline => MoveBaseline(edit),
            _ when At(edit.TimeMin.GetValueOrDefault()) is { } row => edit.Kind switch
            {
                PeakEditKind.Remove => Replace([row], []),
                PeakEditKind.Split => Split(row, Point(edit.TimeMin)),
                _ => MoveLimits(row, edit),
            },
            _ => NoPeak,
        };
    }

    private string? Add(PeakEdit edit)
    {
        if (Between(edit) is [var present, ..])
            return $"the peak at {present.Peak.TimeMin:0.###} min is already there";
        if (Line(edit) is not { } line)
            return "it spans too few points";
        var region = new PeakRegion(Point(edit.StartMin), Point(edit.EndMin), line);
        // Wholly inside another peak, the new one is a rider on it.
        if (
            table.Rows.Exists(row =>
                row.Region.From < region.From && row.Region.To > region.To && row.Region.Shape is null
            )
        )
            return Replace([], [region with { Skimmed = true }]);
        return Claim([], region);
    }

    private string? Split(Row row, int point) =>
        Replace([row], [row.Region with { To = point, Top = null }, row.Region with { From = point, Top = null }]);

    private string? Merge(List<Row> rows)
    {
        if (rows.Count < 2)
            return "fewer than two peaks lie there";
        var first = rows.MinBy(row => row.Region.From)!.Region;
        var last = rows.MaxBy(row => row.Region.To)!.Region;
        var start = series.Times[first.From];
        var end = series.Times[last.To];
        var line =
            first.Baseline == last.Baseline
                ? first.Baseline
                : new Polyline([start, end], [first.Baseline.At(start), last.Baseline.At(end)]);
        return Replace(
            rows,
            [new PeakRegion(first.From, last.To, line) { Skimmed = rows.TrueForAll(row => row.Region.Skimmed) }]
        );
    }

    private string? MoveLimits(Row row, PeakEdit edit)
    {
        var from = edit.StartMin is null ? row.Region.From : Point(edit.StartMin);
        var to = edit.EndMin is null ? row.Region.To : Point(edit.EndMin);
        if (series.Times[from] >= row.Peak.TimeMin || series.Times[to] <= row.Peak.TimeMin)
            return $"the apex at {row.Peak.TimeMin:0.###} min would lie outside the limits";
        return Claim([row], row.Region with { From = from, To = to });
    }

    private string? MoveBaseline(PeakEdit edit)
    {
        var rows = Between(edit).FindAll(row => !row.Region.Skimmed) is { Count: > 0 } standing
            ? standing
            : Between(edit);
        if (rows.Count == 0 || Line(edit) is not { } line)
            return "no peak lies there";
        if (rows.Count > 1 && rows.Exists(row => row.Region.Shape is not null))
            return "fitted peaks overlap there; merge them first, or integrate without deconvolution";
        var from = Point(edit.StartMin);
        var to = Point(edit.EndMin);
        return Replace(
            rows,
            rows.ConvertAll(row =>
                row.Region with
                {
                    From = Math.Max(from, row.Region.From),
                    To = Math.Min(to, row.Region.To),
                    Baseline = line,
                }
            )
        );
    }

    /// <summary>
    /// Puts a region in the place of rows. Neighbours give way to it, and one that it shared a limit with follows.
    /// </summary>
    private string? Claim(List<Row> old, PeakRegion region)
    {
        var own = old.FirstOrDefault()?.Region;
        var regions = new List<PeakRegion> { region };
        foreach (
            var row in table
                .Rows.Except(old)
                .Where(row => row.Region.Skimmed == region.Skimmed && row.Region.Shape is null)
                .ToList()
        )
        {
            var other = row.Region;
            var apex = series.PointAt(row.Peak.TimeMin);
            if (apex >= region.From && apex <= region.To)
                return $"it would take in the peak at {row.Peak.TimeMin:0.###} min; merge or remove that first";
            var moved =
                apex < region.From
                    ? other with
                    {
                        To = other.To == own?.From ? region.From : Math.Min(other.To, region.From),
                    }
                    : other with
                    {
                        From = other.From == own?.To ? region.To : Math.Max(other.From, region.To),
                    };
            if (moved == other)
                continue;
            old.Add(row);
            regions.Add(moved);
        }
        return Replace(old, regions);
    }

    /// <summary>A peak changed by hand is measured on the signal itself, no longer on a fitted shape.</summary>
    private string? Replace(List<Row> old, List<PeakRegion> regions) =>
        table.Replace(
            old,
            regions.ConvertAll(region =>
                region with
                {
                    Shape = null,
                    Apex = null,
                    Doubt = null,
                    Flags =
                    [
                        .. region.Flags.Where(flag =>
                            flag == PeakFlags.Truncated && (region.From == 0 || region.To == series.Count - 1)
                        ),
                        PeakFlags.Manual,
                    ],
                }
            )
        )
            ? null
            : "it would leave a peak with no area above its baseline";

    /// <summary>
    /// Of the peaks whose limits hold a time, a rider before its carrier, and then the one whose apex is nearest.
    /// </summary>
    private Row? At(double timeMin) =>
        table
            .Rows.Where(row => row.Peak.StartMin <= timeMin && timeMin <= row.Peak.EndMin)
            .OrderBy(row => !row.Region.Skimmed)
            .ThenBy(row => Math.Abs(row.Peak.TimeMin - timeMin))
            .FirstOrDefault();

    private List<Row> Between(PeakEdit edit) =>
        table.Rows.FindAll(row => row.Peak.TimeMin >= edit.StartMin && row.Peak.TimeMin <= edit.EndMin);

    private int Point(double? timeMin) => series.PointAt(timeMin.GetValueOrDefault());

    private Polyline? Line(PeakEdit edit)
    {
        var from = Point(edit.StartMin);
        var to = Point(edit.EndMin);
        double Level(int point, double? signal) =>
            (signal - (blank is null ? 0 : Blank.At(blank, series.Times[point])) - series.Zero) / series.Unit
            ?? series.Values[point];
        return to - from < 2
            ? null
            : new Polyline(
                [series.Times[from], series.Times[to]],
                [Level(from, edit.StartSignal), Level(to, edit.EndSignal)]
            );
    }
}
