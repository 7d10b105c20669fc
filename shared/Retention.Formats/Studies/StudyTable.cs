using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Studies;
using Retention.Science.Studies.Prediction;

namespace Retention.Formats.Studies;

/// <summary>A table of measurements, read for a study or a prediction.</summary>
/// <param name="Observations">One for each row; for a table with an index column for each phase, one for each of those.</param>
/// <param name="Warnings">What had to be presumed.</param>
public sealed record StudyTable(IReadOnlyList<Observation> Observations, IReadOnlyList<string> Warnings)
{
    /// <summary>Reads the columns that a kind of study uses.</summary>
    /// <exception cref="InputException">The file is no table, lacks a column, or has text where a number belongs.</exception>
    public static StudyTable Read(SourceFile file, StudyKind kind, StudyOptions? options = null)
    {
        if (!kind.TakesTable)
            throw new InputException(
                $"an {kind.Name} study takes runs, and no table. To fit a table, use: retention model fit",
                file.Name
            );
        var table = Table.Read(file, StudyColumns.Expected);
        var columns = new StudyColumns(table, kind.Reads);
        var nearest = kind
            .Needs.Select(set => set.Where(quantity => !IsGiven(quantity)).ToList())
            .MinBy(lacking => lacking.Count)!;
        if (nearest.Count > 0)
            throw table.Lacks(
                $"there is no column {QuantityHeading.Preferred(nearest[0])}. {kind.Name} reads {kind.Columns}."
            );
        return Read(table, columns, needsCompound: !kind.ComparesCompounds);

        bool IsGiven(Quantity quantity) =>
            columns.Numbers.ContainsKey(quantity)
            || options?.Constants.ContainsKey(quantity.Name) == true
            || (quantity == Quantity.Index && columns.IndexByPhase.Count > 0);
    }

    /// <summary>Reads the columns that a prediction can use.</summary>
    /// <exception cref="InputException">The file is no table, or has text where a number belongs.</exception>
    public static StudyTable ReadForPrediction(SourceFile file)
    {
        var table = Table.Read(file, StudyColumns.Expected);
        return Read(table, new StudyColumns(table, Predictor.Reads), needsCompound: true);
    }

    /// <summary>A value for every row, written as <c>HEADING=NUMBER</c>, under its quantity's name and in its unit.</summary>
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

    private static StudyTable Read(Table table, StudyColumns columns, bool needsCompound)
    {
        if (table.Rows.Count == 0)
            throw table.LacksRows();
        var observations = new List<Observation>();
        foreach (var row in table.Rows)
        {
            var observation = Observe(row, columns, needsCompound);
            if (columns.IndexByPhase.Count == 0)
                observations.Add(observation);
            observations.AddRange(
                columns.IndexByPhase.Select(index =>
                    observation.With(Quantity.Index, row.Number(index.Column)) with
                    {
                        Labels = new Dictionary<string, string>(observation.Labels)
                        {
                            [Observation.PhaseLabel] = index.Phase,
                        },
                    }
                )
            );
        }
        return new(observations, [.. table.Warnings, .. columns.Warnings]);
    }

    private static Observation Observe(TableRow row, StudyColumns columns, bool needsCompound)
    {
        var (labels, values) = (new Dictionary<string, string>(), new Dictionary<string, double>());
        var leftOut =
            row.Text(columns.LeftOut) is { } reason && reason.ToUpperInvariant() is not ("NO" or "FALSE" or "0" or "-")
                ? reason
                : null;
        foreach (var (label, column) in columns.Labels)
        {
            if (row.Text(column) is { } text)
                labels[label] = text;
            // Rows under a merged cell are blank here, and those of all compounds would otherwise be fitted as one.
            else if (label == Observation.PhaseLabel || (label == Observation.CompoundLabel && needsCompound))
                leftOut ??= $"no {label}; fill that column in every row";
        }
        foreach (var (quantity, (column, convert)) in columns.Numbers)
        {
            if (row.Number(column) is { } number)
                values[quantity.Name] = convert(number);
        }
        return new()
        {
            Labels = labels,
            Values = values,
            LeftOut = leftOut,
            Source = new(row.Place, row.Text(columns.Run)),
        };
    }
}
