using Retention.Science.Instruments;

namespace Retention.Science.Tests.Instruments;

public sealed class PrecisionTests
{
    [Fact]
    public void Five_instruments_give_the_mean_squares_that_NIST_certifies()
    {
        // The Statistical Reference Dataset SiRstv: the resistivity of silicon, five times on each of five instruments.
        var precision = Of(
            [196.3052, 196.1240, 196.1890, 196.2569, 196.3403],
            [196.3042, 196.3825, 196.1669, 196.3257, 196.0422],
            [196.1303, 196.2005, 196.2889, 196.0343, 196.1811],
            [196.2795, 196.1748, 196.1494, 196.1485, 195.9885],
            [196.2119, 196.1051, 196.1850, 196.0052, 196.2090]
        );
        var within = 1.08318280e-2;
        var between = 1.27865654e-2;

        Assert.Equal(Math.Sqrt(within), precision.RepeatabilitySd!.Value, 1e-9);
        Assert.Equal(Math.Sqrt((between - within) / 5), precision.BetweenInstrumentsSd!.Value, 1e-9);
        Assert.Equal(2.8 * Math.Sqrt(within + (between - within) / 5), precision.ReproducibilityLimit!.Value, 1e-8);
        Assert.Equal(196.24308 - 196.189156, precision.Cells[0].Bias, 1e-9);
        Assert.All(precision.Cells, cell => Assert.Equal(Consistency.Consistent, cell.Consistency));
    }

    [Fact]
    public void Cells_of_unequal_size_are_weighted()
    {
        // Within: (2 + 8) / 3. Between: 2 × 6² + 3 × 4² = 120. Effective size: 5 − 13/5.
        var precision = Of([1, 3], [10, 12, 14]);

        Assert.Equal(8, precision.Mean, 1e-12);
        Assert.Equal(Math.Sqrt((120 - 10 / 3.0) / 2.4), precision.BetweenInstrumentsSd!.Value, 1e-12);
    }

    [Theory]
    [InlineData(8, 3, 0.01, 2.06, 1.97)]
    [InlineData(8, 3, 0.05, 1.75, 1.67)]
    [InlineData(3, 2, 0.01, 1.15, 1.71)]
    public void Critical_values_are_those_of_Mandels_tables(int cells, int runs, double level, double h, double k)
    {
        Assert.Equal(h, Precision.CriticalH(cells, level), 0.01);
        Assert.Equal(k, Precision.CriticalK(runs - 1, cells * (runs - 1), level), 0.01);
    }

    [Fact]
    public void A_biased_instrument_and_a_noisy_one_are_marked() =>
        Assert.Equal(
            [4, 5],
            Of([9.9, 10, 10.1], [10, 10.1, 10.2], [9.8, 9.9, 10], [9.9, 10, 10.1], [14.9, 15, 15.1], [9, 10, 11])
                .Cells.Index()
                .Where(cell => cell.Item.Consistency == Consistency.Outlier)
                .Select(cell => cell.Index)
        );

    [Fact]
    public void What_the_data_cannot_show_is_null()
    {
        Assert.Null(Precision.Of([]));
        Assert.Equal((1, null), (Of([1, 2, 3]).RepeatabilitySd, Of([1, 2, 3]).ReproducibilitySd));
        Assert.Equal((null, null), (Of([1], [2], [3]).RepeatabilitySd, Of([1], [2], [3]).ReproducibilitySd));
        Assert.Equal(0, Of([1, 3], [1, 3]).BetweenInstrumentsSd);
        Assert.All(Of([5, 5], [5, 5], [5, 5]).Cells, cell => Assert.Equal((null, null), (cell.MandelH, cell.MandelK)));
    }

    private static Precision Of(params double[][] cells) =>
        Precision.Of(cells.SelectMany((cell, i) => cell.Select(value => ($"{i}", value))))!;
}
