namespace Retention.Science.Spectra;

/// <summary>Consecutive scans, rearranged as one trace for each nominal mass that occurs in them.</summary>
internal sealed class ScanWindow
{
    public ScanWindow(IReadOnlyList<NominalScan> scans)
    {
        TimesMin = [.. scans.Select(scan => scan.TimeMin)];
        Total = new double[scans.Count];
        var byMass = new double[]?[MassSpectrum.MaxMass + 1];
        for (var i = 0; i < scans.Count; i++)
        {
            var (_, masses, intensities) = scans[i];
            for (var k = 0; k < masses.Length; k++)
            {
                if (masses[k] == 0 || !(intensities[k] > 0) || float.IsInfinity(intensities[k]))
                    continue;
                (byMass[masses[k]] ??= new double[scans.Count])[i] += intensities[k];
                Total[i] += intensities[k];
            }
        }
        Masses = [.. Enumerable.Range(0, byMass.Length).Where(mass => byMass[mass] is not null)];
        Traces = Array.ConvertAll(Masses, mass => byMass[mass]!);
    }

    public double[] TimesMin { get; }

    /// <summary>The total ion current of each scan.</summary>
    public double[] Total { get; }

    /// <summary>The masses, rising.</summary>
    public int[] Masses { get; }

    /// <summary>For each of <see cref="Masses"/>, its intensity in each scan.</summary>
    public double[][] Traces { get; }

    public int Count => TimesMin.Length;

    /// <summary>The time at a position between scans.</summary>
    public double TimeAt(double scan)
    {
        var before = Math.Clamp((int)scan, 0, Count - 2);
        return double.Lerp(TimesMin[before], TimesMin[before + 1], scan - before);
    }

    /// <summary>The spectrum that has these intensities at <see cref="Masses"/>; null if none is positive.</summary>
    public MassSpectrum? SpectrumOf(ReadOnlySpan<double> intensities)
    {
        if (Masses.Length == 0)
            return null;
        var byMass = new double[Masses[^1] + 1];
        for (var ion = 0; ion < Masses.Length; ion++)
            byMass[Masses[ion]] = intensities[ion];
        return MassSpectrum.OfBins(byMass);
    }
}
