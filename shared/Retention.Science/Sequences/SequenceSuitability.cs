using Retention.Science.Methods;
using Retention.Science.Suitability;

namespace Retention.Science.Sequences;

/// <summary>
/// Judges the system in the injections of one set of conditions, and marks those that depend on each verdict.
/// </summary>
internal static class SequenceSuitability
{
    public static List<InjectionResult> Apply(
        List<InjectionResult> injections,
        Method method,
        List<SuitabilityVerdict> verdicts,
        List<string> warnings
    )
    {
        var groups = InjectionGroups.Of(injections, InjectionRole.Suitability);
        var areReplicates = groups.Count > 0;
        if (!areReplicates && injections.Exists(one => one.Row.Role == InjectionRole.Suitability))
            warnings.Add("Every suitability injection is excluded, so repeatability was not checked.");
        if (!areReplicates && method.Suitability.Peaks.Count == 0)
            return injections;
        // Limits are never passed over: with no injections made for them they fall on the standards, or else on each
        // sample.
        if (!areReplicates)
            groups = InjectionGroups.Of(injections, InjectionRole.Standard);
        if (groups.Count == 0)
            groups =
            [
                .. injections
                    .Where(injection => injection.Row is { IsUnknown: true, IsExcluded: false })
                    .Select(injection => new List<InjectionResult> { injection }),
            ];

        var judged = new Dictionary<List<InjectionResult>, SuitabilityVerdict>();
        List<InjectionResult> opening = [];
        foreach (var group in groups)
        {
            // A check between samples is usually one injection, which has to agree with the last full set of
            // replicates.
            var isFull = !areReplicates || group.Count >= method.Suitability.LeastInjections;
            var trials = (isFull ? group : [.. opening, .. group]).ConvertAll(one => new Trial(
                one.Injection,
                one.Result?.Peaks ?? [],
                one.Row.MethodFor(method).Quantitation
            ));
            verdicts.Add(judged[group] = SuitabilityJudge.Judge(trials, method, areReplicates));
            opening = isFull ? group : opening;
        }

        return injections.ConvertAll(injection =>
        {
            var around = InjectionGroups.Around(groups, injection.Injection).ConvertAll(group => judged[group]);
            if (
                injection.Result is null
                || around.Count == 0
                || injection.Row.IsExcluded
                || injection.Row.Role is InjectionRole.Ladder or InjectionRole.Blank
            )
                return injection;
            // The system may have failed at any time since the check before, so the check after counts as well.
            var verdict = new SuitabilityVerdict
            {
                Injections = [.. around.SelectMany(one => one.Injections).Distinct()],
                Checks = [.. around.SelectMany(one => one.Checks).Distinct()],
            };
            return injection with { Result = SuitabilityJudge.Mark(injection.Result, verdict) };
        });
    }
}
