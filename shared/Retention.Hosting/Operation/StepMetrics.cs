using System.Diagnostics.Metrics;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;

namespace Retention.Hosting.Operation;

/// <summary>What each step of a run measures about itself.</summary>
internal static class StepMetrics
{
    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300, 1800],
    };

    private static readonly Histogram<double> Wait = Histogram(
        "retention.step.wait",
        "How long a run stood before a step took it up."
    );
    private static readonly Histogram<double> Work = Histogram(
        "retention.step.duration",
        "How long a step took, by its outcome."
    );
    private static readonly Histogram<double> Whole = Histogram(
        "retention.run.duration",
        "From a file's receipt to its first result."
    );

    /// <param name="run">As the step found it.</param>
    /// <param name="outcome">Null when the step was interrupted, and will be repeated.</param>
    public static void Record(string step, Run run, DateTimeOffset started, DomainEvent? outcome)
    {
        var now = TimeProvider.System.GetUtcNow();
        var tag = KeyValuePair.Create<string, object?>("step", step);
        Work.Record(
            (now - started).TotalSeconds,
            tag,
            new(
                "outcome",
                outcome switch
                {
                    null => "interrupted",
                    RunFailed => "refused",
                    StepFaulted => "faulted",
                    _ => "done",
                }
            )
        );
        if (outcome is not null)
            Wait.Record(Math.Max(0, (started - run.UpdatedAt).TotalSeconds), tag);
        if (outcome is RunIndexed { Revision: 1 })
            Whole.Record(Math.Max(0, (now - run.CreatedAt).TotalSeconds));
    }

    private static Histogram<double> Histogram(string name, string description) =>
        Telemetry.Meter.CreateHistogram(name, "s", description, null, Seconds);
}
