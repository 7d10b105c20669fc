using MathNet.Numerics.Distributions;
using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Signals;
using Retention.Science.Simulation;
using Retention.Science.Spectra;

namespace Retention.Science.Tests.Spectra;

/// <summary>A simulated GC-MS run of known compounds, over rising column bleed and with counting noise.</summary>
internal sealed class SimulatedRun
{
    public const double SigmaMin = 0.017;
    public const double WidthMin = 2.3548 * SigmaMin;
    public const int BleedIon = 207;

    private const double ScansPerMinute = 240;
    private const int Masses = 260;

    public SimulatedRun(int seed, params (SimulatedPeak Peak, MassSpectrum Spectrum)[] compounds)
    {
        var random = new Random(seed);
        var count = (int)((compounds.Max(compound => compound.Peak.CentreMin) + 0.6) * ScansPerMinute);
        Scans = [.. Enumerable.Range(0, count).Select(scan => Scan(scan / ScansPerMinute, compounds, random))];
    }

    public static MassSpectrum Limonene { get; } =
        MassSpectrum.Parse("41:18 53:21 67:70 68:100 77:17 79:33 91:20 92:22 93:68 107:20 121:22 136:22");

    public static MassSpectrum Cineole { get; } =
        MassSpectrum.Parse("41:28 43:100 55:26 69:33 71:45 81:60 84:38 93:30 108:50 111:42 139:30 154:35");

    public List<MassScan> Scans { get; }

    public static (SimulatedPeak, MassSpectrum) Compound(
        double timeMin,
        double area,
        MassSpectrum spectrum,
        double tailMin = 0
    ) => (new SimulatedPeak(timeMin, SigmaMin, area, tailMin), spectrum);

    /// <summary>The peaks of the total ion current, with no spectra.</summary>
    public Measurement Integrate(Method? method = null) =>
        Measurement.Of(
            new Trace(
                Scans.Select(scan => scan.TimeMin).ToArray(),
                Scans.Select(scan => scan.Intensities.ToArray().Sum()).ToArray()
            ),
            method ?? new Method()
        );

    private static MassScan Scan(double timeMin, (SimulatedPeak Peak, MassSpectrum Spectrum)[] compounds, Random random)
    {
        var counts = new double[Masses];
        Array.Fill(counts, 10, 40, Masses - 40);
        counts[BleedIon] = 20_000 + 10_000 * timeMin;
        foreach (var (peak, spectrum) in compounds.Where(compound => Math.Abs(timeMin - compound.Peak.CentreMin) < 0.4))
        {
            var ions = spectrum.Ions.ToArray();
            var perUnit = peak.At(timeMin) / ions.Sum(ion => ion.Intensity);
            foreach (var ion in ions)
                counts[ion.Mass] += perUnit * ion.Intensity;
        }
        counts = Array.ConvertAll(counts, count => count + Normal.Sample(random, 0, Math.Sqrt(20 * count)));
        int[] recorded = [.. Enumerable.Range(0, Masses).Where(mass => counts[mass] >= 40)];
        return new MassScan(
            timeMin,
            Array.ConvertAll(recorded, mass => mass + 0.1),
            Array.ConvertAll(recorded, mass => counts[mass])
        );
    }
}
