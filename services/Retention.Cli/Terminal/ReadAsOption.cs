using System.CommandLine;
using Retention.Science.Methods;

namespace Retention.Cli.Terminal;

/// <summary>The option that overrules a column's heading.</summary>
internal sealed class ReadAsOption : Option<string[]>
{
    public const string Flag = "--read-as";
    public const string Shape = "HEADING=MEANING";
    public const string Example = "a heading and its meaning, such as \"Resp.=area\"";
    public const string Help =
        "What a table's column holds, such as \"Resp.=area\", \"t=time (s)\" or \"Index=ignore\". May be repeated.";

    public ReadAsOption()
        : base(Flag)
    {
        Description = Help;
        HelpName = Shape;
    }

    /// <exception cref="WrongCallException">A value is not of the form <see cref="Shape"/>.</exception>
    public ColumnMeaning[] Read(ParseResult call) =>
        Array.ConvertAll(call.GetValue(this) ?? [], text =>
            ColumnMeaning.Parse(text) ?? throw new WrongCallException($"{Flag} takes {Example}, not '{text}'.")
        );
}
