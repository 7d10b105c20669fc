using Retention.Science.Analysis;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Profiles;
using Retention.Science.Quantitation;
using Retention.Science.Specifications;
using Retention.Science.Suitability;

namespace Retention.Science.Sequences;

/// <summary>
/// Evaluates a day's injections together. It is pure, and an injection that fails never stops the others.
/// </summary>
public static class SequenceEvaluator
{
    /// <summary>Rises whenever the same runs' results could be combined differently.</summary>
    public const int Version = 2;

    /// <summary>Indexes and names each injection, then combines them.</summary>
    /// <param name="rows">The sequence table.</param>
    /// <param name="measured">Each row's peaks, measured with <see cref="SequenceRow.MethodFor"/>.</param>
    /// <param name="method">The sequence's method.</param>
    /// <param name="ladder">A ladder for injections that the sequence's own do not serve.</param>
    /// <param name="libraries">The libraries.</param>
    /// <exception cref="InputException">The method or a row is impossible.</exception>
    public static SequenceResult Evaluate(
        IReadOnlyList<SequenceRow> rows,
        IReadOnlyList<Attempt<Measurement>> measured,
        Method method,
        Ladder? ladder,
        IReadOnlyList<Library> libraries
    )
    {
        Validate(rows, method);
        Attempt<T> Try<T>(int i, Func<Measurement, Method, T> stage)
            where T : class
        {
            try
            {
                return measured[i].Value is { } run
                    ? new(stage(run, rows[i].MethodFor(method)))
                    : new(null, measured[i].Error);
            }
            catch (InputException refusal)
            {
                return new(null, refusal.In(rows[i].File).Message);
            }
        }

        var ladders = rows.Select((row, i) => row.Role == InjectionRole.Ladder ? Try(i, Ladder.Assign).Value : null)
            .ToList();
        List<int> assigned = [.. Enumerable.Range(0, rows.Count).Where(i => ladders[i] is not null)];
        Ladder? Serving(int i) =>
            rows[i].Role == InjectionRole.Ladder
                ? null
                : LaddersAmong(assigned, rows, i, method).Select(j => ladders[j]).FirstOrDefault()
                    ?? (rows[i].Conditions.Over(method.Conditions) == method.Conditions ? ladder : null);
        return Combine(
            rows,
            [
                .. rows.Select(
                    (row, i) =>
                        Try(i, (run, own) =>
                            row.Role == InjectionRole.Ladder && !RunEvaluator.ContainsLadder(run, own)
                                ? throw LadderAssignment.Unnumbered()
                                : RunEvaluator.Evaluate(run, own, Serving(i), libraries)
                        )
                ),
            ],
            method
        );
    }

    /// <summary>
    /// The positions of the ladders that could serve a row, best first: the latest before it, then the first after it.
    /// </summary>
    public static IEnumerable<int> LadderRows(IReadOnlyList<SequenceRow> rows, int row, Method method) =>
        LaddersAmong(Enumerable.Range(0, rows.Count), rows, row, method);

    private static IEnumerable<int> LaddersAmong(
        IEnumerable<int> positions,
        IReadOnlyList<SequenceRow> rows,
        int row,
        Method method
    ) =>
        positions
            .Where(i =>
                rows[i].IsUsed(InjectionRole.Ladder)
                && rows[i].Conditions.Over(method.Conditions) == rows[row].Conditions.Over(method.Conditions)
            )
            .OrderBy(i => i > row)
            .ThenBy(i => Math.Abs(i - row));

    /// <summary>
    /// Calibrates on the standards, quantifies the rest and judges the system, for each set of conditions apart.
    /// </summary>
    /// <param name="rows">The sequence table.</param>
    /// <param name="results">Each row's result, evaluated with <see cref="SequenceRow.MethodFor"/>.</param>
    /// <param name="method">The sequence's method.</param>
    /// <exception cref="InputException">The method or a row is impossible.</exception>
    public static SequenceResult Combine(
        IReadOnlyList<SequenceRow> rows,
        IReadOnlyList<Attempt<RunResult>> results,
        Method method
    )
    {
        Validate(rows, method);
        var injections = new List<InjectionResult>();
        var lines = new List<CalibrationLine>();
        var verdicts = new List<SuitabilityVerdict>();
        var warnings = new List<string>();
        var runs = results.Select(result => UnknownInternalStandard.WithoutWarning(result.Value, method)).ToList();
        var all = rows.Select((row, i) => new InjectionResult(i + 1, row, runs[i], results[i].Error));
        var replicates = new List<ReplicateMean>();
        var samples = new List<SampleVerdict>();
        if (UnknownInternalStandard.Warning(method, runs.SelectMany(run => run?.Peaks ?? [])) is { } unknown)
            warnings.Add(unknown);
        warnings.AddRange(all.Select(one => one.DescribeExclusion()).OfType<string>());
        foreach (var alike in all.GroupBy(injection => injection.Row.Conditions.Over(method.Conditions)))
        {
            var earlierLines = lines.Count;
            var quantified = SequenceQuantitation.Apply(
                SequenceRepeatability.Apply([.. alike]),
                method,
                lines,
                warnings
            );
            quantified = SignalMatch.Apply(quantified, warnings);
            warnings.AddRange(PreparationWarnings.Of(quantified, method.Quantitation));
            var judged = SequenceSuitability.Apply(quantified, method, verdicts, warnings);
            judged = QualityVerdicts.Apply(judged, method, lines.Skip(earlierLines), verdicts, warnings);
            judged = judged.ConvertAll(one => WithProfile(one, method));
            injections.AddRange(judged);
            samples.AddRange(SpecificationJudge.Judge(judged, method, lines.Skip(earlierLines)));
            replicates.AddRange(ReplicateMean.Of(judged, method.Quantitation));
        }
        warnings.AddRange(QualityVerdicts.Unchecked(method.Suitability, verdicts));
        warnings.AddRange(AbsentCompounds.UnknownToProfile(injections, method));
        return new SequenceResult
        {
            Injections = [.. injections.OrderBy(injection => injection.Injection)],
            Lines = lines,
            Suitability = verdicts,
            Replicates = replicates.Count > 0 ? replicates : null,
            Samples = method.Specification is null ? null : [.. samples.OrderBy(sample => sample.Injections[0])],
            Warnings = warnings,
        };
    }

    // A run that was submitted on its own may bring the profile of another method.
    private static InjectionResult WithProfile(InjectionResult injection, Method method)
    {
        if (injection.Result is not { } run)
            return injection;
        var profile = injection.Row.IsUnknown ? ProfileCalculator.Of(run, method) : null;
        return injection with { Result = run with { Profile = profile } };
    }

    /// <summary>Refuses a method or a row that is impossible.</summary>
    /// <exception cref="InputException">The place names the injection.</exception>
    public static void Validate(IReadOnlyList<SequenceRow> rows, Method method)
    {
        method.Validate();
        // An amount of internal standard that is not stated counts as 1, which is right only while none is stated.
        var mustState =
            method.Quantitation is { InternalStandard: not null, InternalStandardAmount: null }
            && rows.Any(row => row.InternalStandardAmount is not null);
        for (var i = 0; i < rows.Count; i++)
        {
            try
            {
                rows[i].Validate(method);
                Require.That(
                    !mustState
                        || rows[i]
                            is { InternalStandardAmount: not null }
                                or { Role: InjectionRole.Ladder or InjectionRole.Blank },
                    "internal standard amount",
                    "other rows state it, so state it here too, or give the usual amount in the method"
                );
            }
            catch (InputException refusal)
            {
                throw new InputException(refusal.Cause, place: $"injection {i + 1}, {refusal.Place}");
            }
        }
        SamplePreparation.ValidateInjectionVolumes(rows, method.Quantitation);
    }
}
