using System.Globalization;
using Retention.Cli.Terminal;
using Retention.Science.OvenModels;

namespace Retention.Cli.Local.Models;

/// <summary>Oven models and their predictions, for a person.</summary>
internal static class ModelPrinter
{
    public static void Model(OvenModel model, string path)
    {
        Print.Table<ModelCompound>(
            model.Compounds,
            new("Compound", compound => compound.Name),
            new("Carbon", compound => compound.Carbon, "0"),
            WithError("Tc (°C)", compound => (compound.CharacteristicC, compound.CharacteristicCError), "0.00"),
            WithError("θ (K)", compound => (compound.ThetaK, compound.ThetaKError), "0.00"),
            WithError(
                "ΔCp (J/(mol K))",
                compound => (compound.HeatCapacityJMolK, compound.HeatCapacityJMolKError),
                "0"
            ),
            WithError("ΔH (kJ/mol)", compound => (compound.EnthalpyKjMol, compound.EnthalpyKjMolError), "0.0"),
            WithError("ΔS (J/(mol K))", compound => (compound.EntropyJMolK, compound.EntropyJMolKError), "0.0"),
            new("Points", compound => compound.Points > 0 ? compound.Points : null, "0"),
            new("Flags", compound => string.Join(", ", compound.Flags))
        );
        if (model.Outliers.Count > 0)
        {
            Print.Line("\nLeft out, because the compound's other runs contradict them:");
            Print.Table<TimeOutlier>(
                model.Outliers,
                new("Compound", outlier => outlier.Name),
                new("Run", outlier => outlier.Method),
                new("Time (min)", outlier => outlier.TimeMin, "0.000"),
                new("Expected (min)", outlier => outlier.TimeMin - outlier.ResidualMin, "0.000")
            );
        }
        Print.Line(
            $"\nWrote {path}: {Figures.Count(model.Compounds.Count, "compound")}, "
                + $"width factor {model.WidthFactor:0.00}."
        );
    }

    public static void Prediction(OvenPrediction prediction)
    {
        Print.Line($"Oven: {prediction.Oven} ({prediction.Oven.DurationMin():0.0} min)\n");
        Print.Table<ProgrammedPeak>(
            prediction.Peaks,
            new("Compound", peak => peak.Name),
            new("Time (min)", peak => peak.TimeMin, "0.000"),
            new("± (min)", peak => peak.TimeUncertaintyMin, "0.000"),
            new("Elutes at (°C)", peak => peak.ElutionC, "0.0"),
            new("Width (min)", peak => peak.WidthHalfMin, "0.000"),
            new("Resolution", peak => peak.Resolution, "0.00"),
            new("Index", peak => peak.Index, "0.0"),
            new("Flags", peak => string.Join(", ", peak.Flags))
        );
        if (prediction.ClosestPair is { } pair)
            Print.Line($"\nClosest pair: {pair.First} and {pair.Second}, resolution {pair.Resolution:0.00}.");
        if (prediction.LadderMisfitMin is { } misfit)
            Print.Line($"After the correction, the standards are {60 * misfit:0.0} s off (root mean square).");
    }

    public static void Warnings(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
            Print.Warning(warning);
    }

    private static Column<ModelCompound> WithError(
        string heading,
        Func<ModelCompound, (double? Value, double? Error)> read,
        string format
    )
    {
        string? Spell(double? number) => number?.ToString(format, CultureInfo.InvariantCulture);
        string? Cell(ModelCompound compound)
        {
            var (value, error) = read(compound);
            return error is null ? Spell(value) : $"{Spell(value)} ± {Spell(error)}";
        }
        return new Column<ModelCompound>(heading, Cell, IsNumber: true);
    }
}
