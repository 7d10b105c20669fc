using Retention.Science.Indices;

namespace Retention.Science.Studies.Prediction;

/// <summary>All that a compound's observations say about how it moves with one condition.</summary>
internal sealed class CompoundModel
{
    private readonly IReadOnlyList<Observation> observations;
    private readonly Quantity varied;
    private readonly PredictionRequest request;
    private readonly StudyOptions options;
    private readonly bool isMekc;
    private readonly List<(Sample Sample, Func<Sample, Trend> Model, Trend Trend)> fits = [];
    private readonly Trend? index,
        distribution,
        retention,
        time,
        holdUp,
        micelles;

    public CompoundModel(
        IReadOnlyList<Observation> observations,
        Quantity varied,
        PredictionRequest request,
        StudyOptions options
    )
    {
        this.observations = observations;
        this.varied = varied;
        this.request = request;
        this.options = options;
        double[] conditions = [.. observations.Select(observation => observation.Need(varied))];
        Grouping.RequireDistinct(varied, conditions, Trend.LeastDistinct);
        Range = ValidRange.Of(varied, conditions);

        isMekc = request.Technique == Technique.Mekc || observations.Any(HasMicelles);

        var byTemperature = varied == Quantity.Temperature;
        Func<Sample, Trend> follow = byTemperature ? Trend.VantHoff : Trend.Line;
        index = Fit(
            Read(Quantity.Index),
            byTemperature ? sample => Trend.IndexByTemperature(sample, request.Curve) : Trend.Constant
        );
        distribution = Fit(Read(Quantity.Distribution), byTemperature ? Trend.VantHoff : Trend.Constant);
        retention = Fit(RetentionFactor, follow);
        holdUp = Fit(Read(Quantity.HoldUpTime), follow);
        micelles = Fit(Read(Quantity.MicelleTime), follow);
        time = retention is null || holdUp is null ? Fit(Read(Quantity.Time), follow) : null;
        Plates = observations.Average(Read(Quantity.Plates));
        if ((index ?? distribution ?? retention ?? time) is null)
            throw new InputException(
                "there is nothing to predict from: give index, k, distribution_coefficient or time_min"
            );
    }

    public string? Name => observations[0].Compound;

    public ValidRange Range { get; }

    public double? Plates { get; }

    /// <summary>Whether this is MEKC without both markers' times, where k gives no time or resolution.</summary>
    public bool LacksWindow => isMekc && (holdUp is null || micelles is null);

    public PredictedPeak At(double condition)
    {
        var k = retention?.At(condition);
        if (k <= 0)
            throw new InputException(
                $"at {varied.Spell(condition)}, k of {Name ?? "the compound"} is not above zero: that is under the cmc"
            );
        var (minutes, error) =
            k is not null && holdUp is not null && !LacksWindow
                ? TimeOf(k.Value, condition)
                : (time?.At(condition), time?.ErrorAt(condition));
        var peak = new PredictedPeak
        {
            Compound = Name,
            Index = index?.At(condition),
            IndexError = index?.ErrorAt(condition),
            DistributionCoefficient = distribution?.At(condition),
            DistributionCoefficientError = distribution?.ErrorAt(condition),
            RetentionFactor = k,
            RetentionFactorError = retention?.ErrorAt(condition),
            TimeMin = minutes,
            TimeMinError = error,
            Extrapolated = !Range.Contains(condition),
        };
        double?[] numbers =
        [
            peak.Index,
            peak.IndexError,
            peak.DistributionCoefficient,
            peak.DistributionCoefficientError,
            k,
            peak.RetentionFactorError,
            minutes,
            error,
        ];
        return
            numbers.OfType<double>().All(number => Math.Abs(number) < Quantity.Vast)
            && !(minutes <= 0 || peak.DistributionCoefficient <= 0)
            ? peak
            : throw new InputException(
                $"the models of {Name ?? "the compound"} break down at {varied.Spell(condition)}"
            );
    }

    /// <summary>Names the observations that lie far from the trend of the others, and a missing micelle time.</summary>
    public IEnumerable<string> Warnings()
    {
        foreach (var (sample, model, trend) in fits)
        {
            if (StrayPoint.Warning(sample, trend.At, Trend.MaxParameters, fewer => model(fewer).At) is { } stray)
                yield return stray;
        }
        if (LacksWindow && retention is not null && holdUp is not null)
            yield return "with a surfactant, times and resolutions need micelle_time_min too";
    }

    /// <summary>The markers' times, where this is MEKC.</summary>
    public (double HoldUp, double Micelles)? Window(double condition) =>
        holdUp is null || micelles is null ? null : (holdUp.At(condition), micelles.At(condition));

    /// <summary>
    /// Predicts each inner condition from the others, and compares with the mean of what was measured there.
    /// </summary>
    public IEnumerable<(string Quantity, string? Unit, double Error)> LeaveOneOut()
    {
        var levels = observations.GroupBy(observation => observation.Need(varied)).OrderBy(level => level.Key).ToList();
        foreach (var level in levels.Count > Trend.LeastDistinct ? levels[1..^1] : [])
        {
            var peak = new CompoundModel(
                [.. observations.Where(other => other.Need(varied) != level.Key)],
                varied,
                request,
                options
            ).At(level.Key);
            if (peak.Index - level.Average(Read(Quantity.Index)) is { } difference)
                yield return (Quantity.Index.Label, null, difference);
            (Quantity, double?)[] ratios =
            [
                (Quantity.Distribution, peak.DistributionCoefficient / level.Average(Read(Quantity.Distribution))),
                (Quantity.RetentionFactor, peak.RetentionFactor / level.Average(RetentionFactor)),
                (Quantity.Time, peak.TimeMin / level.Average(Read(Quantity.Time))),
            ];
            foreach (var (quantity, ratio) in ratios)
            {
                if (ratio is not null)
                    yield return (quantity.Label, "%", 100 * (ratio.Value - 1));
            }
        }
    }

    private static Func<Observation, double?> Read(Quantity quantity) => observation => observation.Optional(quantity);

    private static bool HasMicelles(Observation observation) =>
        observation.Find(Quantity.Concentration) > 0 || observation.Find(Quantity.MicelleTime) is not null;

    private double? RetentionFactor(Observation observation)
    {
        if (request.Technique == Technique.Cze)
            return null;
        if (Partition.HasRetentionFactor(observation))
            return Partition.RetentionFactor(observation);
        if (observation.Optional(Quantity.Distribution) is { } coefficient)
            return coefficient / Partition.DistributionPerRetention(observation, options);
        return null;
    }

    // The errors of k and of the markers' times are combined as if independent.
    private (double? Minutes, double? Error) TimeOf(double k, double condition)
    {
        var t0 = holdUp!.At(condition);
        var micelle = micelles?.At(condition);
        if (micelle <= t0)
            throw new InputException($"at {varied.Spell(condition)} the micelle time is not after the hold-up time");
        var minutes = RetentionFactors.TimeOf(k, t0, micelle);
        double?[] shifts =
        [
            RetentionFactors.TimeOf(k + (retention!.ErrorAt(condition) ?? 0), t0, micelle) - minutes,
            RetentionFactors.TimeOf(k, t0 + (holdUp.ErrorAt(condition) ?? 0), micelle) - minutes,
            RetentionFactors.TimeOf(k, t0, micelle + micelles?.ErrorAt(condition)) - minutes,
        ];
        return (minutes, Math.Sqrt(shifts.Sum(shift => shift * shift) ?? 0));
    }

    /// <summary>Null for a quantity that was not measured under enough conditions.</summary>
    private Trend? Fit(Func<Observation, double?> read, Func<Sample, Trend> model)
    {
        var known = observations.Where(observation => read(observation) is not null).ToList();
        double[] x = [.. known.Select(observation => observation.Need(varied))];
        if (x.Distinct().Count() < Trend.LeastDistinct)
            return null;
        var sample = new Sample(known, x, [.. known.Select(o => read(o)!.Value)], options);
        var trend = model(sample);
        fits.Add((sample, model, trend));
        return trend;
    }
}
