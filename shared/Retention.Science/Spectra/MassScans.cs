using Retention.Science.Signals;

namespace Retention.Science.Spectra;

/// <summary>What can be read straight from a run's scans.</summary>
public static class MassScans
{
    // Instruments monitor at most so many ions at a time, while a full scan of any sizeable peak has more.
    private const int MaxIonsInGroup = 60;

    // Background and noise alone give a run of full scans more masses than this.
    private const int MinMassesInRun = 30;

    // In SIM, a scan has the masses of the one before it, except where the next group of ions starts.
    private const double MinRepeatedShare = 0.8;

    /// <summary>Whether the scans record chosen ions only (SIM), which most files do not declare.</summary>
    /// <remarks>Of full scans, it reads only up to the first that is rich in ions.</remarks>
    public static bool AreSelectedIons(IEnumerable<MassScan> scans)
    {
        HashSet<int> all = [];
        HashSet<int> before = [];
        var filled = 0;
        var repeated = 0;
        foreach (var scan in scans.Where(scan => !scan.Masses.IsEmpty))
        {
            HashSet<int> masses = [.. scan.Masses.ToArray().Select(MassSpectrum.NominalMass)];
            if (masses.Count > MaxIonsInGroup)
                return false;
            filled++;
            repeated += masses.SetEquals(before) ? 1 : 0;
            all.UnionWith(masses);
            before = masses;
        }
        var coversItsRange = all.Count > 0 && all.Count == all.Max() - all.Min() + 1;
        return all.Count < MinMassesInRun || (repeated >= MinRepeatedShare * filled && !coversItsRange);
    }

    /// <summary>One trace for each nominal mass, from the scans between two times. The scans are read once.</summary>
    public static IReadOnlyList<Trace> IonTraces(
        IEnumerable<MassScan> scans,
        IReadOnlyList<int> masses,
        double fromMin = double.NegativeInfinity,
        double toMin = double.PositiveInfinity
    )
    {
        List<double> times = [];
        List<double>[] signals = [.. masses.Select(_ => new List<double>())];
        foreach (var scan in scans.SkipWhile(scan => scan.TimeMin < fromMin).TakeWhile(scan => scan.TimeMin <= toMin))
        {
            // A trace's times must rise, and some instruments stamp two scans alike.
            if (times.Count > 0 && scan.TimeMin <= times[^1])
                continue;
            times.Add(scan.TimeMin);
            for (var i = 0; i < signals.Length; i++)
                signals[i].Add(IntensityAt(scan, masses[i]));
        }
        var timesMin = times.ToArray();
        return Array.ConvertAll(signals, signal => new Trace(timesMin, signal.ToArray()));
    }

    private static double IntensityAt(MassScan scan, int mass)
    {
        var masses = scan.Masses.Span;
        var sum = 0.0;
        for (var i = 0; i < masses.Length; i++)
        {
            if (MassSpectrum.NominalMass(masses[i]) == mass)
                sum += scan.Intensities.Span[i];
        }
        return sum;
    }
}
