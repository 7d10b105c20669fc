using Retention.Formats.Text;

namespace Retention.Formats.Libraries;

/// <summary>The intensities of one spectrum, which together show whether the mark in 9,999 parts thousands.</summary>
internal sealed class MspIntensities
{
    // What libraries scale their base peaks to, below a thousand and from there on.
    private static readonly double[] SmallBasePeaks = [1, 100, 999];
    private static readonly double[] LargeBasePeaks = [1000, 9990, 9999, 10_000];

    private readonly List<double> asDecimals = [];
    private readonly List<double> asThousands = [];
    private bool hasTwoReadings;
    private bool isDecimal;

    /// <summary>The intensities, in the order in which they were added.</summary>
    public List<double> Values => hasTwoReadings && !isDecimal && !HasDecimalBasePeak() ? asThousands : asDecimals;

    public void Clear()
    {
        asDecimals.Clear();
        asThousands.Clear();
        hasTwoReadings = false;
        isDecimal = false;
    }

    /// <param name="word">The intensity as written.</param>
    /// <param name="printed">Its value if a lone mark is the decimal mark.</param>
    public void Add(ReadOnlySpan<char> word, double printed)
    {
        asDecimals.Add(printed);
        if (isDecimal)
            return;
        if (!word.ContainsAny('.', ','))
        {
            // Whoever parts thousands does not write 1000.
            isDecimal = printed >= 1000;
            asThousands.Add(printed);
            return;
        }
        isDecimal = Numbers.DecimalMarkOf(word) is { } mark && word.Contains(mark);
        asThousands.Add(Numbers.Parse(word, word.Contains('.') ? ',' : '.') ?? printed);
        hasTwoReadings = true;
    }

    // Three decimals with their trailing zeros dropped, as in 100 and 12.345, look like thousands too.
    private bool HasDecimalBasePeak() =>
        SmallBasePeaks.Contains(asDecimals.Max()) && !LargeBasePeaks.Contains(asThousands.Max());
}
