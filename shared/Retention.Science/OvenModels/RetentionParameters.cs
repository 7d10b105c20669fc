namespace Retention.Science.OvenModels;

/// <summary>
/// How a compound's retention factor moves with temperature, in the K-centric form (Blumberg 2017):
/// ln k = (C + Tc/θ)(Tc/T − 1) + C ln(T/Tc), with C = ΔCp/R.
/// </summary>
/// <param name="CharacteristicK">Tc, the temperature at which k is 1.</param>
/// <param name="ThetaK">θ, the cooling that multiplies k by e there.</param>
/// <param name="HeatCapacity">ΔCp, in J/(mol K).</param>
internal readonly record struct RetentionParameters(double CharacteristicK, double ThetaK, double HeatCapacity)
{
    public const double GasConstant = Studies.Partition.GasConstant;
    public const double IcePointK = 273.15;

    // Far beyond any compound that a GC elutes.
    public const double MinCharacteristicK = 100;
    public const double MaxCharacteristicK = 1000;
    public const double MinThetaK = 3;
    public const double MaxThetaK = 200;
    public const double MaxHeatCapacity = 2000;

    /// <summary>Steps for derivatives by finite differences, in the order of <see cref="ToArray"/>.</summary>
    public static readonly double[] DifferenceSteps = [1e-3, 1e-3, 1e-2];

    public bool IsPossible =>
        CharacteristicK is >= MinCharacteristicK and <= MaxCharacteristicK
        && ThetaK is >= MinThetaK and <= MaxThetaK
        && Math.Abs(HeatCapacity) <= MaxHeatCapacity;

    /// <summary>The enthalpy of sorption at Tc, in J/mol.</summary>
    public double Enthalpy => -GasConstant * CharacteristicK * CharacteristicK / ThetaK;

    public static RetentionParameters From(double[] values) => new(values[0], values[1], values[2]);

    /// <summary>
    /// The θ and ΔCp that are usual at a characteristic temperature: round numbers from the Bonn group's runs.
    /// </summary>
    public static RetentionParameters Typical(double characteristicK) =>
        new(characteristicK, 25.3 * Math.Pow(characteristicK / IcePointK, 0.7), 90 + 0.45 * (characteristicK - 423.15));

    public double[] ToArray() => [CharacteristicK, ThetaK, HeatCapacity];

    /// <summary>
    /// The entropy of sorption at Tc, in J/(mol K), where the distribution constant equals the phase ratio.
    /// </summary>
    public double Entropy(double phaseRatio) => Enthalpy / CharacteristicK + GasConstant * Math.Log(phaseRatio);

    /// <summary>The same curve as ln k = A + B/T + C ln T.</summary>
    public (double A, double B, double C) Coefficients()
    {
        var c = HeatCapacity / GasConstant;
        var slope = c + CharacteristicK / ThetaK;
        return (-slope - c * Math.Log(CharacteristicK), slope * CharacteristicK, c);
    }

    public double LogRetention(double kelvin)
    {
        var (a, b, c) = Coefficients();
        return a + b / kelvin + c * Math.Log(kelvin);
    }

    /// <summary>The derivatives of a function of the parameters, in the order of <see cref="ToArray"/>.</summary>
    public double[] Gradient(Func<RetentionParameters, double> function)
    {
        var here = function(this);
        var gradient = new double[DifferenceSteps.Length];
        for (var i = 0; i < gradient.Length; i++)
        {
            var moved = ToArray();
            moved[i] += DifferenceSteps[i];
            gradient[i] = (function(From(moved)) - here) / DifferenceSteps[i];
        }
        return gradient;
    }
}
