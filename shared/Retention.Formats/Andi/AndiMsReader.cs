using Retention.Formats.Scans;
using Retention.Science;

namespace Retention.Formats.Andi;

/// <summary>ANDI mass spectrometry (ASTM E2077): the total ion current of each kind of scan, and its spectra.</summary>
internal sealed class AndiMsReader(NetCdf file)
{
    public const string Times = "scan_acquisition_time";
    private const string Totals = "total_intensity";
    private const string Masses = "mass_values";
    private const string Intensities = "intensity_values";

    public List<Channel> Read(List<string> warnings)
    {
        var perMinute = AndiReader.PerMinute(file.Attribute(Times, "units"));
        var timesMin = Array.ConvertAll(file.Measurements(Times), time => time / perMinute);
        var (totals, source) = ReadTotals(timesMin.Length);
        Traces.CheckCount(timesMin.Length, totals.Length, "scans");
        var known = Traces.KnownPoints(timesMin, totals, warnings);

        var kind = DeclaredKind();
        var lowest = file.Numbers("mass_range_min");
        var highest = file.Numbers("mass_range_max");
        var groups = ScanGroups.Of(
            Array.ConvertAll(known, _ => kind),
            Array.ConvertAll(known, scan => (lowest.ElementAtOrDefault(scan), highest.ElementAtOrDefault(scan))),
            warnings
        );
        var channels = new List<Channel>();
        foreach (var group in groups)
        {
            var scans = group with { Positions = Array.ConvertAll(group.Positions, position => known[position]) };
            var name = channels.Count == 0 ? "TIC" : ScanGroups.ChannelName(scans.Kind);
            var times = scans.Pick(timesMin);
            channels.Add(
                new Channel(name, file.Attribute(source, "units"), Traces.Checked(times, scans.Pick(totals), warnings))
                {
                    Scans = HasSpectra ? new ScanSeries(scans.Kind, () => Spectra(scans.Positions, times)) : null,
                }
            );
        }
        return channels;
    }

    private bool HasSpectra => file.Has(Masses) && HasIntensities;

    private bool HasIntensities => file.Length(Intensities) > 0 && file.Has("scan_index");

    private ScanKind DeclaredKind()
    {
        bool Says(string attribute, string word) =>
            file.Attribute(attribute)?.Contains(word, StringComparison.OrdinalIgnoreCase) == true;

        var kind = new ScanKind { IsSelectedIon = Says("test_scan_function", "selected") };
        if (Says("test_ionization_polarity", "positive"))
            return kind with { Polarity = ScanPolarity.Positive };
        if (Says("test_ionization_polarity", "negative"))
            return kind with { Polarity = ScanPolarity.Negative };
        return kind;
    }

    /// <summary>
    /// The stored totals; the sums of the spectra where a writer left totals out, or wrote only zeros.
    /// </summary>
    private (double[] Totals, string Source) ReadTotals(int scans)
    {
        var stored = file.Measurements(Totals);
        var isUsable = Array.Exists(stored, total => total != 0) && !Array.Exists(stored, double.IsNaN);
        if (isUsable || !HasIntensities)
            return (stored, Totals);
        var sums = Extents(scans).Select(ions => ReadIons(Intensities, ions).Where(double.IsFinite).Sum());
        return ([.. sums], Intensities);
    }

    private IEnumerable<Scan> Spectra(int[] scans, double[] timesMin)
    {
        var extents = Extents((int)file.Length(Times));
        for (var i = 0; i < scans.Length; i++)
        {
            var masses = ReadIons(Masses, extents[scans[i]]);
            var intensities = ReadIons(Intensities, extents[scans[i]]);
            var kept = 0;
            for (var ion = 0; ion < masses.Length; ion++)
            {
                if (!double.IsFinite(masses[ion] + intensities[ion]))
                    continue;
                masses[kept] = masses[ion];
                intensities[kept++] = intensities[ion];
            }
            Array.Resize(ref masses, kept);
            Array.Resize(ref intensities, kept);
            yield return Scan.Sorted(timesMin[i], masses, intensities);
        }
    }

    private double[] ReadIons(string variable, (long Start, int Count) ions) =>
        file.Measurements(variable, ions.Start, ions.Count);

    /// <summary>
    /// Where each scan's ions lie. Scans may not overlap, so that no file can have its ions read many times.
    /// </summary>
    private (long Start, int Count)[] Extents(int scans)
    {
        var starts = file.Numbers("scan_index");
        var counts = file.Numbers("point_count");
        Traces.CheckCount(scans, starts.Length, "scans");
        Traces.CheckCount(scans, counts.Length, "scans");
        var extents = new (long Start, int Count)[scans];
        var stored = file.Length(Intensities);
        var end = 0.0;
        for (var scan = 0; scan < scans; scan++)
        {
            if (counts[scan] is 0 or AndiReader.Null)
                continue;
            var isWithin = starts[scan] >= end && counts[scan] > 0 && starts[scan] + counts[scan] <= stored;
            if (!isWithin)
                throw new InputException(
                    "the file is damaged: the spectrum does not lie within the stored intensities.",
                    place: $"scan {scan + 1}"
                );
            end = starts[scan] + counts[scan];
            extents[scan] = ((long)starts[scan], (int)counts[scan]);
        }
        return extents;
    }
}
