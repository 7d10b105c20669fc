using MathNet.Numerics.Distributions;
using Retention.Science.Spectra;

namespace Retention.Benchmarks.Identification;

/// <summary>Simulated spectra that resemble one another as real ones do, which is what makes a search hard.</summary>
/// <remarks>
/// They come in families of 100 with the same fragments, and all families draw on the same common light ions.
/// </remarks>
internal static class SimulatedSpectra
{
    private const int FamilySize = 100;

    private static readonly int[] CommonIons =
    [
        41,
        43,
        55,
        57,
        69,
        71,
        73,
        75,
        77,
        79,
        81,
        91,
        93,
        95,
        105,
        117,
        129,
        147,
    ];

    public static MassRange Range { get; } = new(35, 600);

    public static void WriteLibrary(string path, int entries)
    {
        var random = new Random(1);
        using var file = new StreamWriter(path);
        var family = Array.Empty<double>();
        for (var entry = 0; entry < entries; entry++)
        {
            if (entry % FamilySize == 0)
                family = Family(random);
            var member = Array.ConvertAll(family, intensity =>
                intensity > 0 ? intensity * LogNormal.Sample(random, 0, 0.6) : 0
            );
            for (var own = 0; own < 5; own++)
                AddFragment(member, random.Next(60, member.Length - 3), 0.3 * random.NextDouble());
            var ions = MassSpectrum.OfBins(member)!.Ions;
            file.Write($"Name: compound {entry}\nNum Peaks: {ions.Length}\n");
            foreach (var ion in ions)
                file.Write($"{ion.Mass} {ion.Intensity}\n");
            file.Write('\n');
        }
    }

    /// <summary>A library's spectrum as a run shows it: each ion off by about 20%, among 60 ions of noise.</summary>
    public static MassSpectrum Measure(MassSpectrum reference, Random random)
    {
        var byMass = new double[Range.Last + 1];
        foreach (var ion in reference.Ions)
            byMass[ion.Mass] = ion.Intensity * LogNormal.Sample(random, 0, 0.2);
        for (var noise = 0; noise < 60; noise++)
            byMass[random.Next(Range.First, Range.Last / 2)] += 50 * random.NextDouble();
        return MassSpectrum.OfBins(byMass)!;
    }

    private static double[] Family(Random random)
    {
        var byMass = new double[random.Next(160, Range.Last)];
        for (var i = 0; i < 8; i++)
            AddFragment(byMass, CommonIons[random.Next(CommonIons.Length)], Math.Pow(random.NextDouble(), 2));
        for (var i = 0; i < 20; i++)
            AddFragment(
                byMass,
                (int)double.Lerp(45, byMass.Length - 3, Math.Pow(random.NextDouble(), 2)),
                Math.Pow(random.NextDouble(), 4)
            );
        return byMass;
    }

    // A fragment comes with a loss of hydrogen and two isotopes.
    private static void AddFragment(double[] byMass, int mass, double intensity)
    {
        byMass[mass - 1] += 0.08 * intensity;
        byMass[mass] += intensity;
        byMass[mass + 1] += 0.15 * intensity;
        byMass[mass + 2] += 0.04 * intensity;
    }
}
