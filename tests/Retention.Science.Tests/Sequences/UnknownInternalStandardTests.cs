using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Sequences;
using Retention.Science.Tests.Indices;

namespace Retention.Science.Tests.Sequences;

public class UnknownInternalStandardTests
{
    private const string Cause = "no compound of the method has that name";

    private static readonly Measurement Run = Runs.Of([
        new Peak
        {
            TimeMin = 2,
            Name = "octanol",
            Area = 50,
        },
        new Peak
        {
            TimeMin = 4,
            Name = "caffeine",
            Area = 100,
        },
    ]);

    [Theory]
    [InlineData("octanl", true)]
    [InlineData("Octanol", false)]
    [InlineData("Nonanol", false)]
    public void A_run_says_so_if_neither_the_method_nor_a_peak_has_the_name(string name, bool isUnknown)
    {
        var result = RunEvaluator.Evaluate(Run, MethodWith(name), null, []);

        Assert.Equal(isUnknown, result.Warnings.Any(warning => warning.Contains(Cause)));
    }

    [Theory]
    [InlineData("octanl", true)]
    [InlineData("octanol", false)]
    public void A_sequence_says_so_first_and_once_and_not_for_a_blank_that_lacks_the_peak(string name, bool isUnknown)
    {
        SequenceRow[] rows =
        [
            new() { File = "blank", Role = InjectionRole.Blank },
            new()
            {
                File = "standard",
                Role = InjectionRole.Standard,
                Amount = 10,
            },
            new() { File = "sample" },
        ];

        var result = SequenceEvaluator.Evaluate(
            rows,
            [new(Runs.Of([])), new(Run), new(Run)],
            MethodWith(name),
            null,
            []
        );

        var warnings = result.Warnings.Concat(result.Injections.SelectMany(one => one.Result!.Warnings));
        Assert.Equal(isUnknown ? 1 : 0, warnings.Count(warning => warning.Contains(Cause)));
        if (isUnknown)
            Assert.StartsWith("The internal standard is 'octanl'", result.Warnings[0]);
    }

    private static Method MethodWith(string internalStandard) =>
        new()
        {
            Identification = new() { Compounds = [new() { Name = "nonanol", TimeMin = 9 }] },
            Quantitation = new() { InternalStandard = internalStandard, Analytes = [new() { Name = "caffeine" }] },
        };
}
