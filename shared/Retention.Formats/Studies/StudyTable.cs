using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Studies;
using Retention.Science.Studies.Prediction;

namespace Retention.Formats.Studies;

/// <summary>A table of measurements, read for a study or a prediction.</summary>
/// <param name="Observations">
/// One for each row; for a table with a column for each phase or condition, one for each of those.
/// </param>
/// <param name="Warnings">What had to be presumed.</param>
public sealed record StudyTable(IReadOnlyList<Observation> Observations, IReadOnlyList<string> Warnings)
{
    /// <summary>How the table was understood; null for one that was not read from a file.</summary>
    public FileReading? Reading { get; init; }

    /// <summary>Reads the columns that a kind of study uses.</summary>
    /// <exception cref="InputException">
    /// The file is no table, lacks a column, or has text where a number belongs.
    /// </exception>
    public static StudyTable Read(SourceFile file, StudyKind kind, StudyOptions? options = null)
    {
        if (!kind.TakesTable)
            throw new InputException(
                $"an {kind.Name} study takes runs, and no table. To fit a table, use: retention model fit",
                file.Name
            );
        var (table, columns) = Open(file with { ReadAs = [.. options?.ReadAs ?? [], .. file.ReadAs] }, kind.Reads);
        var nearest = kind
            .Needs.Select(set => set.Where(quantity => !IsGiven(quantity)).ToList())
            .MinBy(lacking => lacking.Count)!;
        if (nearest.Count > 0)
            throw table.Lacks(
                $"there is no column {QuantityHeading.Preferred(nearest[0])}. "
                    + $"{kind.Name} reads {kind.Columns}, with one measurement in each row."
            );
        return new StudyRows(table, columns, options, needsCompound: !kind.ComparesCompounds).Read();

        bool IsGiven(Quantity quantity) =>
            columns.Gives(quantity) || options?.Constants.ContainsKey(quantity.Name) == true;
    }

    /// <summary>Reads the columns that a prediction can use.</summary>
    /// <exception cref="InputException">The file is no table, or has text where a number belongs.</exception>
    public static StudyTable ReadForPrediction(SourceFile file)
    {
        var (table, columns) = Open(file, Predictor.Reads);
        return new StudyRows(table, columns, null, needsCompound: true).Read();
    }

    /// <summary>
    /// A value for every row, written as <c>HEADING=NUMBER</c>, under its quantity's name and in its unit.
    /// </summary>
    /// <exception cref="InputException">It is not of that form, or the heading is not known.</exception>
    public static KeyValuePair<string, double> Constant(string assignment)
    {
        if (
            assignment.Split('=', StringSplitOptions.TrimEntries) is not [var name, var text]
            || Numbers.Parse(text, '.') is not { } value
        )
            throw new InputException($"'{assignment}' is not of the form HEADING=NUMBER, such as concentration_mM=50");
        return
            QuantityHeading.Of(new TableColumn(0, name))
                is { Convert: { } convert, StatesUnit: true, Quantity: var quantity }
            ? new(quantity.Name, convert(value))
            : throw new InputException(
                $"'{name}' is no heading of a study's table with its unit, such as temperature_c or cmc_mM"
            );
    }

    private static (Table Table, StudyColumns Columns) Open(SourceFile file, IReadOnlyList<Quantity> reads)
    {
        var table = Table.Read(file, StudyColumns.Expected);
        try
        {
            return (table, new StudyColumns(table, reads));
        }
        catch (InputException refusal)
        {
            throw refusal.In(file.Name);
        }
    }
}
