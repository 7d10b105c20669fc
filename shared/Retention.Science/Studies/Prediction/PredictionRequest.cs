namespace Retention.Science.Studies.Prediction;

/// <summary>What to predict. With neither condition, only the best one is sought.</summary>
public sealed record PredictionRequest
{
    /// <summary>The temperature to predict at.</summary>
    public double? TemperatureC { get; init; }

    /// <summary>The surfactant concentration to predict at.</summary>
    public double? SurfactantMM { get; init; }

    /// <summary>
    /// Needed only for CZE, where times follow mobilities and there is no k. A surfactant or micelle time marks
    /// MEKC.
    /// </summary>
    public Technique? Technique { get; init; }

    /// <summary>
    /// The model of index against temperature. Where null, a line, unless the logarithmic curve is significantly
    /// better.
    /// </summary>
    public TemperatureCurve? Curve { get; init; }

    /// <summary>Whether to test the models by leaving out one inner condition at a time.</summary>
    public bool Validate { get; init; }
}

/// <summary>The models of index against temperature.</summary>
public enum TemperatureCurve
{
    /// <summary>A straight line.</summary>
    Line,

    /// <summary>A + B/T + C ln T.</summary>
    Logarithmic,

    /// <summary>a + b/(T + c); a line where that has no solution.</summary>
    Antoine,
}
