using Retention.Science.Fitting;

namespace Retention.Science.Tests.Studies;

public sealed class BrokenLineTests
{
    [Fact]
    public void No_join_on_a_fine_grid_fits_better()
    {
        var random = new Random(5);
        for (var trial = 0; trial < 40; trial++)
        {
            double[] x =
            [
                1,
                2,
                3,
                4,
                20,
                .. Enumerable.Range(0, random.Next(20)).Select(_ => (double)random.Next(1, 21)),
            ];
            var bend = 1 + 19 * random.NextDouble();
            double[] y = [.. x.Select(value => Math.Min(value, bend + 0.4 * (value - bend)) + random.NextDouble())];
            var lastJoin = x.Distinct().Order().ElementAt(^2);

            var onGrid = Enumerable
                .Range(0, 101)
                .Select(step => 2 + (lastJoin - 2) * step / 100)
                .Min(join =>
                    LinearFit
                        .Solve(
                            [.. x.Select(value => new[] { 1, Math.Min(0, value - join), Math.Max(0, value - join) })],
                            y
                        )!
                        .SumOfSquares
                );

            Assert.InRange(BrokenLine.Fit(x, y)!.SumOfSquares, 0, onGrid + 1e-9);
        }
    }
}
