namespace Retention.Science.Peaks.Baselines;

/// <summary>A place where a line must pass between two levels.</summary>
internal sealed record Gate(double X, double Low, double High);

/// <summary>
/// The shortest line through a row of gates, by string pulling. It moves no further than the gates do.
/// </summary>
internal static class TautString
{
    /// <summary>The line's corners. It starts and ends at the top of the first and the last gate.</summary>
    /// <param name="gates">Two or more, with rising places.</param>
    public static Polyline Through(List<Gate> gates)
    {
        List<double> places = [gates[0].X];
        List<double> levels = [gates[0].High];
        for (var corner = 0; corner < gates.Count - 1; )
        {
            (corner, var level) = NextCorner(gates, corner, levels[^1]);
            places.Add(gates[corner].X);
            levels.Add(level);
        }
        return new Polyline([.. places], [.. levels]);
    }

    /// <summary>
    /// Narrows the fan of straight lines from a corner, gate by gate, until one gate lies wholly outside it.
    /// </summary>
    private static (int Gate, double Level) NextCorner(List<Gate> gates, int corner, double level)
    {
        var floor = (Gate: corner, Slope: double.NegativeInfinity);
        var ceiling = (Gate: corner, Slope: double.PositiveInfinity);
        for (var i = corner + 1; i < gates.Count; i++)
        {
            var distance = gates[i].X - gates[corner].X;
            var high = (gates[i].High - level) / distance;
            var low = i == gates.Count - 1 ? high : (gates[i].Low - level) / distance;
            if (low > ceiling.Slope)
                return (ceiling.Gate, gates[ceiling.Gate].High);
            if (high < floor.Slope)
                return (floor.Gate, gates[floor.Gate].Low);
            if (high <= ceiling.Slope)
                ceiling = (i, high);
            if (low >= floor.Slope)
                floor = (i, low);
        }
        return (gates.Count - 1, gates[^1].High);
    }
}
