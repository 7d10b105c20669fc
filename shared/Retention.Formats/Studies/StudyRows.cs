using Retention.Formats.Tables;
using Retention.Science.Studies;

namespace Retention.Formats.Studies;

/// <summary>Turns the rows of a study's table into observations.</summary>
/// <param name="table">The table.</param>
/// <param name="columns">Its columns.</param>
/// <param name="options">The values that hold for every row.</param>
/// <param name="needsCompound">Whether a row without its compound must be left out.</param>
internal sealed class StudyRows(Table table, StudyColumns columns, StudyOptions? options, bool needsCompound)
{
    public StudyTable Read()
    {
        table.PassOver(row => columns.Labels.Values.Any(label => CellText.IsTotal(row[label])) ? "a total" : null);
        RefuseTitledBlocks();
        table.PassOver(row => IsNote(row) ? "no measurement" : null);
        if (table.Rows.Count == 0)
            throw table.LacksRows();
        List<Observation> observations = [.. table.Rows.SelectMany(Observe)];
        return new(observations, table.Warnings)
        {
            Reading = table.Layout.ToReading(StudyColumns.Kind, table.Rows.Count),
        };
    }

    // One cell of words in a wider table. A lone "1.o" is a mistyped number.
    private bool IsNote(TableRow row) =>
        table.Columns.Count > 1
        && row.Cells.Filled == 1
        && row.Cells.Cells[^1].Count(char.IsLetter) > 2
        && !CellText.IsValue(row.Cells.Cells[^1])
        && CellText.Fault(row.Cells.Cells[^1]) is null;

    // Passing over the title of a block, such as a phase's name, would fit its rows together with those of the block
    // above.
    private void RefuseTitledBlocks()
    {
        var earlier = new HashSet<string>();
        var block = new HashSet<string>();
        TableRow? title = null;
        foreach (var row in table.Rows)
        {
            if (IsNote(row))
            {
                earlier.UnionWith(block);
                block.Clear();
                title = row;
                continue;
            }
            var group = string.Join('\n', columns.Labels.Values.Select(column => row[column]));
            block.Add(group);
            if (earlier.Contains(group))
                throw title!.Refusal(
                    $"'{title.Cells.Text}' stands between rows of one group. If it is a title, "
                        + "give it a column; if it is a note, start it with #."
                );
        }
    }

    private IEnumerable<Observation> Observe(TableRow row)
    {
        var shared = Shared(row);
        if (columns.Qualified.Count == 0)
            yield return shared;
        foreach (var group in columns.Qualified.GroupBy(one => one.Qualifier, one => one.Number))
        {
            var observation = group.Aggregate(shared, (sum, number) => sum.With(number.Quantity, ValueOf(row, number)));
            if (group.Key.Condition is not { } condition)
                yield return Labelled(observation, group.Key.Label!, group.First().Quantity);
            else if (shared.Find(condition) is not null)
                throw row.Refusal(
                    $"both the row and the heading {group.First().Column.Label} give the {condition.Label}."
                );
            else if (group.Any(number => ValueOf(row, number) is not null))
                yield return observation.With(condition, group.Key.Value);
        }
    }

    // Beside a column of compounds a heading's label is a phase; without one, it is the compound.
    private Observation Labelled(Observation observation, string label, Quantity quantity)
    {
        var isPhase = quantity == Quantity.Index || columns.Labels.ContainsKey(Observation.CompoundLabel);
        var key = isPhase ? Observation.PhaseLabel : Observation.CompoundLabel;
        key = columns.Labels.ContainsKey(key) ? "heading" : key;
        return observation with { Labels = new Dictionary<string, string>(observation.Labels) { [key] = label } };
    }

    private Observation Shared(TableRow row)
    {
        var labels = new Dictionary<string, string>();
        var reason = row.Text(columns.LeftOut);
        var leftOut = reason?.ToUpperInvariant() is "NO" or "FALSE" or "0" or "-" ? null : reason;
        foreach (var (label, column) in columns.Labels)
        {
            if (row.Text(column) is { } text)
                labels[label] = text;
            // Rows under a merged cell are blank in CSV, and those of all compounds would otherwise be fitted as one.
            else if (label == Observation.PhaseLabel || (label == Observation.CompoundLabel && needsCompound))
                leftOut ??= $"no {label}; fill that column in every row";
        }
        var values = new Dictionary<string, double>();
        foreach (var number in columns.Numbers.Values)
        {
            if (ValueOf(row, number) is { } value)
                values[number.Quantity.Name] = value;
        }
        if (columns.AdjustedTime is { } adjusted && ValueOf(row, adjusted) is { } sinceHoldUp)
            values[Quantity.Time.Name] = sinceHoldUp + HoldUp(row, values, adjusted.Column);
        return new()
        {
            Labels = labels,
            Values = values,
            LeftOut = leftOut,
            Source = new(row.Place, row.Text(columns.Run)),
        };
    }

    private double HoldUp(TableRow row, Dictionary<string, double> values, TableColumn adjusted)
    {
        var name = Quantity.HoldUpTime.Name;
        if (values.TryGetValue(name, out var holdUp) || options?.Constants.TryGetValue(name, out holdUp) == true)
            return holdUp;
        throw row.Refusal($"{adjusted.Label} is an adjusted time, so it needs the hold-up time, as a column {name}.");
    }

    private static double? ValueOf(TableRow row, NumberColumn number)
    {
        if (number.Quantity.Unit == "min" && CellText.ClockMinutes(row[number.Column]) is { } minutes)
            return minutes;
        return row.Number(number.Column) is { } value ? number.Convert(value) : null;
    }
}
