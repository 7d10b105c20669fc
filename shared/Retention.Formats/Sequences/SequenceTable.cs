using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Sequences;

namespace Retention.Formats.Sequences;

/// <summary>A day's injections as a table, in text or xlsx: one row for each, in the order of injection.</summary>
/// <param name="Rows">The injections. Their files are named as in the table.</param>
/// <param name="Warnings">What was doubtful in reading it.</param>
public sealed record SequenceTable(IReadOnlyList<SequenceRow> Rows, IReadOnlyList<string> Warnings)
{
    /// <summary>The most injections in one sequence: a week of five-minute runs.</summary>
    public const int MostRows = 2000;

    /// <summary>How the table was understood; null for one that was not read from a file.</summary>
    public FileReading? Reading { get; init; }

    /// <summary>Reads the table, and checks each row against the method that will process it.</summary>
    /// <exception cref="InputException">The table is damaged or a row impossible; the place gives its line.</exception>
    public static SequenceTable Read(SourceFile source, Method method) =>
        Of(Table.Read(source with { ReadAs = [.. method.ReadAs, .. source.ReadAs] }, SequenceColumns.Expected), method);

    internal static SequenceTable Of(Table table, Method method)
    {
        var columns = ColumnsOf(table);
        var settings = method.Quantitation;
        var toAmount = columns.FactorTo(settings.Unit, columns.Amount);
        // Only ratios of the internal standard's amounts count, so their unit matters only beside the method's own
        // amount.
        var toStandard = settings.InternalStandardAmount is null
            ? 1
            : columns.FactorTo(settings.Unit, columns.InternalStandard);
        var isWeighed =
            settings.ResultUnit is not null
            || !columns.IsUnfilled(columns.Weight)
            || !columns.IsUnfilled(columns.Volume);
        var purity = columns.IsUnfilled(columns.Purity) ? null : columns.Purity;
        var rows = new List<SequenceRow>();
        var seen = new Dictionary<(string, string?), string>();
        foreach (var line in table.Rows)
        {
            var row = RowOf(line, columns, method);
            row = row with
            {
                Amount = row.Amount * toAmount,
                InternalStandardAmount = row.InternalStandardAmount * toStandard,
                PurityPercent = Factor(line, purity),
            };
            if (isWeighed)
                row = Weighed(row, line, columns);
            Check(row, method, line);
            // One injection listed five times would have a perfect repeatability.
            if (!seen.TryAdd((row.File, row.Channel), line.Place))
                throw line.Refusal(
                    $"{row.File} is also in {seen[(row.File, row.Channel)]}. Each row is one injection, "
                        + "with its own file."
                );
            rows.Add(row);
        }
        if (
            rows.Find(row => row is { Role: InjectionRole.Sample } && (row.Level ?? row.Amount) is not null) is
            { } known
        )
            table.Layout.Warnings.Add(
                $"{known.File} is a sample, so its level or amount is not used. A standard needs the role 'standard'."
            );
        if (table.Rows.FirstOrDefault(line => Factor(line, columns.Dilution) < 1) is { } fraction)
            table.Layout.Warnings.Add(
                $"The dilution of {fraction[columns.File]} is under 1, so it lowers the amount. A tenfold dilution is "
                    + "10. For a sample that was concentrated, use a column 'multiplier'."
            );
        return new(rows, table.Warnings) { Reading = table.Layout.ToReading(SequenceColumns.Kind, rows.Count) };
    }

    /// <summary>Where a row's file is: relative to the table's own folder, with either kind of slash.</summary>
    public static string PathOf(SequenceRow row, string tablePath) =>
        Path.Combine(Path.GetDirectoryName(tablePath) ?? "", row.File.Replace('\\', '/'));

    /// <summary>The table's injections and columns, before any method is known.</summary>
    internal static (Table Table, SequenceColumns Columns) Open(SourceFile source)
    {
        var table = Table.Read(source, SequenceColumns.Expected);
        return (table, ColumnsOf(table));
    }

    private static SequenceColumns ColumnsOf(Table table)
    {
        try
        {
            var columns = new SequenceColumns(table);
            table.PassOver(row => ReasonToPassOver(row, columns));
            if (table.Rows.Count is 0 or > MostRows)
                throw new InputException(
                    $"a sequence has 1 to {MostRows} injections, and this has {table.Rows.Count}."
                );
            UnusedColumns.Check(table);
            return columns;
        }
        catch (InputException refusal)
        {
            throw refusal.In(table.FileName);
        }
    }

    private static string? ReasonToPassOver(TableRow row, SequenceColumns columns)
    {
        // A row that names a sample or a role, or holds a number, is an injection that has lost its file.
        if (row[columns.Role].Length > 0 || row[columns.Sample].Length > 0)
            return null;
        if (CellText.IsTotal(row[columns.File]))
            return "a total";
        return row[columns.File].Length == 0 && !row.Cells.HasNumber ? "no file" : null;
    }

    private static void Check(SequenceRow row, Method method, TableRow line)
    {
        try
        {
            row.Validate(method);
        }
        catch (InputException refusal)
        {
            throw line.Refusal($"{refusal.Message}.");
        }
    }

    private static SequenceRow RowOf(TableRow line, SequenceColumns columns, Method method)
    {
        var role = RoleOf(line, columns.Role);
        var isKnown = role is InjectionRole.Standard or InjectionRole.Control;
        var level = LevelOf(line, columns.Level);
        var amount = Factor(line, columns.Amount);
        var standard = Factor(line, columns.InternalStandard);
        return new SequenceRow
        {
            File = line.FileName(columns.File) ?? throw line.Refusal("the injection has no file."),
            Role = role,
            Sample = line.Text(columns.Sample),
            // Vendors write 0 for "none".
            Level = level == 0 && (!isKnown || amount is not null) ? null : level,
            Amount = amount == 0 && (!isKnown || level > 0) ? null : amount,
            InternalStandardAmount = standard == 0 && method.Quantitation.InternalStandard is null ? null : standard,
            Dilution = DilutionOf(line, columns, role, method),
            InjectionVolume = Factor(line, columns.InjectionVolume) is not 0 and var injected ? injected : null,
            Exclusion = ExclusionOf(line, columns.Exclude),
            Channel = line.Text(columns.Channel),
            AcquiredAt = DateOf(line, columns.Acquired),
            IsClockTime = line.Text(columns.Acquired) is { } date && !Dates.StatesZone(date),
            Conditions = new()
            {
                Column = line.Text(columns.Column),
                Phase = line.Text(columns.Phase),
                TemperatureC = columns.Temperature?.Celsius(line),
                Programme = line.Text(columns.Programme),
                HeatingRateKPerMin = line.Number(columns.HeatingRate),
                SurfactantMM = line.Number(columns.Surfactant),
                VoltageKV = line.Number(columns.Voltage),
            },
        };
    }

    private static SequenceRow Weighed(SequenceRow row, TableRow line, SequenceColumns columns)
    {
        var weight = Factor(line, columns.Weight);
        var volume = Factor(line, columns.Volume);
        // Vendors fill the cells of other injections than samples with 0 or 1.
        var isFilling = weight is null or 0 or 1 && volume is null or 0 or 1;
        var isWeighedStandard = row is { Role: InjectionRole.Standard, Level: null, Amount: null };
        if (row.Role != InjectionRole.Sample && !isWeighedStandard && isFilling)
            return row;
        if (row.Role == InjectionRole.Control && columns.Amount?.Unit is not null)
            throw line.Refusal(
                $"a weighed control's amount is in the result's unit, so {columns.Amount.Label} cannot state a unit."
            );
        return row with
        {
            Weight = weight,
            WeightUnit = weight is null ? null : SequenceColumns.UnitOf(columns.Weight!),
            Volume = volume,
            VolumeUnit = volume is null ? null : SequenceColumns.UnitOf(columns.Volume!),
        };
    }

    private static string? ExclusionOf(TableRow line, TableColumn? column) =>
        Spelling.Key(line[column]) switch
        {
            "" when line[column] is "" or "-" or "–" or "—" => null,
            "no" or "n" or "false" or "0" or "nein" or "falsch" or "na" or "none" => null,
            "" or "yes" or "y" or "true" or "1" or "x" or "ja" or "wahr" => throw line.Refusal(
                $"{column!.Label} is '{line[column]}'. Write the reason for which the injection is excluded."
            ),
            _ => line[column],
        };

    // A failed look-up (#N/A) or "<1" in a cell that scales amounts is no empty cell.
    private static double? Factor(TableRow line, TableColumn? column) =>
        Numbers.IsMissing(line[column]) && line[column] is not ['#', ..] ? null : line.RequireNumber(column!);

    private static double? DilutionOf(TableRow line, SequenceColumns columns, InjectionRole role, Method method)
    {
        var dilution = Factor(line, columns.Dilution);
        if (Factor(line, columns.Multiplier) is not ({ } multiplier and not 1))
            return dilution;
        if (role == InjectionRole.Standard)
            throw line.Refusal(
                $"{columns.Multiplier!.Label} cannot be applied to a standard. State the standard's own amount."
            );
        var usual = role == InjectionRole.Sample ? method.Quantitation.Dilution : null;
        return multiplier * (dilution ?? usual ?? 1);
    }

    private static int? LevelOf(TableRow line, TableColumn? column)
    {
        // Also as MassHunter's users name them: L2, Cal 2, Level 2.
        var digits = line[column].AsSpan().IndexOfAnyInRange('0', '9');
        var isNamed = digits > 0 && Spelling.Key(line[column][..digits]) is "l" or "lv" or "level" or "cal" or "std";
        var level = (isNamed ? Numbers.Printed(line[column].AsSpan(digits)) : null) ?? line.Number(column);
        if (level is not { } number)
            return null;
        if (!double.IsInteger(number) || Math.Abs(number) >= int.MaxValue)
            throw line.Refusal($"a level is a whole number, not {number}. Put an amount in a column 'amount'.");
        return (int)number;
    }

    private static DateTimeOffset? DateOf(TableRow line, TableColumn? column)
    {
        if (line.Text(column) is not { } date)
            return null;
        return Dates.Parse(date)
            ?? throw line.Refusal($"the date '{date}' is unreadable or ambiguous. Write it as 2026-11-02 08:30.");
    }

    private static InjectionRole RoleOf(TableRow line, TableColumn? column) =>
        SequenceRoles.Parse(line.Text(column) ?? "")
        ?? throw line.Refusal(
            $"'{line.Text(column)}' is not a role. The roles are "
                + $"{string.Join(", ", Enum.GetValues<InjectionRole>().Select(one => ResultJson.Spell(one)))}."
        );
}
