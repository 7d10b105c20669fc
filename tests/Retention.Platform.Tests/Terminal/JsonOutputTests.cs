using System.Text;
using System.Text.Json;
using Retention.Cli.Local.Analyze;
using Retention.Contracts.Streams;
using Retention.Science;

namespace Retention.Platform.Tests.Terminal;

public sealed class JsonOutputTests
{
    [Fact]
    public void Texts_of_any_letters_and_length_are_spelt_as_the_serializer_spells_them()
    {
        string?[] texts =
        [
            null,
            "",
            "\U0001F600",
            .. Enumerable.Range(0, 300).Select(code => $"a{(char)code}"),
            .. Enumerable.Range(65_530, 10).Select(length => new string('x', length)),
            new string('<', 70_000),
        ];

        Assert.Equal(
            JsonSerializer.Serialize(texts, ResultJson.Options),
            Written(texts, typeof(IReadOnlyList<string>))
        );
    }

    [Fact]
    public void Numbers_of_any_size_are_too_and_what_is_no_number_is_refused()
    {
        var random = new Random(1);
        double[] numbers =
        [
            0,
            -0.0,
            double.MaxValue,
            double.Epsilon,
            .. Enumerable
                .Range(0, 20_000)
                .Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-30, 30))),
        ];

        Assert.Equal(
            JsonSerializer.Serialize(numbers, ResultJson.Options),
            Written(numbers, typeof(IReadOnlyList<double>))
        );
        Assert.Equal(JsonSerializer.SerializeToUtf8Bytes(numbers), StoredJson.Write(numbers));
        Assert.Throws<ArgumentException>(() => Written(double.NaN, typeof(double)));
    }

    private static string Written(object value, Type declared)
    {
        using var stream = new MemoryStream();
        var json = new JsonOutput(stream);
        QuickJson.Value(json, value, declared);
        json.Flush();
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
