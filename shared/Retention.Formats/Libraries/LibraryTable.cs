using Retention.Formats.Delimited;
using Retention.Formats.Tables;
using Retention.Science.Identification;

namespace Retention.Formats.Libraries;

/// <summary>A library with one row for each compound on each phase.</summary>
internal sealed class LibraryTable
{
    private static readonly string[] Mobility = ["mobility", "effectivemobility", "electrophoreticmobility"];

    private readonly TableColumn name;
    private readonly TableColumn? index,
        indexUncertainty,
        mobility,
        mobilityUncertainty,
        cas,
        phase,
        scale,
        source;
    private readonly TableColumn? slope,
        a,
        b,
        c,
        from,
        to;
    private readonly TemperatureColumn? temperatures;

    private LibraryTable(Table table, List<string> warnings)
    {
        if (!table.HasHeadings && table.Columns is [var left, var right] && left.IsNumeric != right.IsNumeric)
        {
            (name, index) = left.IsNumeric ? (right, left) : (left, right);
            warnings.Add($"The table has no headings: {name.Label} was read as names, and {index.Label} as indices.");
            return;
        }
        name = table.Require(Headings.Name);
        (index, mobility) = (table.Find(LibraryValues.Index), table.Find(Mobility));
        (a, b, c) = (table.Find("a"), table.Find("b"), table.Find("c"));
        if (a is null || b is null || c is null)
            (a, b, c) = (null, null, null);
        if (mobility is null && a is null)
            index ??= table.Require("index");
        var plain = table.Find("uncertainty", "sd", "stdev", "standarddeviation");
        indexUncertainty = table.Find("indexuncertainty", "riuncertainty", "risd") ?? (index is null ? null : plain);
        mobilityUncertainty = table.Find("mobilityuncertainty") ?? (index is null ? plain : null);
        (cas, phase, scale) = (
            table.Find(LibraryValues.Cas),
            table.Find(LibraryValues.Phase),
            table.Find(LibraryValues.Scale)
        );
        source = table.Find("source", "reference");
        temperatures = TemperatureColumn.Find(table);
        (slope, from, to) = (table.Find("indexperk", "didt"), table.Find("fromk"), table.Find("tok"));
    }

    public static List<LibraryEntry> Read(SourceFile file, List<string> warnings)
    {
        var table = Table.Read(file, [.. Headings.Name, .. LibraryValues.Index, .. Mobility]);
        warnings.AddRange(table.Warnings);
        var columns = new LibraryTable(table, warnings);
        return table.Rows.Count > 0 ? [.. table.Rows.Select(columns.Entry)] : throw table.LacksRows();
    }

    private LibraryEntry Entry(TableRow row)
    {
        double? Positive(TableColumn? column) =>
            row.Number(column) is var value && value < 0 ? throw row.Refusal($"{column!.Label} cannot be negative.")
            : value > 0 ? value
            : null;
        var temperature = temperatures?.Celsius(row);
        var model = new TemperatureModel
        {
            IndexPerK = row.Number(slope),
            A = row.Number(a),
            B = row.Number(b),
            C = row.Number(c),
        };
        if ((model.A is null) != (model.B is null) || (model.A is null) != (model.C is null))
            throw row.Refusal("the model I = A + B/T + C ln T needs all three of a, b and c.");
        if (model.IndexPerK is not null && temperature is null)
            throw row.Refusal(
                "a slope against temperature needs the temperature at which the index holds, as temperature_c."
            );
        return new LibraryEntry
        {
            Name = row.Text(name) ?? throw row.Refusal("the compound has no name."),
            Cas = row.Text(cas),
            Phase = row.Text(phase),
            Scale = LibraryValues.ScaleOf(row.Text(scale), row.Place),
            Index = LibraryValues.KnownIndex(row.Number(index), row.Place),
            IndexUncertainty = Positive(indexUncertainty),
            TemperatureC = temperature,
            TemperatureModel = model is { IndexPerK: null, A: null }
                ? null
                : model with
                {
                    FromK = Positive(from),
                    ToK = Positive(to),
                },
            Mobility = row.Number(mobility),
            MobilityUncertainty = Positive(mobilityUncertainty),
            Source = row.Text(source),
        };
    }
}
