using Retention.Science.Signals;

namespace Retention.Science.Spectra.Deconvolution;

/// <summary>Fits a trace by least squares to some shapes, none negative, and a sloping baseline.</summary>
internal sealed class ComponentFit
{
    // The fit spans so many of the component's widths to each side, where its shape reaches that far.
    private const double FitReach = 2.5;

    private const int MaxNeighbours = 4;

    // A neighbour that stays under this share of its height throughout the fit is left to the baseline.
    private const double MinOverlap = 0.005;

    // An ion is the component's if its amplitude exceeds so many of its standard errors.
    private const double MinStandardErrors = 2;

    // An ion follows its compound's shape only to about this share, so that much of a neighbour's ion can pass for the
    // component's.
    private const double ShapeError = 0.02;

    // Peak-to-peak noise is about six standard deviations, and signal to noise is twice the height over it.
    private const double DeviationsPerSignalToNoise = 3;

    private const int BaselineTerms = 2;

    private readonly int first;
    private readonly double[][] columns;
    private readonly double[,] products;

    private ComponentFit(ModelShape about, IEnumerable<ModelShape> shapes)
    {
        (first, var last) = SpanOf(about);
        int[] scans = [.. Enumerable.Range(first, last - first + 1)];
        columns =
        [
            Array.ConvertAll(scans, _ => 1.0),
            Array.ConvertAll(scans, scan => (scan - about.Apex) / scans.Length),
            .. shapes.Select(shape => Array.ConvertAll(scans, scan => shape[scan])),
        ];
        products = new double[columns.Length, columns.Length];
        for (var i = 0; i < columns.Length; i++)
        {
            for (var j = 0; j < columns.Length; j++)
                products[i, j] = Dot(columns[i], columns[j]);
        }
    }

    /// <summary>The component that has a shape; null if no ion clearly follows it.</summary>
    public static IonComponent? Extract(ModelShape shape, List<ModelShape> all, SmoothedIons ions)
    {
        var fit = new ComponentFit(shape, [shape, .. Neighbours(shape, all)]);
        var amplitudes = new double[ions.Traces.Length];
        var total = 0.0;
        for (var ion = 0; ion < amplitudes.Length; ion++)
        {
            var (amplitude, error, _) = fit.Solve(ions.Traces[ion].AsSpan(fit.first, fit.columns[0].Length));
            if (amplitude > MinStandardErrors * error)
                amplitudes[ion] = amplitude;
            total += amplitudes[ion];
        }
        var window = ions.Window;
        if (window.SpectrumOf(amplitudes) is not { } spectrum)
            return null;
        return new IonComponent(
            window.TimeAt(shape.Apex),
            window.TimeAt(shape.Apex + shape.Width / 2) - window.TimeAt(shape.Apex - shape.Width / 2),
            spectrum,
            window.TimesMin[shape.First..(shape.Last + 1)],
            Array.ConvertAll(shape.Values, value => value * total),
            (window.Total[shape.First], window.Total[shape.Last]),
            shape.Significance / DeviationsPerSignalToNoise
        );
    }

    /// <summary>
    /// The root mean square, as a share of its height, of what its neighbours' shapes leave of a shape.
    /// </summary>
    public static double ResidualOnNeighbours(ModelShape shape, List<ModelShape> all)
    {
        var fit = new ComponentFit(shape, Neighbours(shape, all));
        return fit.Solve(shape.Values.AsSpan(fit.first - shape.First, fit.columns[0].Length)).Residual;
    }

    private static (int First, int Last) SpanOf(ModelShape shape) =>
        (
            Math.Max(shape.First, (int)Math.Floor(shape.Apex - FitReach * shape.Width)),
            Math.Min(shape.Last, (int)Math.Ceiling(shape.Apex + FitReach * shape.Width))
        );

    private static IEnumerable<ModelShape> Neighbours(ModelShape shape, List<ModelShape> all)
    {
        var (first, last) = SpanOf(shape);
        // The fit needs more scans than it has terms.
        var room = Math.Min(MaxNeighbours, last - first - BaselineTerms - 1);
        return all.Where(other => !ReferenceEquals(other, shape))
            .Where(other => other[Math.Clamp((int)Math.Round(other.Apex), first, last)] > MinOverlap)
            .OrderBy(other => Math.Abs(other.Apex - shape.Apex))
            .Take(room);
    }

    private static double Dot(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        var sum = 0.0;
        for (var i = 0; i < one.Length; i++)
            sum += one[i] * other[i];
        return sum;
    }

    /// <summary>
    /// The first shape's amplitude, with its standard error, and the root mean square of the residuals.
    /// </summary>
    private (double Amplitude, double Error, double Residual) Solve(ReadOnlySpan<double> trace)
    {
        var squares = Dot(trace, trace);
        if (squares == 0)
            return (0, 0, 0);
        Span<double> sums = stackalloc double[columns.Length];
        for (var i = 0; i < columns.Length; i++)
            sums[i] = Dot(columns[i], trace);
        List<int> used = [.. Enumerable.Range(0, columns.Length)];
        Span<double> factor = stackalloc double[columns.Length * columns.Length];
        Span<double> buffer = stackalloc double[columns.Length];
        while (true)
        {
            var solution = buffer[..used.Count];
            if (!Factor(used, factor))
            {
                if (used.Count <= BaselineTerms)
                    return (0, 0, Math.Sqrt(squares / trace.Length));
                used.RemoveAt(used.Count - 1);
                continue;
            }
            for (var i = 0; i < used.Count; i++)
                solution[i] = sums[used[i]];
            Cholesky.Solve(factor, solution);
            if (MostNegativeShape(solution) is { } negative)
            {
                used.RemoveAt(negative);
                continue;
            }

            for (var i = 0; i < used.Count; i++)
                squares -= solution[i] * sums[used[i]];
            var residual = Math.Sqrt(Math.Max(0, squares) / Math.Max(1, trace.Length - used.Count));
            if (!used.Contains(BaselineTerms))
                return (0, 0, residual);
            var amplitude = solution[BaselineTerms];
            var neighbours = 0.0;
            for (var i = BaselineTerms + 1; i < used.Count; i++)
                neighbours += solution[i] * columns[used[i]].Max();
            // The same factor gives the first shape's diagonal element of the inverse.
            solution.Clear();
            solution[BaselineTerms] = 1;
            Cholesky.Solve(factor, solution);
            var error = double.Hypot(residual * Math.Sqrt(solution[BaselineTerms]), ShapeError * neighbours);
            return (amplitude, error, residual);
        }
    }

    private bool Factor(List<int> used, Span<double> factor)
    {
        for (var i = 0; i < used.Count; i++)
        {
            for (var j = 0; j < used.Count; j++)
                factor[i * used.Count + j] = products[used[i], used[j]];
        }
        return Cholesky.Factor(factor, used.Count);
    }

    private static int? MostNegativeShape(ReadOnlySpan<double> solution)
    {
        int? worst = null;
        for (var i = BaselineTerms; i < solution.Length; i++)
        {
            if (solution[i] < (worst is { } known ? solution[known] : 0))
                worst = i;
        }
        return worst;
    }
}
