namespace Retention.Science.Signals;

/// <summary>
/// Solves normal equations in place. The fits of peaks are tiny and number thousands a run, or are large and banded, so
/// a general matrix library would spend its time on allocation and on zeros.
/// </summary>
internal static class Cholesky
{
    /// <summary>
    /// Replaces the lower triangle of a symmetric matrix, stored by rows, with its factor. False if it is singular.
    /// </summary>
    public static bool Factor(Span<double> matrix, int size)
    {
        for (var i = 0; i < size; i++)
        {
            var row = matrix.Slice(i * size, i + 1);
            var first = 0;
            while (first < i && row[first] == 0)
                first++;
            for (var j = first; j <= i; j++)
            {
                var other = matrix.Slice(j * size, j + 1);
                var rest = row[j];
                for (var k = first; k < j; k++)
                    rest -= row[k] * other[k];
                if (j == i && !(rest > 1e-13 * row[i]))
                    return false;
                row[j] = j == i ? Math.Sqrt(rest) : rest / other[j];
            }
        }
        return true;
    }

    /// <summary>Replaces a right-hand side with the solution, given the factor.</summary>
    public static void Solve(ReadOnlySpan<double> factor, Span<double> vector)
    {
        var size = vector.Length;
        for (var i = 0; i < size; i++)
        {
            var rest = vector[i];
            for (var k = 0; k < i; k++)
                rest -= factor[i * size + k] * vector[k];
            vector[i] = rest / factor[i * size + i];
        }
        for (var i = size - 1; i >= 0; i--)
        {
            var solved = vector[i] /= factor[i * size + i];
            for (var k = 0; k < i; k++)
                vector[k] -= factor[i * size + k] * solved;
        }
    }
}
