using Retention.Formats.Scans;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.MzMl;

/// <summary>
/// The channels of an mzML file: its chromatograms, then a total ion current for each kind of scan. A stored total that
/// mixes kinds of scan gives its place to the main survey scan.
/// </summary>
internal sealed class MzMlReader
{
    private const string TotalIonChromatogram = "MS:1000235";
    private const string BasePeakChromatogram = "MS:1000628";

    // A stored time is the scan's, rounded to single precision or to a millisecond.
    private const double SameTimeMin = 1e-4;

    // Spectra that span less of a stored total are an excerpt, and cannot stand in for it.
    private const double MinSpannedShare = 0.9;

    // A stored total with so many more points than there are spectra holds scans that a converter has filtered out.
    private const double FilteredScansRatio = 1.2;

    private readonly List<Chromatogram> stored = [];
    private readonly List<string> warnings = [];
    private readonly MzMlDocument document;
    private readonly MzMlSpectra spectra;
    private long points;

    private MzMlReader(ReadOnlyMemory<byte> content)
    {
        document = new MzMlDocument(content);
        spectra = new MzMlSpectra(document);
    }

    public static Recording Read(ReadOnlyMemory<byte> content) => new MzMlReader(content).Read();

    private Recording Read()
    {
        ReadItems();
        if (stored.Count == 0 && spectra.Fault is { } fault)
            throw fault;
        var channels = Channels(spectra.Fault is null ? spectra.Groups(warnings) : []);
        var injection = Injection.Of(document.Sample, null, document.Started);
        return new Recording
        {
            Format = "mzml",
            Channels = channels.ConvertAll(channel => channel with { Injection = injection }),
            Warnings = warnings,
        };
    }

    private void ReadItems()
    {
        var found = new Dictionary<string, int> { [MzMlItem.Chromatogram] = 0, [MzMlItem.Spectrum] = 0 };
        foreach (var item in document.Items(withSpectrumArrays: false))
        {
            found[item.Kind]++;
            if (item.Kind == MzMlItem.Spectrum)
                spectra.Add(item);
            else
                AddChromatogram(item);
        }
        // Some converters count what they then leave out. The XML closed properly, so nothing was cut off.
        foreach (var (kind, count) in found)
        {
            var matters = kind == MzMlItem.Chromatogram || stored.Count == 0;
            if (matters && document.StatedCount(kind) is { } stated && stated != count)
                warnings.Add($"The file's {kind} list states {stated} entries but holds {count}.");
        }
    }

    private void AddChromatogram(MzMlItem item)
    {
        var time = item.Array(BinaryArray.Time);
        // Pumps' pressure and flow are chromatograms too, with another kind of array.
        var signal = item.Array(BinaryArray.Intensity) ?? item.Arrays.Find(array => array != time);
        var times = time?.Decode(item.Place) ?? [];
        if (time is null || signal is null || times.Length == 0)
        {
            warnings.Add($"The chromatogram '{item.Id}' has no points and was left out.");
            return;
        }
        Limits.Check(points += times.Length, Limits.Points, "points");
        var perMinute = item.PerMinute(time.Find(BinaryArray.Time)!);
        foreach (ref var value in times.AsSpan())
            value /= perMinute;
        var values = signal.Decode(item.Place);
        Traces.CheckCount(times.Length, values.Length, "points in time and signal", item.Place);
        var unit = signal.Terms.Select(term => term.UnitName.Tidy()).FirstOrDefault(name => name is not null);
        stored.Add(
            new Chromatogram(item.Id, unit, times, values)
            {
                IsTotal = item.Has(TotalIonChromatogram) || item.Id.Equals("TIC", StringComparison.OrdinalIgnoreCase),
                IsBasePeak = item.Has(BasePeakChromatogram),
            }
        );
    }

    private List<Channel> Channels(List<ScanGroup> groups)
    {
        if (groups is not [var main, ..])
            return stored.ConvertAll(ToChannel);
        var total = stored.Find(chromatogram => chromatogram.IsTotal);
        var channels = stored.ConvertAll(chromatogram =>
            chromatogram == total ? MainTotal(total, groups) : ToChannel(WithoutOtherKinds(chromatogram, main))
        );
        foreach (var group in groups.Skip(total is null ? 0 : 1))
        {
            try
            {
                channels.Add(TotalOf(group, group == main ? "TIC" : ScanGroups.ChannelName(group.Kind), total));
            }
            catch (InputException refusal) when (channels.Count > 0)
            {
                warnings.Add($"The {group.Kind} scans were left out: {refusal.Message}");
            }
        }
        return channels;
    }

    private Channel MainTotal(Chromatogram total, List<ScanGroup> groups)
    {
        var main = groups[0];
        var times = main.Pick(spectra.TimesMin);
        var spansTotal = times.Max() - times.Min() >= MinSpannedShare * (total.TimesMin.Max() - total.TimesMin.Min());
        var holdsOtherScans =
            groups.Count > 1
                ? total.TimesMin.Length != times.Length
                : main.Kind.Level == 1 && total.TimesMin.Length > FilteredScansRatio * times.Length;
        if (HasPointForEachScan(total) || (holdsOtherScans && spansTotal))
        {
            if (holdsOtherScans && groups.Count == 1)
                warnings.Add(
                    "The stored total ion current holds scans that the file lacks, so the spectra's totals are used."
                );
            return TotalOf(main, total.Id, total);
        }
        if (holdsOtherScans && groups.Count > 1)
            warnings.Add(
                $"The spectra cover only part of the run, so '{total.Id}' is as stored, "
                    + "and may mix kinds of scan after all."
            );
        return ToChannel(total) with { Scans = spectra.SeriesOf(main) };
    }

    /// <summary>
    /// One kind's total ion current: from what the instrument stored where that is possible, else from the ions.
    /// </summary>
    private Channel TotalOf(ScanGroup group, string name, Chromatogram? total)
    {
        var times = total is not null && HasPointForEachScan(total) ? total.TimesMin : spectra.TimesMin;
        var (totals, unit) = TotalsOfAllScans(total);
        var chromatogram = new Chromatogram(name, unit, group.Pick(times), group.Pick(totals));
        return ToChannel(chromatogram) with { Scans = spectra.SeriesOf(group) };
    }

    private (IReadOnlyList<double> Totals, string? Unit) TotalsOfAllScans(Chromatogram? total)
    {
        if (total is not null && HasPointForEachScan(total))
            return (total.Values, total.Unit);
        if (stored.Count > 0 && spectra.StatedTotals is { } stated)
            return (stated, total?.Unit);
        return spectra.Sums;
    }

    private Chromatogram WithoutOtherKinds(Chromatogram chromatogram, ScanGroup main) =>
        chromatogram.IsBasePeak && HasPointForEachScan(chromatogram)
            ? chromatogram with
            {
                TimesMin = main.Pick(chromatogram.TimesMin),
                Values = main.Pick(chromatogram.Values),
            }
            : chromatogram;

    private bool HasPointForEachScan(Chromatogram chromatogram) =>
        chromatogram.TimesMin.Length == spectra.TimesMin.Count
        && chromatogram.TimesMin.Zip(spectra.TimesMin).All(pair => Math.Abs(pair.First - pair.Second) < SameTimeMin);

    private Channel ToChannel(Chromatogram chromatogram) =>
        new(chromatogram.Id, chromatogram.Unit, Traces.Checked(chromatogram.TimesMin, chromatogram.Values, warnings));

    /// <summary>
    /// A chromatogram as stored, whose times may still run backwards from one kind of scan to the next.
    /// </summary>
    private sealed record Chromatogram(string Id, string? Unit, double[] TimesMin, double[] Values)
    {
        public bool IsTotal { get; init; }

        public bool IsBasePeak { get; init; }
    }
}
