using System.Globalization;
using Retention.Formats.Tests.Samples;
using Retention.Science;

namespace Retention.Formats.Tests.Readers;

public class LineLayoutTests
{
    [Fact]
    public void Long_traces_of_any_fixed_decimals_give_the_numbers_that_are_printed()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 150; trial++)
        {
            var separator = ",;\t"[random.Next(3)];
            var lineEnd = random.GetItems<string>(["\n", "\r\n", "\n\n"], 1)[0];
            var timeFormat = $"F{random.Next(2, 15)}";
            var signalFormat = random.Next(8) == 0 ? "E4" : $"F{random.Next(0, 13)}";
            var size = Math.Pow(10, random.Next(-3, 11));
            var times = Enumerable.Range(-20, 600).Select(i => Printed(i / 30.0, timeFormat)).ToArray();
            var signal = times
                .Select((_, i) => Printed(size * (Math.Sin(i / 40.0) + random.NextDouble() / 20), signalFormat))
                .ToArray();
            var lines = times.Zip(signal, (time, value) => $"{time}{separator}{value}");

            var recording = Made.Read($"time{separator}signal{lineEnd}{string.Join(lineEnd, lines)}");

            var trace = Assert.Single(recording.Channels).Trace;
            Assert.Equal(times.Select(Parsed), trace.TimesMin.ToArray());
            Assert.Equal(signal.Select(Parsed), trace.Signal.ToArray());
        }
    }

    [Theory]
    [InlineData("1.100,12.345")]
    [InlineData("1.300,12.3x5")]
    public void A_wrong_line_among_lines_of_its_length_is_refused(string wrong)
    {
        var lines = Enumerable.Range(1000, 600).Select(i => $"{Printed(i / 1000.0, "F3")},12.345").ToArray();
        lines[300] = wrong;

        var refusal = Assert.Throws<InputException>(() => Made.Read($"time,signal\n{string.Join('\n', lines)}\n"));

        Assert.Contains("302", refusal.Message);
    }

    private static string Printed(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);

    private static double Parsed(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
