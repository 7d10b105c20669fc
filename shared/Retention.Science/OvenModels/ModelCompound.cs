using MathNet.Numerics.LinearAlgebra;
using Retention.Science.Methods;

namespace Retention.Science.OvenModels;

/// <summary>
/// One compound of an <see cref="OvenModel"/>. An error is a standard error, and null where the data give none.
/// </summary>
public sealed record ModelCompound
{
    private const int ParameterCount = 3;

    /// <summary>Its name.</summary>
    public required string Name { get; init; }

    /// <summary>Its carbon number, if it is a member of the ladder.</summary>
    public int? Carbon { get; init; }

    /// <summary>The temperature at which its retention factor is 1.</summary>
    public required double CharacteristicC { get; init; }

    /// <summary>The error of <see cref="CharacteristicC"/>.</summary>
    public double? CharacteristicCError { get; init; }

    /// <summary>The cooling that multiplies its retention factor by e there.</summary>
    public required double ThetaK { get; init; }

    /// <summary>The error of <see cref="ThetaK"/>.</summary>
    public double? ThetaKError { get; init; }

    /// <summary>The change of heat capacity on sorption.</summary>
    public required double HeatCapacityJMolK { get; init; }

    /// <summary>The error of <see cref="HeatCapacityJMolK"/>.</summary>
    public double? HeatCapacityJMolKError { get; init; }

    /// <summary>The enthalpy of sorption at the characteristic temperature.</summary>
    public double? EnthalpyKjMol { get; init; }

    /// <summary>The error of <see cref="EnthalpyKjMol"/>.</summary>
    public double? EnthalpyKjMolError { get; init; }

    /// <summary>The entropy of sorption there, for the distribution constant K = k β.</summary>
    public double? EntropyJMolK { get; init; }

    /// <summary>The error of <see cref="EntropyJMolK"/>, without that of the phase ratio.</summary>
    public double? EntropyJMolKError { get; init; }

    /// <summary>The covariances of the three parameters, by rows.</summary>
    public IReadOnlyList<double>? Covariance { get; init; }

    /// <summary>How many times or retention factors were fitted.</summary>
    public int Points { get; init; }

    /// <summary>The lowest temperature at which it eluted in the fitted data; null for given parameters.</summary>
    public double? LowestElutionC { get; init; }

    /// <summary>The highest such temperature.</summary>
    public double? HighestElutionC { get; init; }

    /// <summary>Some of <see cref="OvenModelFlags"/>.</summary>
    public IReadOnlyList<string> Flags { get; init; } = [];

    internal RetentionParameters Parameters =>
        new(Temperature.FromCelsius(CharacteristicC).Kelvin, ThetaK, HeatCapacityJMolK);

    internal static ModelCompound Of(
        string name,
        RetentionParameters parameters,
        Matrix<double>? covariance,
        double phaseRatio
    )
    {
        var isKnown = covariance?.Enumerate().All(double.IsFinite) == true;
        var compound = new ModelCompound
        {
            Name = name,
            CharacteristicC = new Temperature(parameters.CharacteristicK).Celsius,
            ThetaK = parameters.ThetaK,
            HeatCapacityJMolK = parameters.HeatCapacity,
            EnthalpyKjMol = parameters.Enthalpy / 1000,
            EntropyJMolK = parameters.Entropy(phaseRatio),
            Covariance = isKnown ? covariance!.ToRowMajorArray() : null,
        };
        return compound with
        {
            CharacteristicCError = compound.ErrorOf(varied => varied.CharacteristicK),
            ThetaKError = compound.ErrorOf(varied => varied.ThetaK),
            HeatCapacityJMolKError = compound.ErrorOf(varied => varied.HeatCapacity),
            EnthalpyKjMolError = compound.ErrorOf(varied => varied.Enthalpy / 1000),
            EntropyJMolKError = compound.ErrorOf(varied => varied.Entropy(phaseRatio)),
        };
    }

    /// <summary>The standard error that the parameters give a function of them: the root of J cov Jᵀ.</summary>
    internal double? ErrorOf(Func<RetentionParameters, double> function)
    {
        if (Covariance is null)
            return null;
        var gradient = Parameters.Gradient(function);
        var variance = 0.0;
        for (var i = 0; i < Covariance.Count; i++)
            variance += gradient[i / ParameterCount] * Covariance[i] * gradient[i % ParameterCount];
        return Math.Sqrt(Math.Max(0, variance));
    }

    /// <summary>Refuses parameters that no compound has.</summary>
    /// <exception cref="InputException">A value is impossible; the place is its name.</exception>
    public void Validate()
    {
        const double icePoint = RetentionParameters.IcePointK;
        Require.Text(Name, "name");
        Require.Between(Carbon, 1, Indices.Indexing.MostCarbons, "carbon");
        Require.Between(
            CharacteristicC,
            Math.Floor(RetentionParameters.MinCharacteristicK - icePoint),
            Math.Ceiling(RetentionParameters.MaxCharacteristicK - icePoint),
            "characteristicC"
        );
        Require.Between(ThetaK, RetentionParameters.MinThetaK, RetentionParameters.MaxThetaK, "thetaK");
        Require.Between(
            HeatCapacityJMolK,
            -RetentionParameters.MaxHeatCapacity,
            RetentionParameters.MaxHeatCapacity,
            "heatCapacityJMolK"
        );
        Require.That(
            Covariance is null
                || (
                    Covariance.Count == ParameterCount * ParameterCount
                    && Covariance.All(value => Math.Abs(value) < 1e30)
                ),
            "covariance",
            "must hold nine numbers"
        );
        Require.That(Flags is not null, "flags", "must be a list");
    }
}
