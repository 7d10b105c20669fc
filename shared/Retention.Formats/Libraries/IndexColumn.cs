using System.Text.RegularExpressions;
using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science.Indices;

namespace Retention.Formats.Libraries;

/// <summary>
/// A library's column of indices, with what its heading says of them: <c>RI (DB-Wax)</c>, <c>RI lit.</c>, <c>RI (100
/// °C)</c>.
/// </summary>
internal sealed partial record IndexColumn(TableColumn Column)
{
    public const string Meaning = "index";

    public string? Phase { get; private init; }

    public string? Source { get; private init; }

    public HomologousSeries? Scale { get; private init; }

    public double? TemperatureC { get; private init; }

    /// <summary>Every unused column of indices. Call it after the other columns have their meanings.</summary>
    public static List<IndexColumn> Take(Table table)
    {
        var free = table.Columns.Where(column => column.IsFree && (column.IsNumeric || column.Is(LibraryValues.Index)));
        var found = free.Select(column => Of(column, table)).OfType<IndexColumn>().ToList();
        if (found.Exists(index => index.Column.IsOverruled))
            found.RemoveAll(index => !index.Column.IsOverruled);
        // Of columns that say the same of their indices, the one with the most telling heading is read.
        var plain = found.FindAll(index => index == new IndexColumn(index.Column));
        var best =
            plain.Count > 1
                ? new Field(Meaning, LibraryValues.Index).Among(plain.ConvertAll(index => index.Column), table.Layout)
                : null;
        found.RemoveAll(index => best is not null && plain.Contains(index) && index.Column != best);
        foreach (var index in found)
        {
            index.Column.Use(Meaning, index.Phase is null ? null : $"on the phase {index.Phase}");
            index.Column.UnitRead = "";
        }
        return found;
    }

    private static IndexColumn? Of(TableColumn column, Table table)
    {
        var title = column.Title.Replace('_', ' ');
        var rest = IndexWords().Replace(title, " ");
        if (column.IsExactly("index") && ColumnValues.Count(column.Values) && !column.IsOverruled)
        {
            column.Note = "it numbers the rows";
            return null;
        }
        if (LibraryValues.Index.Any(column.IsExactly))
            return new(column);
        if ((rest == title && !KnownPhase().IsMatch(title)) || NotAnIndex().IsMatch(rest))
            return null;

        var index = new IndexColumn(column);
        if (Celsius().Match(rest) is { Success: true } degrees)
            index = index with { TemperatureC = Numbers.Printed(degrees.Groups[1].ValueSpan) };
        rest = Celsius().Replace(rest, " ");
        if (SourceWord().Match(rest) is { Success: true } source)
            index = index with { Source = source.Value };
        rest = Filler().Replace(SourceWord().Replace(rest, " "), " ");
        if (
            string.Join(' ', rest.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Trim('-', '.', ' ')
            is not { Length: > 1 } qualifier
        )
            return index;
        if (LibraryValues.ParseScale(qualifier) is { } scale)
            return index with { Scale = scale };
        if (!KnownPhase().IsMatch(qualifier))
            table.Layout.Warnings.Add(
                $"'{qualifier}' in {column.Label} was taken for the name of a phase. If it is none, "
                    + $"give {column.Overruling(Meaning)}."
            );
        return index with { Phase = qualifier };
    }

    [GeneratedRegex(
        @"\b((linear |arithmetic )?retention ?ind(ex|ices)|kov[aá]ts( index| ri)?|l?ri|ki|index)(\b|(?=lit|exp|calc|ref))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex IndexWords();

    [GeneratedRegex(
        @"\b(DB|HP|CP|ZB|VF|BPX?|RTX|RXI|SPB|SLB|OV|SE|TG|TR)[- ]?([0-9]|wax|sil|ffap|xlb)|wax|\b(ffap|peg|pdms|squalane|(non|semi|a)?-?polar|sds|ctab|dtab)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex KnownPhase();

    [GeneratedRegex(
        @"\b(sd|stdev|std|dev\w*|err\w*|uncertainty|tol\w*|window|range|min|max|low\w*|high|upper|diff\w*|delta|type|scale|per|count|n|rt|time|match|refractive|cas)\b|[Δ±%]",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NotAnIndex();

    [GeneratedRegex(
        @"\b(lit(erature)?|ref(erence)?|exp(erimental)?|calc(ulated)?|obs(erved)?|measured|predicted|lib(rary)?|mean|median|average|nist|adams|wiley)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex SourceWord();

    [GeneratedRegex(@"\b(on|at|column|phase|values?|i\.?u\.?|units?)(?!\w)|[()\[\],;:]| / ", RegexOptions.IgnoreCase)]
    private static partial Regex Filler();

    [GeneratedRegex(@"([0-9]+([.,][0-9]+)?) ?[°º] ?C")]
    private static partial Regex Celsius();
}
