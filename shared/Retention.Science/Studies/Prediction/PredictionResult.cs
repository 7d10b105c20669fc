namespace Retention.Science.Studies.Prediction;

/// <summary>The predictions for each mixture, and the compounds or mixtures for which there are none.</summary>
/// <param name="Results">One for each set of compounds that share their other labels and conditions.</param>
/// <param name="Refusals">What could not be modelled.</param>
public sealed record PredictionResult(IReadOnlyList<MixturePrediction> Results, IReadOnlyList<GroupRefusal> Refusals);

/// <summary>How one mixture should separate.</summary>
public sealed record MixturePrediction
{
    /// <summary>What the compounds share, such as the phase.</summary>
    public required IReadOnlyDictionary<string, string> Labels { get; init; }

    /// <summary>The range in which every compound was measured: in °C, or in mM.</summary>
    public required ValidRange Range { get; init; }

    /// <summary>
    /// What pairs are judged by: the best measure that the data allow. Null when they allow none, or there is no pair.
    /// </summary>
    public PairMeasure? Measure { get; init; }

    /// <summary>The measure's name for a person.</summary>
    public string? MeasureLabel =>
        Measure switch
        {
            PairMeasure.Resolution => "resolution",
            PairMeasure.Selectivity => "selectivity",
            PairMeasure.IndexGap => "difference of index",
            _ => null,
        };

    /// <summary>The separation at the condition asked for.</summary>
    public Separation? Requested { get; init; }

    /// <summary>The separation at the condition, within the range, at which the worst pair is furthest apart.</summary>
    public Separation? Best { get; init; }

    /// <summary>The worst pair's measure across the range: a window diagram.</summary>
    public FitCurve? Window { get; init; }

    /// <summary>How well conditions that were left out are predicted, where that was asked for.</summary>
    public IReadOnlyList<Validation> Validation { get; init; } = [];

    /// <summary>What a chemist should know before trusting the prediction.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The mixture, for a heading; empty when there is only one.</summary>
    public string Describe() => Grouping.Describe(Labels);
}

/// <summary>Measures of how far apart two neighbours are.</summary>
public enum PairMeasure
{
    /// <summary>Their resolution, which needs the plate number.</summary>
    Resolution,

    /// <summary>The ratio of their k, or of their K; failing those, of their times.</summary>
    Selectivity,

    /// <summary>The difference of their indices.</summary>
    IndexGap,
}

/// <summary>A predicted run.</summary>
/// <param name="Condition">
/// The temperature or concentration, in the unit of <see cref="MixturePrediction.Range"/>.
/// </param>
/// <param name="Peaks">In order of elution.</param>
/// <param name="WorstPair">The neighbours that are closest.</param>
public sealed record Separation(double Condition, IReadOnlyList<PredictedPeak> Peaks, PeakPair? WorstPair)
{
    /// <summary>Whether any compound is predicted outside the range in which it was measured.</summary>
    public bool Extrapolated => Peaks.Any(peak => peak.Extrapolated);
}

/// <summary>Two neighbours.</summary>
/// <param name="First">The earlier.</param>
/// <param name="Second">The later.</param>
/// <param name="Value">How far apart they are, by <see cref="MixturePrediction.Measure"/>.</param>
public sealed record PeakPair(string? First, string? Second, double Value);

/// <summary>
/// A compound in a predicted run. Errors are the models' standard errors; what the data do not give is null.
/// </summary>
public sealed record PredictedPeak
{
    /// <summary>The compound.</summary>
    public string? Compound { get; init; }

    /// <summary>Its retention index.</summary>
    public double? Index { get; init; }

    /// <summary>The error of its index.</summary>
    public double? IndexError { get; init; }

    /// <summary>Its K, where K was what was measured.</summary>
    public double? DistributionCoefficient { get; init; }

    /// <summary>The error of its K.</summary>
    public double? DistributionCoefficientError { get; init; }

    /// <summary>Its k.</summary>
    public double? RetentionFactor { get; init; }

    /// <summary>The error of its k.</summary>
    public double? RetentionFactorError { get; init; }

    /// <summary>Its retention or migration time.</summary>
    public double? TimeMin { get; init; }

    /// <summary>The error of its time.</summary>
    public double? TimeMinError { get; init; }

    /// <summary>Its resolution from the peak before.</summary>
    public double? Resolution { get; init; }

    /// <summary>Whether the condition lies outside the range in which this compound was measured.</summary>
    public bool Extrapolated { get; init; }
}

/// <summary>
/// The errors made when each compound's inner conditions are left out in turn, with all their replicates, and
/// predicted.
/// </summary>
/// <param name="Quantity">What was predicted.</param>
/// <param name="Unit">The errors' unit: % of the value, or null for index units.</param>
/// <param name="Count">The number of predictions.</param>
/// <param name="RmsError">Their root mean square error.</param>
/// <param name="WorstError">The largest.</param>
public sealed record Validation(string Quantity, string? Unit, int Count, double RmsError, double WorstError);
