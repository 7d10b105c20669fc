using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Retention.Formats.Methods;
using Retention.Science;
using Retention.Science.Methods;
using Retention.Science.Simulation;

namespace Retention.Formats.Tests.Methods;

public partial class MethodFileTests
{
    public static TheoryData<Technique> Techniques { get; } = new(Enum.GetValues<Technique>());

    [Theory]
    [MemberData(nameof(Techniques))]
    public void A_new_file_holds_the_defaults_and_each_of_its_examples_is_valid(Technique technique)
    {
        var text = MethodFile.Write(new Method { Technique = technique });

        Assert.Equal(Json(new Method { Technique = technique }), Json(MethodFile.Parse(text)));
        Assert.All(Example().Matches(text).Where(example => !example.Value.Contains("markers")), example =>
            Assert.NotEqual(Json(MethodFile.Parse(text)), Json(MethodFile.Parse(text.Remove(example.Index, 2))))
        );
    }

    [Theory]
    [InlineData("DB-5")]
    [InlineData("null")]
    [InlineData(" a: \"b\", #c\\ {µ}\n")]
    public void A_method_reads_back_as_it_was_written_in_any_encoding(string phase)
    {
        var method = SimulatedAssay.Method with { Conditions = new() { Phase = phase } };

        Assert.Equal(
            Json(method),
            Json(
                MethodFile.Read(
                    new("m", Encoding.Unicode.GetBytes(MethodFile.Write(method).ReplaceLineEndings("\r\n")))
                )
            )
        );
        Assert.Equal(Json(method), Json(MethodFile.Parse(Json(method))));
    }

    [Theory]
    [InlineData(
        "indexing:\n  fristCarbon: 8",
        "line 2, indexing: 'fristCarbon' is not a key here. Did you mean 'firstCarbon'?"
    )]
    [InlineData("\nfirstCarbon: 8", "line 2: 'firstCarbon' is not a key here. 'firstCarbon' belongs under 'indexing'.")]
    [InlineData("technique: mecc", "line 1, technique: 'mecc' is not a choice. Did you mean 'mekc'?")]
    [InlineData("indexing:\n  spiked: true\n  holdUpTimeMin: -1", "line 3, indexing.holdUpTimeMin: must be above 0")]
    [InlineData(
        "indexing:\n  holdUpTimeMin: 3,29",
        "line 2, indexing.holdUpTimeMin: must be a number with a decimal point"
    )]
    [InlineData(
        "quantitation:\n  analytes:\n    - {name: a}\n    - {name: A}",
        "line 4, quantitation.analytes[2]: A is listed twice"
    )]
    [InlineData("indexing:\n  anchor: {carbon: 8}", "line 2, indexing.anchor: it needs 'timeMin'")]
    [InlineData(
        "specification:\n  limits:\n    - {name: a, most: 1}",
        "line 3, specification.limits[1]: it needs 'measure'"
    )]
    [InlineData("profile:\n  basis: main-peak", "line 2, profile.basis: this basis needs a mainPeak")]
    [InlineData("technique: cze\ntechnique: mekc", "line 2")]
    [InlineData("# nothing", "retention method new")]
    public void A_mistake_is_named_with_its_line_and_a_suggestion(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => MethodFile.Parse(text)).Message);

    [Fact]
    public void A_profile_and_a_specification_read_back_as_they_were_written()
    {
        var method = MethodFile.Parse(
            File.ReadAllText(Path.Combine(Checkout.Root, "examples", "sequence", "release.yaml"))
        );

        Assert.Equal(2, method.Specification!.Limits.Count);
        Assert.Equal(Json(method), Json(MethodFile.Parse(MethodFile.Write(method))));
    }

    [Fact]
    public void A_damaged_method_is_valid_or_refused()
    {
        var random = new Random(1);
        var sound = File.ReadAllText(Path.Combine(Checkout.Root, "examples", "sequence", "method.yaml"));
        const string marks = "{}[]:,-\"'\\&*!|>?#\t\n 0e";
        for (var i = 0; i < 1500; i++)
        {
            var at = random.Next(sound.Length - 8);
            var text = sound
                .Remove(at, random.Next(8))
                .Insert(at, new string(random.GetItems<char>(marks, random.Next(3))));
            var fault = Record.Exception(() => MethodFile.Parse(text));
            Assert.True(fault is null or InputException, $"{text}\n{fault}");
        }
    }

    private static string Json(Method method) => JsonSerializer.Serialize(method, ResultJson.Options);

    [GeneratedRegex(@"(?<=^ +)# \w+: .+$", RegexOptions.Multiline)]
    private static partial Regex Example();
}
