using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;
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

    private static readonly string[] FileHeadings = ["file", "filename", "datafile", "path"];

    /// <summary>Reads the table, and checks each row against the method that will process it.</summary>
    /// <exception cref="InputException">The table is damaged or a row impossible; the place gives its line.</exception>
    public static SequenceTable Read(SourceFile source, Method method)
    {
        var table = Table.Read(source, [.. FileHeadings, "role", "sample", "level"]);
        if (table.Rows.Count is 0 or > MostRows)
            throw new InputException(
                $"a sequence has 1 to {MostRows} injections, and this has {table.Rows.Count}.",
                source.Name
            );
        var (file, temperatures) = (table.Require(FileHeadings), TemperatureColumn.Find(table));
        var used = new HashSet<TableColumn?> { file, temperatures?.Column };
        TableColumn? Find(params string[] names)
        {
            var column = table.Find(names);
            used.Add(column);
            return column;
        }

        var (role, sample) = (Find("role", "type", "sampletype"), Find("sample", "samplename", "name"));
        var (level, amount, dilution) = (
            Find("level", "callevel"),
            Find("amount", "concentration"),
            Find("dilution", "dilutionfactor")
        );
        var (standard, channel) = (Find("internalstandardamount", "istdamount", "isamount"), Find("channel"));
        var (acquired, column, phase) = (Find("acquired", "acquiredat"), Find("column", "capillary"), Find("phase"));
        var programme = Find("programme", "program", "gradient");
        var (rate, surfactant, voltage) = (
            Find("heatingratekpermin", "ratekpermin"),
            Find("surfactantmm", "concentrationmm"),
            Find("voltagekv")
        );
        // "concentration_mM" is the surfactant's, as in study tables, although its name alone would make it an amount.
        amount = amount == surfactant ? null : amount;

        List<string> warnings =
        [
            .. table.Warnings,
            .. table
                .Columns.Where(one => !used.Contains(one) && one.Heading.Length > 0)
                .Select(one => $"The column {one.Label} means nothing in a sequence, and is ignored."),
        ];
        var (rows, seen) = (new List<SequenceRow>(), new Dictionary<(string, string?), string>());
        foreach (var line in table.Rows)
        {
            var row = new SequenceRow
            {
                File = line.FileName(file) ?? throw line.Refusal("the injection has no file."),
                Role = RoleOf(line, role),
                Sample = line.Text(sample),
                Level =
                    line.Number(level) is not { } number ? null
                    : double.IsInteger(number) && Math.Abs(number) < int.MaxValue ? (int)number
                    : throw line.Refusal(
                        $"a level is a whole number, not {number}. Put an amount in a column 'amount'."
                    ),
                Amount = line.Number(amount),
                Dilution = line.Number(dilution),
                InternalStandardAmount = line.Number(standard),
                Channel = line.Text(channel),
                AcquiredAt = line.Text(acquired) is not { } date
                    ? null
                    : Dates.Parse(date)
                        ?? throw line.Refusal(
                            $"the date '{date}' is unreadable or ambiguous. Write it as 2026-11-02 08:30."
                        ),
                Conditions = new()
                {
                    Column = line.Text(column),
                    Phase = line.Text(phase),
                    TemperatureC = temperatures?.Celsius(line),
                    Programme = line.Text(programme),
                    HeatingRateKPerMin = line.Number(rate),
                    SurfactantMM = line.Number(surfactant),
                    VoltageKV = line.Number(voltage),
                },
            };
            Check(row, method, line);
            // One injection listed five times would have a perfect repeatability.
            if (!seen.TryAdd((row.File, row.Channel), line.Place))
                throw line.Refusal(
                    $"{row.File} is also in {seen[(row.File, row.Channel)]}. Each row is one injection, with its own file."
                );
            rows.Add(row);
        }
        return new(rows, warnings);
    }

    /// <summary>Where a row's file is: relative to the table's own folder, with either kind of slash.</summary>
    public static string PathOf(SequenceRow row, string tablePath) =>
        Path.Combine(Path.GetDirectoryName(tablePath) ?? "", row.File.Replace('\\', '/'));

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

    // Also in the words of the instruments' own sequence tables.
    private static InjectionRole RoleOf(TableRow line, TableColumn? column) =>
        Spelling.Key(line.Text(column) ?? "") switch
        {
            "" or "sample" or "unknown" => InjectionRole.Sample,
            "standard" or "std" or "calibration" or "calibrationstandard" => InjectionRole.Standard,
            "ladder" => InjectionRole.Ladder,
            "suitability" or "systemsuitability" or "sst" => InjectionRole.Suitability,
            "control" or "qc" or "checkstandard" => InjectionRole.Control,
            "blank" => InjectionRole.Blank,
            _ => throw line.Refusal(
                $"'{line.Text(column)}' is not a role. The roles are {string.Join(", ", Enum.GetValues<InjectionRole>().Select(one => ResultJson.Spell(one)))}."
            ),
        };
}
