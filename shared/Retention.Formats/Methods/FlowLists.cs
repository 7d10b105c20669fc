using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace Retention.Formats.Methods;

/// <summary>
/// Finds commas in a YAML list that were meant as part of a value: YAML makes six items of <c>[2,5, 7,5, 12,5]</c>.
/// </summary>
internal static class FlowLists
{
    /// <summary>What is wrong with a list in brackets; null where its commas plainly part its items.</summary>
    public static string? Fault(YamlSequenceNode list)
    {
        var items = list.Children.OfType<YamlScalarNode>().ToList();
        if (list.Style != SequenceStyle.Flow || items.Count != list.Children.Count)
            return null;
        var pairs = items.Zip(items.Skip(1)).ToList();
        var joined = pairs.FindAll(pair => CouldBeOneValue(pair.First, pair.Second));
        if (joined is not [var (left, right), ..])
            return null;
        var example = $"{left.Value},{right.Value}";
        if (!items.TrueForAll(item => Text.Numbers.IsNumber(item.Value)))
            return $"'{example}' would be read as two items. Put a name that holds a comma in quotation "
                + "marks, and write numbers with a decimal point";

        var hasLeadingZero = joined.Exists(pair => pair.Second.Value is ['0', >= '0' and <= '9', ..]);
        var values = items.ConvertAll(item => Text.Numbers.Parse(item.Value, '.')!.Value);
        var isOrdered =
            values.SequenceEqual(values.Distinct().Order())
            || values.SequenceEqual(values.Distinct().OrderDescending());
        var hasPoints = items.Exists(item => item.Value!.Contains('.'));
        var isEvenlySpaced = pairs.TrueForAll(pair => IsTight(pair.First, pair.Second));
        if (!hasLeadingZero && (hasPoints || (isEvenlySpaced && isOrdered)))
            return null;
        return $"'{example}' looks like one number with a decimal comma, but would be read as two. "
            + "Write numbers with a decimal point and no other mark, and a blank after each comma: "
            + "[2.5, 7.5]";
    }

    private static bool CouldBeOneValue(YamlScalarNode left, YamlScalarNode right) =>
        IsTight(left, right)
        && left is { Style: ScalarStyle.Plain, Value: [.., >= '0' and <= '9'] }
        && right is { Style: ScalarStyle.Plain, Value: [>= '0' and <= '9', ..] };

    private static bool IsTight(YamlNode left, YamlNode right) => right.Start.Index == left.End.Index + 1;
}
