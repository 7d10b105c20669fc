using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Methods;

namespace Retention.Science.Analysis;

/// <summary>From measured peaks to indexed and named ones. It is pure: the same inputs give the same result anywhere.</summary>
public static class RunEvaluator
{
    /// <summary>Rises whenever the same inputs could give another result.</summary>
    public const int Version = 1;

    /// <summary>The warning of a run that has peaks alone.</summary>
    public const string NoLadder = "There is no ladder, so the peaks have no indices.";

    /// <summary>Whether the run brings its own homologues: by carbon numbers in its table, or by the method's numbering.</summary>
    public static bool ContainsLadder(Measurement run, Method method) =>
        method.Technique != Technique.Cze && LadderAssignment.IsPossible(run, method.Indexing);

    /// <summary>Evaluates a run against the ladder given, or else against one that it contains, or else without indices.</summary>
    /// <exception cref="InputException">The method is impossible, or the ladder cannot serve this run.</exception>
    public static RunResult Evaluate(Measurement run, Method method, Ladder? ladder, IReadOnlyList<Library> libraries)
    {
        method.Validate();
        List<string> warnings = [.. run.Warnings];
        EvaluatedPeak[] peaks = [.. Timing.Complete(run.Peaks).Select(peak => new EvaluatedPeak(peak))];
        var calibration = RunIndexer.Apply(peaks, run, method, ladder, 0, warnings);
        if (calibration is null && method.Technique != Technique.Cze)
            warnings.Add(NoLadder);
        return new RunResult
        {
            Technique = method.Technique,
            Channel = run.Facts.Channel,
            Unit = run.Facts.Unit,
            Calibration = calibration,
            Peaks = peaks,
            Warnings = warnings,
        };
    }
}
