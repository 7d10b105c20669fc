using System.Globalization;

namespace Retention.Science.Studies;

/// <summary>The observations that are fitted together.</summary>
internal sealed record Group(IReadOnlyDictionary<string, string> Labels, IReadOnlyList<Observation> Observations);

/// <summary>Sorts observations into groups.</summary>
internal static class Grouping
{
    /// <summary>
    /// Groups that share the labels that count and the given conditions. Case does not tell groups apart.
    /// </summary>
    public static IEnumerable<Group> Split(
        IEnumerable<Observation> observations,
        Func<string, bool> counts,
        params Quantity[] conditions
    ) =>
        observations
            .Select(observation =>
                (
                    observation,
                    Labels: observation
                        .Labels.Where(label => counts(label.Key))
                        .UnionBy(conditions.SelectMany(condition => AsLabel(condition, observation)), label =>
                            label.Key
                        )
                        .ToDictionary()
                )
            )
            .GroupBy(
                row => string.Join('\0', row.Labels.OrderBy(label => label.Key, StringComparer.Ordinal)),
                StringComparer.OrdinalIgnoreCase
            )
            .Select(rows => new Group(rows.First().Labels, [.. rows.Select(row => row.observation)]));

    public static string Describe(IReadOnlyDictionary<string, string> labels) =>
        string.Join(
            ", ",
            labels.Select(label =>
                label.Key switch
                {
                    Observation.CelsiusLabel => $"{label.Value} °C",
                    Observation.ReferenceLabel => $"against {label.Value}",
                    _ when label.Key == Quantity.Concentration.Name => $"{label.Value} {Quantity.Concentration.Unit}",
                    _ => label.Value,
                }
            )
        );

    /// <summary>Refuses a group unless it has enough different values of a condition. Replicates add none.</summary>
    public static void RequireDistinct(Quantity condition, IEnumerable<double> values, int least, string? remark = null)
    {
        var count = values.Distinct().Count();
        var cause = $"too few distinct points: {least} different values of {condition.Label} are needed, not {count}";
        if (count < least)
            throw new InputException(remark is null ? cause : $"{cause}; {remark}");
    }

    private static IEnumerable<KeyValuePair<string, string>> AsLabel(Quantity condition, Observation observation)
    {
        if (observation.Find(condition) is not { } value)
            yield break;
        var (name, shown) =
            condition == Quantity.Temperature
                ? (Observation.CelsiusLabel, new Temperature(value).Celsius)
                : (condition.Name, value);
        yield return new(name, shown.ToString("0.####", CultureInfo.InvariantCulture));
    }
}
