using System.Text.RegularExpressions;
using Retention.Formats.Delimited;
using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Identification;

namespace Retention.Formats.Libraries;

/// <summary>
/// A library with one row for each compound on each phase, or with a column of indices for each phase.
/// </summary>
internal sealed partial class LibraryTable
{
    public const string Kind = "library";

    // Mobilities are kept in 1e-5 cm²/(V s), which is 1e-9 m²/(V s).
    private const int PowerInSquareCm = -5;
    private const int PowerInSquareM = -9;

    private static readonly string[] Mobility = ["mobility", "effectivemobility", "electrophoreticmobility"];

    private readonly Table table;
    private readonly List<string> meanings = [IndexColumn.Meaning, TemperatureColumn.Field.Meaning];
    private readonly TableColumn name;
    private readonly List<IndexColumn> indices;
    private readonly TableColumn? indexUncertainty;
    private readonly TableColumn? mobility;
    private readonly TableColumn? mobilityUncertainty;
    private readonly double mobilityFactor;
    private readonly TableColumn? cas;
    private readonly TableColumn? phase;
    private readonly TableColumn? scale;
    private readonly TableColumn? source;
    private readonly TableColumn? slope;
    private readonly TableColumn?[] coefficients = [null, null, null];
    private readonly TableColumn? from;
    private readonly TableColumn? to;
    private readonly TemperatureColumn? temperatures;

    private LibraryTable(Table table)
    {
        this.table = table;
        if (
            !table.HasHeadings
            && table.Columns is [{ IsOverruled: false } left, { IsOverruled: false } right]
            && left.IsNumeric != right.IsNumeric
        )
        {
            var (text, numbers) = left.IsNumeric ? (right, left) : (left, right);
            text.Restate("name");
            numbers.Restate("ri");
            table.Layout.Warnings.Add(
                $"The table has no headings: {text.Label} was read as names, and {numbers.Label} as indices."
            );
        }
        cas = Take("cas", LibraryValues.Cas);
        phase = Take("phase", LibraryValues.Phase);
        scale = Take("scale", LibraryValues.Scale);
        source = Take("source", "source", "reference");
        meanings.Add(PeakFields.Name.Meaning);
        name = table.Take(PeakFields.Name)
            ?? NameColumn.Guess(table)
            ?? throw table.Lacks("there is no column 'compound'.");
        mobility = Take("mobility", Mobility);
        mobilityFactor = MobilityFactor(mobility);
        string[] letters = ["a", "b", "c"];
        if (Array.TrueForAll(letters, letter => table.Find(letter) is not null))
            coefficients = Array.ConvertAll(letters, letter => Take(letter, letter));
        temperatures = TemperatureColumn.Find(table);
        slope = Take("index_per_k", "indexperk", "didt");
        from = Take("from_k", "fromk");
        to = Take("to_k", "tok");
        indexUncertainty = Take("index_uncertainty", "indexuncertainty", "riuncertainty", "risd");
        mobilityUncertainty = Take("mobility_uncertainty", "mobilityuncertainty");
        indices = IndexColumn.Take(table);
        if (indices.Count == 0 && mobility is null && coefficients[0] is null)
            throw table.Lacks("there is no column 'index'.");
        string[] plain = ["uncertainty", "sd", "stdev", "standarddeviation"];
        if (indices.Count > 0)
            indexUncertainty ??= Take("uncertainty", plain);
        else
            mobilityUncertainty ??= Take("uncertainty", plain);
        Overrules.CheckUsed(table.Columns, Kind, meanings);
    }

    public static Table Open(SourceFile file) =>
        Table.Read(file, [.. Headings.Name, .. LibraryValues.Index, .. Mobility]);

    public static List<LibraryEntry> Read(Table table)
    {
        var columns = new LibraryTable(table);
        table.PassOver(row => row[columns.name].Length == 0 && !row.Cells.HasNumber ? "no name" : null);
        return table.Rows.Count > 0 ? [.. table.Rows.SelectMany(columns.Entries)] : throw table.LacksRows();
    }

    private TableColumn? Take(string meaning, params string[] headings)
    {
        meanings.Add(meaning);
        return table.Take(
            new(meaning, headings) { Objection = column => column.Unit == "%" ? "it is a percentage" : null }
        );
    }

    private double MobilityFactor(TableColumn? column)
    {
        if (column?.Unit is not { } unit)
            return 1;
        var plain = string.Concat(
            unit.Select(c => "⁰¹²³⁴⁵⁶⁷⁸⁹".IndexOf(c) is >= 0 and var digit ? (char)('0' + digit) : c)
        );
        if (MobilityUnit().Match(plain) is not { Success: true } match)
            throw new InputException(
                $"the unit of {column.Label} is not known. Use 1e-5 cm2/Vs, or state another power of ten.",
                table.FileName
            );
        var power = -(Numbers.Printed(match.Groups["power"].ValueSpan) ?? 0);
        return Math.Pow(10, power - (match.Groups["cm"].Success ? PowerInSquareCm : PowerInSquareM));
    }

    private List<LibraryEntry> Entries(TableRow row)
    {
        var entry = Entry(row);
        var entries = indices.Select(index => WithIndex(entry, index, row)).ToList();
        var known = entries.FindAll(one => one.Index is not null);
        return known.Count > 0 ? known : [entries.FirstOrDefault() ?? entry];
    }

    private static LibraryEntry WithIndex(LibraryEntry entry, IndexColumn index, TableRow row)
    {
        var value = LibraryValues.KnownIndex(row.Number(index.Column), row.Place);
        if (
            value is not null
            && entry.Phase is { } own
            && index.Phase is { } headed
            && Spelling.Key(own) != Spelling.Key(headed)
        )
            throw row.Refusal($"the phase is {own}, but the index stands under {index.Column.Label}.");
        return entry with
        {
            Index = value,
            Phase = index.Phase ?? entry.Phase,
            Scale = entry.Scale ?? index.Scale,
            Source = entry.Source ?? index.Source,
            TemperatureC = index.TemperatureC ?? entry.TemperatureC,
        };
    }

    private LibraryEntry Entry(TableRow row)
    {
        var temperature = temperatures?.Celsius(row);
        return new LibraryEntry
        {
            Name = row.Text(name) ?? throw row.Refusal("the compound has no name."),
            Cas = row.Text(cas),
            Phase = row.Text(phase),
            Scale = LibraryValues.ScaleOf(row.Text(scale), row.Place),
            IndexUncertainty = Positive(row, indexUncertainty),
            TemperatureC = temperature,
            TemperatureModel = Model(row, temperature),
            Mobility = row.Number(mobility) * mobilityFactor,
            MobilityUncertainty = Positive(row, mobilityUncertainty) * mobilityFactor,
            Source = row.Text(source),
        };
    }

    private TemperatureModel? Model(TableRow row, double? temperature)
    {
        var model = new TemperatureModel
        {
            IndexPerK = row.Number(slope),
            A = row.Number(coefficients[0]),
            B = row.Number(coefficients[1]),
            C = row.Number(coefficients[2]),
        };
        if ((model.A is null) != (model.B is null) || (model.A is null) != (model.C is null))
            throw row.Refusal("the model I = A + B/T + C ln T needs all three of a, b and c.");
        if (model.IndexPerK is not null && temperature is null)
            throw row.Refusal(
                "a slope against temperature needs the temperature at which the index holds, as temperature_c."
            );
        if (model is { IndexPerK: null, A: null })
            return null;
        return model with { FromK = Positive(row, from), ToK = Positive(row, to) };
    }

    private static double? Positive(TableRow row, TableColumn? column)
    {
        var value = row.Number(column);
        if (value < 0)
            throw row.Refusal($"{column!.Label} cannot be negative.");
        return value > 0 ? value : null;
    }

    [GeneratedRegex(
        @"^[x×]?\s*((1e|10\^?)[-−⁻](?<power>[0-9]{1,2}))?[\s*·]*(?<cm>c)?m\^?2[^a-z]*(V[^a-z]*s|s[^a-z]*V)[^a-z]*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex MobilityUnit();
}
