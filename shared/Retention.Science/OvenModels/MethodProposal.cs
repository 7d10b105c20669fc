using Retention.Science.Methods;

namespace Retention.Science.OvenModels;

/// <summary>A method under a new oven programme.</summary>
/// <param name="Method">The method.</param>
/// <param name="Warnings">What in it was made for the old programme, and could not be moved.</param>
public sealed record MethodProposal(Method Method, IReadOnlyList<string> Warnings)
{
    /// <summary>
    /// A method with a prediction's programme. The times by which it finds compounds and homologues become the
    /// predicted ones, since the old ones would point at other peaks.
    /// </summary>
    public static MethodProposal Of(Method method, OvenPrediction prediction)
    {
        var oven = prediction.Oven;
        if (oven == method.Oven)
            return new MethodProposal(method, []);
        List<string> unmoved = [];
        double Moved(double timeMin, string what, Func<ProgrammedPeak, bool> isIt)
        {
            if (prediction.Peaks.FirstOrDefault(isIt) is { } peak)
                return Math.Round(peak.TimeMin, 3);
            unmoved.Add($"the time of {what}");
            return timeMin;
        }
        double OfCarbon(double timeMin, int carbon) => Moved(timeMin, $"C{carbon}", peak => peak.Carbon == carbon);
        double OfName(double timeMin, string name) =>
            Moved(timeMin, name, peak => peak.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

        var indexing = method.Indexing;
        var proposed = method with
        {
            Technique = oven.Ramps.Count > 0 ? Technique.GcProgrammed : Technique.GcIsothermal,
            Oven = oven,
            Conditions = method.Conditions with
            {
                Programme = method.Conditions.Programme is null ? null : oven.ToString(),
                TemperatureC = method.Conditions.TemperatureC is null ? null : oven.StartC,
                HeatingRateKPerMin =
                    method.Conditions.HeatingRateKPerMin is not null && oven.Ramps is [var only]
                        ? only.RateKPerMin
                        : null,
            },
            Indexing = indexing with
            {
                Anchor = indexing.Anchor is { } anchor
                    ? anchor with
                    {
                        TimeMin = OfCarbon(anchor.TimeMin, anchor.Carbon),
                    }
                    : null,
                Members =
                [
                    .. indexing.Members.Select(member =>
                        member.TimeMin is { } time ? member with { TimeMin = OfCarbon(time, member.Carbon) } : member
                    ),
                ],
            },
            Identification = method.Identification with
            {
                Compounds =
                [
                    .. method.Identification.Compounds.Select(compound =>
                        compound.TimeMin is { } time
                            ? compound with
                            {
                                TimeMin = OfName(time, compound.Name),
                            }
                            : compound
                    ),
                ],
            },
        };
        if (method.Identification.Compounds.Any(compound => compound.Index is not null))
            unmoved.Add("the indices in identification.compounds");
        if (method.Integration is not { Ignore: [], Edits: [], Events: [] })
            unmoved.Add("the times in integration");
        return new MethodProposal(
            proposed,
            unmoved.Count == 0
                ? []
                : [$"These settings were made for the old programme, so check them: {ModelChecks.List(unmoved)}."]
        );
    }
}
