using System.ComponentModel;

namespace Retention.Science.Methods;

#pragma warning disable CS1591 // A setting's description is its documentation, here and in method files.

/// <summary>The user's word on a table's column, which overrules its heading.</summary>
public sealed record ColumnMeaning
{
    /// <summary>The meaning of a column that is to play no part.</summary>
    public const string Ignore = "ignore";

    [Description("The column's heading. A column whose heading is missing or repeated goes by its position, from 1.")]
    public required string Heading { get; init; }

    [Description("What it holds, with a unit if need be, such as area or time (s); or ignore.")]
    public required string Meaning { get; init; }

    /// <summary>Reads <c>HEADING=MEANING</c>; null for any other text.</summary>
    public static ColumnMeaning? Parse(string text)
    {
        var mark = text.LastIndexOf('=');
        var heading = text[..Math.Max(mark, 0)].Trim();
        var meaning = text[(mark + 1)..].Trim();
        return heading.Length == 0 || meaning.Length == 0 ? null : new() { Heading = heading, Meaning = meaning };
    }

    internal void Validate()
    {
        Require.Text(Heading, "heading");
        Require.Text(Meaning, "meaning");
    }
}
