using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Retention.Science;
using Retention.Science.Studies;

namespace Retention.Formats.Studies;

/// <summary>
/// A study as flat JSON for scripts: one row for each group, in which every value is a field with its error beside it.
/// </summary>
public static class StudyJson
{
    /// <summary>The document that <c>retention study --json</c> prints.</summary>
    public static JsonObject Of(StudyResult result) =>
        new()
        {
            ["kind"] = result.Kind,
            ["results"] = new JsonArray([.. result.Fits.Select(Row)]),
            ["refusals"] = Node(result.Refusals),
        };

    /// <summary>A group's labels, with conditions as numbers.</summary>
    internal static JsonObject Group(IReadOnlyDictionary<string, string> labels)
    {
        var row = new JsonObject();
        foreach (var (name, text) in labels)
        {
            var isCondition = name == Observation.CelsiusLabel || name == Quantity.Concentration.Name;
            row[name] =
                isCondition
                && double.TryParse(text, CultureInfo.InvariantCulture, out var number)
                && double.IsFinite(number)
                    ? number
                    : text;
        }
        return row;
    }

    internal static JsonObject Values(StudyFit fit, JsonObject? row = null)
    {
        row ??= [];
        Add(row, fit.Values);
        foreach (var finding in fit.Findings)
            row[finding.Name] = finding.Holds;
        return row;
    }

    private static JsonObject Row(StudyFit fit)
    {
        var row = Values(fit, Group(fit.Labels));
        // A column may be named like a field, which then wins; here the group is always whole.
        row["labels"] = Node(fit.Labels);
        row["range"] = Node(fit.Range);
        row["xTitle"] = fit.XTitle;
        row["yTitle"] = fit.YTitle;
        row["points"] = new JsonArray([.. fit.Points.Select(Point)]);
        row["warnings"] = Node(fit.Warnings);
        return row;
    }

    internal static JsonObject Point(FitPoint point)
    {
        var row = Node(point)!.AsObject();
        row.Remove("values");
        Add(row, point.Values);
        return row;
    }

    private static void Add(JsonObject row, IEnumerable<FittedValue> values)
    {
        foreach (var value in values)
        {
            row[value.Name] = value.Value;
            if (value.Role != ValueRole.Statistic)
                row[$"{value.Name}Error"] = value.Error;
        }
    }

    private static JsonNode? Node<T>(T value) => JsonSerializer.SerializeToNode(value, ResultJson.Options);
}
