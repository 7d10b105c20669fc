using System.Globalization;
using Retention.Formats.Tests.Samples;

namespace Retention.Formats.Tests.Tables;

public class NumberTests
{
    [Theory]
    [InlineData('.')]
    [InlineData(',')]
    public void Numbers_of_any_length_are_rounded_as_the_runtime_rounds_them(char mark)
    {
        var random = new Random(16);
        string Digits() => random.GetString("0123456789", random.Next(1, 11));
        var texts = Enumerable.Range(0, 2000).Select(i => $"{(i % 2 == 0 ? "-" : "")}{Digits()}.{Digits()}").ToList();
        var table = "Run 1\nTime;Signal\n" + Made.Rows(texts.Count, i => $"{i};{texts[i].Replace('.', mark)}\n");

        Assert.Equal(
            texts.Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
            Made.Read(table).Channels[0].Trace.Signal.ToArray()
        );
    }
}
