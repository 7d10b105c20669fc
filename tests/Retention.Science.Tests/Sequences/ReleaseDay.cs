using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Profiles;
using Retention.Science.Sequences;
using Retention.Science.Tests.Indices;

namespace Retention.Science.Tests.Sequences;

/// <summary>Injections of a drug at 10 min with its impurities, written as rows and peaks.</summary>
internal static class ReleaseDay
{
    public static SequenceRow Lot { get; } = new() { File = "lot.csv", Sample = "lot" };

    /// <summary>Impurity A comes at 5 min with half the drug's response, and the solvent at 1 min.</summary>
    public static Method Impurities { get; } =
        new()
        {
            Technique = Technique.LcIsocratic,
            Profile = new()
            {
                Basis = ProfileBasis.MainPeak,
                MainPeak = "drug",
                ReportingThresholdPercent = 0.05,
                Decimals = 2,
                Compounds =
                [
                    new()
                    {
                        Name = "A",
                        RelativeRetention = 0.5,
                        RelativeResponse = 0.5,
                    },
                    new()
                    {
                        Name = "solvent",
                        RelativeRetention = 0.1,
                        Disregard = true,
                    },
                ],
            },
        };

    public static Peak At(double timeMin, double area, string? name = null) =>
        new()
        {
            TimeMin = timeMin,
            Area = area,
            Name = name,
        };

    public static Peak Drug(double area) => At(10, area, "drug");

    /// <param name="day">Null peaks stand for a file that was refused.</param>
    public static SequenceResult Evaluate(Method method, params (SequenceRow Row, Peak[]? Peaks)[] day) =>
        SequenceEvaluator.Evaluate(
            [.. day.Select(one => one.Row)],
            [
                .. day.Select(one =>
                    one.Peaks is null ? new(null, "Refused.") : new Attempt<Measurement>(Runs.Of(one.Peaks))
                ),
            ],
            method,
            null,
            []
        );
}
