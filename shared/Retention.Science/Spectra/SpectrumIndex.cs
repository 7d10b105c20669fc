using System.Collections.Concurrent;
using System.Numerics;

namespace Retention.Science.Spectra;

/// <summary>A reference that matches a measured spectrum.</summary>
/// <param name="Position">The reference's position in the list that was searched.</param>
internal readonly record struct SpectrumHit(int Position, double Match);

/// <summary>Finds every reference that reaches a given match, while comparing only a few of them in full.</summary>
/// <remarks>
/// Each spectrum is folded into 256 bins by mass, and each bin keeps the length of its weights as a byte, rounded up.
/// By the Cauchy-Schwarz inequality, the product of two folded spectra is at least that of the spectra. So a reference
/// whose folded product is too small cannot match, and the hits are exactly those of a comparison with every reference.
/// </remarks>
internal sealed class SpectrumIndex
{
    private const int Bins = 256;

    // Folded spectra have these lengths before rounding adds up to 16, so that their product fits 16 bits.
    private const float ReferenceLength = 254;
    private const float MeasuredLength = 220;

    // Covers the rounding of single-precision weights.
    private const double RoundingAllowance = 0.999;

    // A server meets few scan ranges; this only bounds its memory if it should meet many.
    private const int MaxRangesKept = 16;

    // References are stored in tiles of four vectors to a bin, which stay in the processor's cache for all of a run's
    // peaks.
    private static readonly int Tile = 4 * Vector<ushort>.Count;

    private readonly MassSpectrum[] references;
    private readonly byte[][] tiles;
    private readonly float[] lengths;
    private readonly byte[] firstMasses;
    private readonly ConcurrentDictionary<MassRange, float[]> sharesByRange = new();

    public SpectrumIndex(MassSpectrum[] references)
    {
        this.references = references;
        lengths = new float[references.Length];
        firstMasses = new byte[references.Length];
        tiles = [.. Enumerable.Range(0, (references.Length + Tile - 1) / Tile).Select(_ => new byte[Bins * Tile])];
        var squares = new float[Bins];
        for (var i = 0; i < references.Length; i++)
        {
            var ions = references[i].Ions;
            var total = 0f;
            foreach (var ion in ions)
            {
                var weight = SpectrumMatcher.Weight(ion);
                squares[ion.Mass % Bins] += weight * weight;
                total += weight * weight;
            }
            lengths[i] = MathF.Sqrt(total);
            firstMasses[i] = (byte)SpectrumMatcher.FirstMass(references[i]);
            var tile = tiles[i / Tile].AsSpan(i % Tile);
            var scale = ReferenceLength / lengths[i];
            foreach (var ion in ions)
                tile[ion.Mass % Bins * Tile] = (byte)MathF.Ceiling(MathF.Sqrt(squares[ion.Mass % Bins]) * scale);
            Array.Clear(squares);
        }
    }

    /// <summary>For each measured spectrum, the references that reach the match, in their order.</summary>
    public List<SpectrumHit>[] Search(IReadOnlyList<MassSpectrum> measured, MassRange range, double minMatch)
    {
        // The reverse cosine is 1 at most, and the cosine must bring the rest.
        var minCosine = (minMatch - SpectrumMatcher.ReverseShare) / (1 - SpectrumMatcher.ReverseShare);
        var shares = SharesWithin(range);
        Query[] queries = [.. measured.Select(spectrum => new Query(new SpectrumMatcher(spectrum, range), minCosine))];
        var folded = new Vector<ushort>[Bins * 4];
        var products = new ushort[Tile];
        for (var tile = 0; tile < tiles.Length; tile++)
        {
            for (var i = 0; i < folded.Length; i += 2)
                Vector.Widen(new Vector<byte>(tiles[tile], i * Vector<ushort>.Count), out folded[i], out folded[i + 1]);
            var start = tile * Tile;
            var count = Math.Min(Tile, references.Length - start);
            foreach (var query in queries)
            {
                query.Multiply(folded, products);
                var needed = query.NeededProducts;
                for (var i = 0; i < count; i++)
                {
                    var position = start + i;
                    if (products[i] < needed[firstMasses[position]] * shares[position])
                        continue;
                    if (query.Matcher.Match(references[position]) is var match && match >= minMatch)
                        query.Hits.Add(new SpectrumHit(position, match));
                }
            }
        }
        return Array.ConvertAll(queries, query => query.Hits);
    }

    /// <summary>For each reference, the share of its length that lies within a range.</summary>
    private float[] SharesWithin(MassRange range)
    {
        if (sharesByRange.Count > MaxRangesKept)
            sharesByRange.Clear();
        return sharesByRange.GetOrAdd(range, _ =>
        {
            var shares = new float[references.Length];
            for (var i = 0; i < shares.Length; i++)
            {
                var squares = 0f;
                foreach (var ion in references[i].Ions)
                {
                    if (ion.Mass >= range.First && ion.Mass <= range.Last)
                        squares += SpectrumMatcher.Weight(ion) * SpectrumMatcher.Weight(ion);
                }
                shares[i] = MathF.Sqrt(squares) / lengths[i];
            }
            return shares;
        });
    }

    /// <summary>A measured spectrum, folded as the references are.</summary>
    private sealed class Query
    {
        private readonly (int Offset, ushort Length)[] bins;

        public Query(SpectrumMatcher matcher, double minCosine)
        {
            Matcher = matcher;
            var squares = new double[Bins];
            for (var mass = 0; mass < matcher.Weights.Length; mass++)
                squares[mass % Bins] += (double)matcher.Weights[mass] * matcher.Weights[mass];
            var scale = MeasuredLength / matcher.LengthFrom(0);
            bins =
            [
                .. Enumerable
                    .Range(0, Bins)
                    .Where(bin => squares[bin] > 0)
                    .Select(bin => (4 * bin, (ushort)Math.Ceiling(Math.Sqrt(squares[bin]) * scale))),
            ];
            NeededProducts =
            [
                .. Enumerable
                    .Range(0, SpectrumMatcher.MaxFirstMass + 1)
                    .Select(matcher.LengthFrom)
                    .Select(length =>
                        length > 0
                            ? (float)(RoundingAllowance * minCosine * ReferenceLength * length * scale)
                            : float.MaxValue
                    ),
            ];
        }

        public SpectrumMatcher Matcher { get; }

        /// <summary>
        /// For each first mass of a reference that lies wholly in the range, the least folded product of a hit.
        /// </summary>
        public float[] NeededProducts { get; }

        public List<SpectrumHit> Hits { get; } = [];

        /// <summary>The folded product with each reference of a tile.</summary>
        public void Multiply(Vector<ushort>[] tile, ushort[] products)
        {
            var first = Vector<ushort>.Zero;
            var second = Vector<ushort>.Zero;
            var third = Vector<ushort>.Zero;
            var fourth = Vector<ushort>.Zero;
            foreach (var (offset, length) in bins)
            {
                var bin = tile.AsSpan(offset, 4);
                var factor = new Vector<ushort>(length);
                first += bin[0] * factor;
                second += bin[1] * factor;
                third += bin[2] * factor;
                fourth += bin[3] * factor;
            }
            first.CopyTo(products);
            second.CopyTo(products, Vector<ushort>.Count);
            third.CopyTo(products, 2 * Vector<ushort>.Count);
            fourth.CopyTo(products, 3 * Vector<ushort>.Count);
        }
    }
}
