using CsCheck;
using Retention.Science.Analysis;
using Retention.Science.Batches;
using Retention.Science.Quantitation;
using Retention.Science.Suitability;

namespace Retention.Science.Tests.Batches;

public sealed class ResultComparisonTests
{
    [Fact]
    public void Every_kind_of_change_is_found_and_the_largest_comes_first()
    {
        var before = new RunResult
        {
            Peaks = [At(1) with { Area = 100, Index = 800 }, At(2), At(3) with { Name = "pinene" }],
            Amounts = [new AnalyteAmount { Name = "limonene", Amount = 4 }],
            Suitability = Tailing(1.4),
        };
        var after = new RunResult
        {
            Peaks = [At(1.01) with { Area = 90, Index = 802.5 }, At(3) with { Name = "camphene" }, At(4)],
            Amounts = [new AnalyteAmount { Name = "Limonene", Amount = 5 }],
            Suitability = Tailing(2.1),
        };

        Assert.Equal(
            [
                (DifferenceKind.Verdict, 1000, null),
                (DifferenceKind.PeakLost, 100, 2),
                (DifferenceKind.PeakGained, 100, 4),
                (DifferenceKind.Name, 100, 3),
                (DifferenceKind.Amount, 20, null),
                (DifferenceKind.Area, 10, 1.01),
                (DifferenceKind.Index, 2.5, (double?)1.01),
            ],
            ResultComparison.Between(before, after).Select(one => (one.Kind, one.Size, one.TimeMin))
        );
    }

    [Fact]
    public void A_shoulder_that_is_split_off_is_the_gained_peak_and_its_parent_only_changes_area()
    {
        var found = ResultComparison.Between(
            new() { Peaks = [At(5) with { Area = 100 }] },
            new() { Peaks = [At(4.95) with { Area = 20 }, At(5.002) with { Area = 80 }] }
        );

        Assert.Equal(
            [(DifferenceKind.PeakGained, 4.95), (DifferenceKind.Area, 5.002)],
            found.Select(one => (one.Kind, one.TimeMin!.Value))
        );
    }

    [Fact]
    public void Exactly_the_peaks_that_are_taken_away_or_added_are_reported_however_crowded_the_run() =>
        Gen.Select(Gen.Double[0.01, 0.5], Gen.Bool, Gen.Bool)
            .Array[0, 12]
            .Sample(
                rows =>
                {
                    var time = 0.0;
                    var peaks = rows.Select(row =>
                            (
                                Peak: At(time += row.Item1) with
                                {
                                    StartMin = time - 0.004,
                                    EndMin = time + 0.004,
                                },
                                Old: row.Item2,
                                Now: row.Item3
                            )
                        )
                        .ToList();
                    var found = ResultComparison.Between(
                        new() { Peaks = [.. peaks.Where(p => p.Old).Select(p => p.Peak)] },
                        new() { Peaks = [.. peaks.Where(p => p.Now).Select(p => p.Peak)] }
                    );

                    Assert.Equal(
                        peaks
                            .Where(p => p.Old != p.Now)
                            .Select(p => (p.Old ? DifferenceKind.PeakLost : DifferenceKind.PeakGained, p.Peak.TimeMin)),
                        found.OrderBy(one => one.TimeMin).Select(one => (one.Kind, one.TimeMin!.Value))
                    );
                },
                seed: "0N0XIzNsQ0O2",
                iter: 500,
                threads: 1
            );

    private static EvaluatedPeak At(double timeMin) =>
        new()
        {
            TimeMin = timeMin,
            StartMin = timeMin - 0.1,
            EndMin = timeMin + 0.1,
            Area = 10,
        };

    private static SuitabilityVerdict Tailing(double value) =>
        new()
        {
            Checks =
            [
                new()
                {
                    Measure = "tailing",
                    Value = value,
                    Most = 2,
                },
            ],
        };
}
