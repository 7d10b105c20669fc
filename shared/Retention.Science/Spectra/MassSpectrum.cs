using System.Globalization;
using System.Text;
using System.Text.Json.Serialization;

namespace Retention.Science.Spectra;

/// <summary>One ion of a spectrum.</summary>
/// <param name="Mass">Its nominal mass-to-charge ratio.</param>
/// <param name="Intensity">
/// Its intensity, where the base peak's is <see cref="MassSpectrum.BasePeakIntensity"/>.
/// </param>
public readonly record struct Ion(ushort Mass, ushort Intensity);

/// <summary>A mass spectrum at nominal masses, scaled to its base peak. It has at least one ion.</summary>
/// <remarks>As JSON it is one text of pairs, such as <c>"41:2130 93:9999"</c>, which reads back without loss.</remarks>
[JsonConverter(typeof(MassSpectrumJsonConverter))]
public sealed class MassSpectrum : IEquatable<MassSpectrum>
{
    /// <summary>The intensity of the strongest ion. Four digits keep a long alkane's faint molecular ion.</summary>
    public const int BasePeakIntensity = 9999;

    /// <summary>The heaviest ion that is kept. Nothing heavier passes through a gas chromatograph.</summary>
    public const int MaxMass = 4000;

    // Hydrogen-rich ions lie up to 0.7 above their nominal mass, and halogenated ones up to 0.3 below it.
    private const double MassRounding = 0.3;

    private readonly Ion[] ions;

    private MassSpectrum(Ion[] ions) => this.ions = ions;

    /// <summary>The ions, lightest first.</summary>
    public ReadOnlySpan<Ion> Ions => ions;

    /// <summary>The mass of the strongest ion.</summary>
    public int BasePeak => ions.MaxBy(ion => ion.Intensity).Mass;

    /// <summary>
    /// The nominal mass that a measured m/z belongs to; 0 if it is outside 1 to <see cref="MaxMass"/>.
    /// </summary>
    public static int NominalMass(double massToCharge) =>
        massToCharge is > 0 and <= MaxMass ? (int)(massToCharge + MassRounding) : 0;

    /// <summary>
    /// Bins ions, in any order and on any scale, to nominal masses. Null if none has a positive intensity.
    /// </summary>
    public static MassSpectrum? Of(ReadOnlySpan<double> masses, ReadOnlySpan<double> intensities)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(intensities.Length, masses.Length);
        var heaviest = 0;
        foreach (var mass in masses)
            heaviest = Math.Max(heaviest, NominalMass(mass));
        Span<double> byMass = stackalloc double[heaviest + 1];
        for (var i = 0; i < masses.Length; i++)
        {
            if (intensities[i] > 0)
                byMass[NominalMass(masses[i])] += intensities[i];
        }
        return OfBins(byMass);
    }

    /// <summary>Reads the text that <see cref="ToString"/> writes.</summary>
    /// <exception cref="FormatException">It is not a list of pairs with at least one ion.</exception>
    public static MassSpectrum Parse(string text)
    {
        var count = text.AsSpan().Count(':');
        var masses = new double[count];
        var intensities = new double[count];
        var i = 0;
        foreach (var range in text.AsSpan().Split(' '))
        {
            var pair = text.AsSpan(range);
            var colon = pair.IndexOf(':');
            if (
                colon < 0
                || !TryNumber(pair[..colon], out masses[i])
                || !TryNumber(pair[(colon + 1)..], out intensities[i])
            )
                throw new FormatException("A spectrum is pairs of whole numbers, as in \"41:2130 93:9999\".");
            i++;
        }
        return Of(masses, intensities) ?? throw new FormatException("A spectrum needs at least one ion.");
    }

    /// <summary>The intensity at a nominal mass; 0 where there is no ion.</summary>
    public int IntensityAt(int mass) => Array.Find(ions, ion => ion.Mass == mass).Intensity;

    /// <summary>The strongest ions, strongest first.</summary>
    public IReadOnlyList<Ion> Strongest(int count) => [.. ions.OrderByDescending(ion => ion.Intensity).Take(count)];

    /// <inheritdoc/>
    public bool Equals(MassSpectrum? other) => other is not null && Ions.SequenceEqual(other.Ions);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as MassSpectrum);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(ions.Length, ions[0], ions[^1]);

    /// <summary>The pairs of mass and intensity: <c>41:2130 93:9999</c>.</summary>
    public override string ToString()
    {
        var text = new StringBuilder();
        foreach (var ion in ions)
            text.Append(CultureInfo.InvariantCulture, $"{ion.Mass}:{ion.Intensity} ");
        return text.ToString(0, text.Length - 1);
    }

    /// <summary>The spectrum whose intensity at mass m is <c>byMass[m]</c>. Null if none is positive.</summary>
    internal static MassSpectrum? OfBins(ReadOnlySpan<double> byMass)
    {
        var strongest = 0.0;
        for (var mass = 1; mass < byMass.Length; mass++)
        {
            if (byMass[mass] > strongest)
                strongest = byMass[mass];
        }
        if (!double.IsNormal(strongest))
            return null;
        Span<Ion> ions = stackalloc Ion[byMass.Length];
        var count = 0;
        for (var mass = 1; mass < byMass.Length; mass++)
        {
            if (byMass[mass] > 0 && Math.Round(byMass[mass] / strongest * BasePeakIntensity) is > 0 and var intensity)
                ions[count++] = new Ion((ushort)mass, (ushort)intensity);
        }
        return new MassSpectrum(ions[..count].ToArray());
    }

    private static bool TryNumber(ReadOnlySpan<char> text, out double value)
    {
        var isNumber = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var whole);
        value = whole;
        return isNumber;
    }
}
