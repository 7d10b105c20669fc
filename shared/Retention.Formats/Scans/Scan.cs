namespace Retention.Formats.Scans;

/// <summary>One mass spectrum of a run. Its arrays belong to the caller.</summary>
/// <param name="TimeMin">When the scan was taken.</param>
/// <param name="Masses">The m/z of its ions, rising. A scan may have none.</param>
/// <param name="Intensities">The abundance of each ion.</param>
internal readonly record struct Scan(double TimeMin, double[] Masses, double[] Intensities)
{
    /// <summary>A scan from ions in any order. The arrays are sorted in place.</summary>
    public static Scan Sorted(double timeMin, double[] masses, double[] intensities)
    {
        for (var i = 1; i < masses.Length; i++)
        {
            if (masses[i] < masses[i - 1])
            {
                Array.Sort(masses, intensities);
                break;
            }
        }
        return new Scan(timeMin, masses, intensities);
    }
}

/// <summary>
/// The spectra behind a total ion current. They are decoded one at a time, and only when they are read.
/// </summary>
internal sealed class ScanSeries(ScanKind kind, Func<IEnumerable<Scan>> read)
{
    public ScanKind Kind => kind;

    /// <summary>The scans in order of time. Each call starts again from the first.</summary>
    /// <exception cref="Science.InputException">
    /// A spectrum is damaged. The refusal names the place, but not the file.
    /// </exception>
    public IEnumerable<Scan> Read() => read();
}
