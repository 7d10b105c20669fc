using MathNet.Numerics;
using Retention.Science.Signals;

namespace Retention.Science.Indices;

/// <summary>Where a known compound comes in the ladder's run.</summary>
/// <param name="MinPerUnit">The minutes for each index unit there.</param>
/// <param name="Uncertainty">The standard uncertainty of its place, in index units.</param>
internal readonly record struct Landmark(double TimeMin, double MinPerUnit, double Uncertainty);

/// <summary>Known compounds that a sample may hold, and how well each drift would lay them on its peaks.</summary>
internal sealed class Landmarks
{
    // Beyond this share of its time a peak is no longer the same compound.
    private const double MaxDrift = 0.05;

    // The true drift is proposed by every compound that is there, so a sample of the proposals holds it.
    private const int MaxProposals = 120;

    // A peak within this many standard uncertainties may be the compound; chance is judged within so many index units.
    private const double Reach = 3;
    private const double ChanceWindow = 100;

    // The shares of the compounds that a sample is supposed to hold; the one that fits best counts.
    private static readonly double[] PresentShares = [0.15, 0.5, 0.9];

    private readonly Landmark[] marks;
    private readonly double[] peakTimes;
    private readonly double[] peaksPerUnit;

    /// <summary>
    /// Prepares the comparison with a sample's times, of which there is at least one, in rising order.
    /// </summary>
    public Landmarks(IEnumerable<Landmark> marks, double[] peakTimes)
    {
        this.marks = [.. marks];
        this.peakTimes = peakTimes;
        peaksPerUnit = Array.ConvertAll(this.marks, mark =>
        {
            var window = ChanceWindow * mark.MinPerUnit;
            var near =
                Sorted.FirstFrom(peakTimes, mark.TimeMin + window) - Sorted.FirstFrom(peakTimes, mark.TimeMin - window);
            return Math.Max(2, near) / (2 * ChanceWindow);
        });
    }

    /// <summary>
    /// The logarithm of how much likelier the peaks are with these compounds, so drifted, than by chance.
    /// </summary>
    public double Evidence(Drift drift)
    {
        Span<double> sums = stackalloc double[PresentShares.Length];
        // Logarithms are slow, so they are taken of products, before those can leave the range of a number.
        Span<double> products = stackalloc double[PresentShares.Length];
        products.Fill(1);
        for (var i = 0; i < marks.Length; i++)
        {
            var distance = Distance(marks[i], drift, out _);
            var ratio =
                distance > Reach
                    ? 0
                    : Math.Exp(-distance * distance / 2) / (Constants.Sqrt2Pi * marks[i].Uncertainty * peaksPerUnit[i]);
            for (var j = 0; j < sums.Length; j++)
            {
                products[j] *= 1 - PresentShares[j] + PresentShares[j] * ratio;
                if (products[j] is > 1e100 or < 1e-100)
                    (sums[j], products[j]) = (sums[j] + Math.Log(products[j]), 1);
            }
        }
        var best = 0.0;
        for (var j = 0; j < sums.Length; j++)
            best = Math.Max(best, sums[j] + Math.Log(products[j]));
        return best;
    }

    /// <summary>The pure stretch or pure shift with the most evidence.</summary>
    public Drift BestDrift()
    {
        List<(double Ladder, double Sample)> pairs = [];
        foreach (var mark in marks)
        {
            var end = Sorted.FirstFrom(peakTimes, mark.TimeMin * (1 + MaxDrift));
            for (var i = Sorted.FirstFrom(peakTimes, mark.TimeMin * (1 - MaxDrift)); i < end; i++)
                pairs.Add((mark.TimeMin, peakTimes[i]));
        }
        var stride = 1 + pairs.Count / MaxProposals;
        return pairs
            .Where((_, i) => i % stride == 0)
            .SelectMany(pair =>
                new Drift[] { new(pair.Sample / pair.Ladder, 0, false), new(1, pair.Sample - pair.Ladder, false) }
            )
            .Prepend(Drift.None)
            .MaxBy(Evidence)!;
    }

    /// <summary>The compounds that a drift lays on a peak, each with that peak's time.</summary>
    public List<(Landmark Mark, double SampleMin)> Matches(Drift drift)
    {
        List<(Landmark, double)> matches = [];
        foreach (var mark in marks)
        {
            if (Distance(mark, drift, out var nearest) <= Reach)
                matches.Add((mark, nearest));
        }
        return matches;
    }

    /// <summary>The straight line through two or more matches.</summary>
    public static Drift Through(List<(Landmark Mark, double SampleMin)> matches)
    {
        var (shift, stretch) = Fit.Line(
            [.. matches.Select(match => match.Mark.TimeMin)],
            [.. matches.Select(match => match.SampleMin)]
        );
        var squares = matches.Sum(match => Math.Pow(stretch * match.Mark.TimeMin + shift - match.SampleMin, 2));
        return new(stretch, shift, false) { ScatterMin = Math.Sqrt(squares / Math.Max(1, matches.Count - 2)) };
    }

    private double Distance(Landmark mark, Drift drift, out double nearestMin)
    {
        var expected = drift.ToSample(mark.TimeMin);
        nearestMin = peakTimes[Sorted.Nearest(peakTimes, expected)];
        return Math.Abs(nearestMin - expected) / (mark.MinPerUnit * mark.Uncertainty);
    }
}
