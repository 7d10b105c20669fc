using System.Text.RegularExpressions;
using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science.Studies;

namespace Retention.Formats.Studies;

/// <summary>What a heading says of all the values below it, as <c>k (25 °C)</c> and <c>index_sds</c> do.</summary>
/// <param name="Condition">The temperature, concentration or heating rate; null where the qualifier is a label.</param>
/// <param name="Value">The condition's value, in its quantity's unit.</param>
/// <param name="Label">The name of the phase or the compound.</param>
internal sealed partial record Qualifier(Quantity? Condition, double Value, string? Label)
{
    private static readonly string[] Conditions = ["temperature", "concentration", "heating rate"];

    /// <summary>
    /// Splits <c>k at 25 °C</c> into the rest of the heading and the condition; null where it states none.
    /// </summary>
    public static (string Heading, Qualifier Qualifier)? ConditionIn(string heading)
    {
        foreach (var match in NumberWithUnit().Matches(heading).AsEnumerable())
        {
            var quantity = Conditions
                .Select(name => QuantityHeading.Of(new TableColumn(0, $"{name} ({match.Groups["unit"].Value})")))
                .FirstOrDefault(one => one?.Convert is not null);
            if (quantity is null || Numbers.Printed(match.Groups["number"].ValueSpan) is not { } number)
                continue;
            var rest = EmptyBrackets().Replace(heading.Remove(match.Index, match.Length), "").Trim(' ', '_', ',');
            return (rest, new(quantity.Quantity, quantity.Convert!(number), null));
        }
        return null;
    }

    [GeneratedRegex(@"(\bat |@ ?|\b[TC] ?= ?)?(?<number>-?[0-9]+([.,][0-9]+)?)[ _]?(?<unit>[°º]? ?[\p{L}/]+)")]
    private static partial Regex NumberWithUnit();

    [GeneratedRegex(@"\(\s*\)|\[\s*\]")]
    private static partial Regex EmptyBrackets();
}
