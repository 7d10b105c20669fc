using Retention.Formats.Delimited;
using Retention.Formats.Methods;
using Retention.Formats.Tables;
using Retention.Science;
using Retention.Science.Methods;
using Retention.Science.OvenModels;
using Retention.Science.Signals;

namespace Retention.Formats.OvenModels;

/// <summary>
/// The tables from which an oven model is made: times under several programmes, isothermal k, or known parameters.
/// </summary>
public static class OvenModelTable
{
    private static readonly string[] MethodHeadings = ["method", "method_file", "programme", "program"];
    private static readonly string[] FactorHeadings = ["k", "retention_factor", "capacity_factor"];
    private const string CharacteristicHeading = "characteristic_c";

    /// <summary>Reads a table and fits its model. The columns tell which kind of table it is.</summary>
    /// <param name="file">The table.</param>
    /// <param name="methodPath">
    /// The method that states the column, for retention factors and parameters; else null.
    /// </param>
    /// <param name="open">Opens a method by its path.</param>
    /// <exception cref="InputException">The table or a method is impossible, or they cannot give a model.</exception>
    public static OvenModel Fit(SourceFile file, string? methodPath, Func<string, SourceFile> open)
    {
        try
        {
            var table = Table.Read(
                file,
                ["compound", "name", "method", "time_min", "temperature_c", "k", CharacteristicHeading]
            );
            if (table.Rows.Count == 0)
                throw table.LacksRows();
            List<string> warnings = [];
            var model = Fit(table, methodPath, path => MethodFile.Read(open(path), warnings.Add));
            return model with { Warnings = [.. table.Warnings, .. warnings, .. model.Warnings] };
        }
        catch (InputException refusal)
        {
            throw refusal.In(file.Name);
        }
    }

    /// <summary>Reads standards: a table of compounds and their times.</summary>
    /// <param name="file">The table.</param>
    /// <param name="warn">Is told what had to be presumed.</param>
    /// <exception cref="InputException">A column is missing, or a time is impossible.</exception>
    public static IReadOnlyList<StandardTime> ReadStandards(SourceFile file, Action<string> warn)
    {
        var table = Table.Read(file, "compound", "name", "time_min");
        var name = ModelCells.NameColumn(table);
        var time = ModelCells.Times(table);
        foreach (var warning in table.Warnings)
            warn($"{file.Name}: {warning}");
        List<StandardTime> standards = [];
        foreach (var row in table.Rows)
        {
            if (ModelCells.Minutes(row, time) is { } minutes)
                standards.Add(new StandardTime(ModelCells.Name(row, name), minutes));
        }
        return standards.Count > 0 ? standards : throw table.LacksRows();
    }

    private static OvenModel Fit(Table table, string? methodPath, Func<string, Method> readMethod)
    {
        var isKnown = table.Find(CharacteristicHeading) is not null;
        var isIsothermal = table.Find(FactorHeadings) is not null && TemperatureColumn.Find(table) is not null;
        if (table.Find(MethodHeadings) is { } methods && table.Find(Headings.Time) is not null)
        {
            if (methodPath is not null)
                throw new InputException($"its column {methods.Label} names each run's method, so leave out --method.");
            return OvenModelFitter.Fit(Times(table, methods, readMethod));
        }
        if (!isKnown && !isIsothermal)
        {
            throw table.Lacks(
                "a model needs the columns compound,method,time_min (runs under two or more programmes), "
                    + "compound,temperature_c,k "
                    + "or compound,characteristic_c,theta_k,heat_capacity_j_mol_k."
            );
        }
        if (methodPath is null)
            throw new InputException(
                "its values hold for one column. Give that column's diameter and film in a method, with --method."
            );
        var method = readMethod(methodPath);
        ModelCells.InMethod(methodPath, () => GcConditions.PhaseRatioOf(method));
        return isKnown
            ? OvenModelFitter.FromParameters(Parameters(table), method)
            : OvenModelFitter.Fit(Factors(table), method);
    }

    private static List<MeasuredTime> Times(Table table, TableColumn methods, Func<string, Method> readMethod)
    {
        var name = ModelCells.NameColumn(table);
        var time = ModelCells.Times(table);
        var width = table.Find(Headings.WidthHalf) is { } widths
            ? new TimeColumn(widths, null, time.Unit ?? TimeUnit.Min)
            : null;
        var carbon = table.Find(Headings.Carbon);
        Dictionary<string, (Method Method, GcConditions Conditions)> known = [];
        List<MeasuredTime> times = [];
        foreach (var row in table.Rows)
        {
            // A compound that was not found in a run may keep its row.
            if (ModelCells.Minutes(row, time) is not { } minutes)
                continue;
            var run = row.FileName(methods)
                ?? throw row.Refusal($"{methods.Label} is empty. Give the run's method file in every row.");
            if (!known.TryGetValue(run, out var stated))
            {
                var path = Path.Combine(Path.GetDirectoryName(table.FileName) ?? "", run.Replace('\\', '/'));
                try
                {
                    var method = readMethod(path);
                    known[run] = stated = (method, ModelCells.InMethod(path, () => GcConditions.Of(method)));
                }
                catch (InputException refusal)
                {
                    throw row.Refusal(refusal.Message);
                }
            }
            times.Add(
                new MeasuredTime(ModelCells.Name(row, name), run, stated.Conditions, minutes)
                {
                    Carbon = ModelCells.Carbon(row, carbon),
                    Series = stated.Method.Indexing.Series,
                    WidthHalfMin =
                        width is null || row.Number(width.Column) == 0 ? null : ModelCells.Minutes(row, width),
                }
            );
        }
        return times;
    }

    private static List<MeasuredRetention> Factors(Table table)
    {
        var name = ModelCells.NameColumn(table);
        var factor = table.Require(FactorHeadings);
        var temperature = TemperatureColumn.Find(table)!;
        var carbon = table.Find(Headings.Carbon);
        List<MeasuredRetention> factors = [];
        foreach (var row in table.Rows)
        {
            if (ModelCells.Positive(row, factor) is not { } k)
                continue;
            if (
                temperature.Celsius(row)
                is not (>= OvenProgramme.MinCelsius and <= OvenProgramme.MaxCelsius and var celsius)
            )
                throw row.Refusal(
                    $"{temperature.Column.Label} must be a temperature that an oven can hold, "
                        + $"not '{row.Text(temperature.Column)}'."
                );
            factors.Add(new MeasuredRetention(ModelCells.Name(row, name), celsius, k, ModelCells.Carbon(row, carbon)));
        }
        return factors;
    }

    private static List<ModelCompound> Parameters(Table table)
    {
        var name = ModelCells.NameColumn(table);
        var characteristic = table.Require(CharacteristicHeading);
        var theta = table.Require("theta_k", "theta");
        var heatCapacity = table.Require("heat_capacity_j_mol_k", "heat_capacity");
        var carbon = table.Find(Headings.Carbon);
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        List<ModelCompound> compounds = [];
        foreach (var row in table.Rows)
        {
            var compound = new ModelCompound
            {
                Name = ModelCells.Name(row, name),
                Carbon = ModelCells.Carbon(row, carbon),
                CharacteristicC = row.RequireNumber(characteristic),
                ThetaK = row.RequireNumber(theta),
                HeatCapacityJMolK = row.RequireNumber(heatCapacity),
            };
            if (!seen.Add(compound.Name))
                throw row.Refusal($"{compound.Name} is listed twice. Remove one.");
            try
            {
                compound.Validate();
            }
            catch (InputException refusal)
            {
                throw row.Refusal($"{refusal.Place} {refusal.Cause}.");
            }
            compounds.Add(compound);
        }
        return compounds;
    }
}
