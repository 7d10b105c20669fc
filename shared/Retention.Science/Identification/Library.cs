using Retention.Science.Indices;
using Retention.Science.Spectra;

namespace Retention.Science.Identification;

/// <summary>Compounds with their indices, mobilities or mass spectra.</summary>
public sealed record Library
{
    /// <summary>The name by which candidates cite it.</summary>
    public required string Name { get; init; }

    /// <summary>The entries. A compound may have several, on different phases or from different sources.</summary>
    public required IReadOnlyList<LibraryEntry> Entries { get; init; }

    /// <summary>
    /// Compounds whose indices are worked out for each run's oven programme, beside the entries; null for none.
    /// </summary>
    public OvenModels.OvenModel? Model { get; init; }

    /// <summary>What was doubtful in reading it.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Whether any entry has a mass spectrum.</summary>
    public bool HasSpectra() => Entries.Any(entry => entry.Spectrum is not null);
}

/// <summary>One compound on one phase.</summary>
public sealed record LibraryEntry
{
    /// <summary>The compound.</summary>
    public required string Name { get; init; }

    /// <summary>Its CAS registry number.</summary>
    public string? Cas { get; init; }

    /// <summary>The stationary phase; in MEKC the surfactant, in zone electrophoresis the buffer.</summary>
    public string? Phase { get; init; }

    /// <summary>The series on whose scale the index stands.</summary>
    public HomologousSeries? Scale { get; init; }

    /// <summary>The retention index. An entry with neither this nor a three-term model matches no index.</summary>
    public double? Index { get; init; }

    /// <summary>The standard uncertainty of the index.</summary>
    public double? IndexUncertainty { get; init; }

    /// <summary>The temperature at which the index holds.</summary>
    public double? TemperatureC { get; init; }

    /// <summary>How the index changes with temperature.</summary>
    public TemperatureModel? TemperatureModel { get; init; }

    /// <summary>The signed effective mobility, in 1e-5 cm²/(V s).</summary>
    public double? Mobility { get; init; }

    /// <summary>The standard uncertainty of the mobility, in the same unit.</summary>
    public double? MobilityUncertainty { get; init; }

    /// <summary>Where the values come from.</summary>
    public string? Source { get; init; }

    /// <summary>Its electron-ionisation mass spectrum.</summary>
    public MassSpectrum? Spectrum { get; init; }

    /// <summary>Whether it has an index, a model of one, or a mobility.</summary>
    internal bool HasValue => (Index ?? Mobility ?? TemperatureModel?.A) is not null;

    /// <summary>The index at a temperature: by the model where there is one, else as listed.</summary>
    public double? IndexAt(Temperature? temperature) =>
        (temperature, TemperatureModel) switch
        {
            ({ Kelvin: var t }, { A: { } a, B: { } b, C: { } c }) => a + b / t + c * Math.Log(t),
            ({ Celsius: var t }, { IndexPerK: { } slope }) when TemperatureC is { } reference => Index
                + slope * (t - reference),
            _ => Index,
        };
}

/// <summary>
/// Index against temperature: a slope about the entry's own temperature, or I = A + B/T + C ln T with T in kelvin.
/// </summary>
public sealed record TemperatureModel
{
    /// <summary>The slope dI/dT.</summary>
    public double? IndexPerK { get; init; }

    /// <summary>The constant of the three-term model.</summary>
    public double? A { get; init; }

    /// <summary>The coefficient of 1/T.</summary>
    public double? B { get; init; }

    /// <summary>The coefficient of ln T.</summary>
    public double? C { get; init; }

    /// <summary>The lowest temperature at which the model was measured.</summary>
    public double? FromK { get; init; }

    /// <summary>The highest.</summary>
    public double? ToK { get; init; }
}
