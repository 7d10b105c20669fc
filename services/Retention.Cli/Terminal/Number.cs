using System.CommandLine;
using System.Globalization;

namespace Retention.Cli.Terminal;

/// <summary>An option that takes a finite number. The parser's own would read 7,31 as 731, and admit NaN.</summary>
internal sealed class Number : Option<double?>
{
    public const string Example = "a number, such as 2.5";

    public Number(string name, string shape, string description)
        : base(name)
    {
        HelpName = shape;
        Description = description;
        CustomParser = argument =>
        {
            var value = Parse(argument.Tokens[0].Value);
            if (value is null)
                argument.AddError($"{name} takes {Example}, not '{argument.Tokens[0].Value}'.");
            return value;
        };
    }

    public static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;
}
