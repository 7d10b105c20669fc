using System.Globalization;
using System.Text;

namespace Retention.Science.Tests;

public sealed class ShortestDecimalTests
{
    [Fact]
    public void Numbers_are_spelt_as_the_framework_spells_them()
    {
        var random = new Random(1);
        var written = 0;
        var text = new byte[ShortestDecimal.MaxBytes];
        foreach (var number in Enumerable.Range(0, 40_000).SelectMany(_ => Numbers(random)))
        {
            var length = ShortestDecimal.Write(number, text);
            if (length == 0)
                continue;
            written++;
            Assert.Equal(number.ToString(CultureInfo.InvariantCulture), Encoding.ASCII.GetString(text, 0, length));
        }
        Assert.InRange(written, 200_000, int.MaxValue);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(9.9e-5)]
    [InlineData(1e15)]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    public void Numbers_with_an_exponent_or_no_digits_are_left_to_the_framework(double number) =>
        Assert.Equal(0, ShortestDecimal.Write(number, new byte[ShortestDecimal.MaxBytes]));

    private static double[] Numbers(Random random)
    {
        var any = Math.Pow(10, 22 * random.NextDouble() - 6);
        var power = Math.Pow(10, random.Next(-5, 17));
        var rounded = Math.Round(any, random.Next(0, 12));
        var fewBits = Math.ScaleB(random.NextInt64(1L << random.Next(1, 53)), -random.Next(0, 40));
        return [any, -any, rounded, Math.BitIncrement(rounded), power, Math.BitDecrement(power), fewBits];
    }
}
