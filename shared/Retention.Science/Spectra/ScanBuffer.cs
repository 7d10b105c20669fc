namespace Retention.Science.Spectra;

/// <summary>Reads a run's scans once, in order, and holds only those of the stretch of time being worked on.</summary>
internal sealed class ScanBuffer(IEnumerable<MassScan> scans) : IDisposable
{
    private readonly IEnumerator<MassScan> source = scans.GetEnumerator();
    private readonly Queue<NominalScan> held = new();
    private double lastTimeMin = double.NegativeInfinity;
    private int lightest = int.MaxValue;
    private int heaviest;

    /// <summary>The scans between two times. No call may start earlier than the call before it.</summary>
    public ScanWindow Window(double fromMin, double toMin)
    {
        while (held.TryPeek(out var first) && first.TimeMin < fromMin)
            held.Dequeue();
        while (lastTimeMin <= toMin && MoveNext())
        {
            if (lastTimeMin >= fromMin)
                held.Enqueue(NominalScan.Of(source.Current));
        }
        return new ScanWindow([.. held.TakeWhile(scan => scan.TimeMin <= toMin)]);
    }

    /// <summary>
    /// Reads the remaining scans, and gives the masses that the whole run shows; null if it has no ions.
    /// </summary>
    public MassRange? Finish()
    {
        while (MoveNext()) { }
        return heaviest > 0 ? new MassRange(lightest, heaviest) : null;
    }

    public void Dispose() => source.Dispose();

    private bool MoveNext()
    {
        if (!source.MoveNext())
            return false;
        lastTimeMin = source.Current.TimeMin;
        foreach (var measured in source.Current.Masses.Span)
        {
            if (MassSpectrum.NominalMass(measured) is not (> 0 and var mass))
                continue;
            lightest = Math.Min(lightest, mass);
            heaviest = Math.Max(heaviest, mass);
        }
        return true;
    }
}

/// <summary>A copy of a scan, with its masses made nominal. A mass may stand more than once.</summary>
internal sealed record NominalScan(double TimeMin, ushort[] Masses, float[] Intensities)
{
    public static NominalScan Of(MassScan scan)
    {
        var masses = scan.Masses.Span;
        var intensities = scan.Intensities.Span;
        var copy = new NominalScan(scan.TimeMin, new ushort[masses.Length], new float[masses.Length]);
        for (var i = 0; i < masses.Length; i++)
        {
            copy.Masses[i] = (ushort)MassSpectrum.NominalMass(masses[i]);
            copy.Intensities[i] = (float)intensities[i];
        }
        return copy;
    }
}
