using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Quantitation;
using Retention.Science.Sequences;
using Retention.Science.Suitability;
using Retention.Science.Tests.Indices;

namespace Retention.Science.Tests.Sequences;

/// <summary>A day's injections of one drug, written as rows and areas.</summary>
internal static class AssayDay
{
    public static QuantitationSettings Drug { get; } = new() { Unit = "mg/l", Analytes = [new() { Name = "drug" }] };

    public static SequenceRow Sample { get; } = new() { File = "sample" };

    /// <summary>Standards on the line area = 10 × amount.</summary>
    public static Injected[] Standards { get; } =
    [new(Standard(10), 100), new(Standard(50), 500), new(Standard(100), 1000)];

    public static SequenceRow Standard(double amount) => Sample with { Role = InjectionRole.Standard, Amount = amount };

    public static SequenceRow Control(double amount) => Sample with { Role = InjectionRole.Control, Amount = amount };

    public static SequenceResult Evaluate(
        QuantitationSettings settings,
        SuitabilitySettings limits,
        params Injected[] day
    ) =>
        SequenceEvaluator.Evaluate(
            [.. day.Select(one => one.Row)],
            [.. day.Select(one => new Attempt<Measurement>(Runs.Of([.. one.Peaks()])))],
            new Method { Quantitation = settings, Suitability = limits },
            null,
            []
        );

    public static AnalyteAmount Amount(this SequenceResult result, Index injection) =>
        result.Injections[injection].Result!.Amounts[0];
}

internal sealed record Injected(SequenceRow Row, double? Area, double? InternalArea = null, string? InternalFlag = null)
{
    public IEnumerable<Peak> Peaks()
    {
        if (InternalArea is not null)
            yield return new()
            {
                TimeMin = 2,
                Name = "istd",
                Area = InternalArea,
                Flags = InternalFlag is null ? [] : [InternalFlag],
            };
        if (Area is not null)
            yield return new()
            {
                TimeMin = 4,
                Name = "drug",
                Area = Area,
            };
    }
}
