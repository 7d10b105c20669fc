namespace Retention.Science.Studies.Prediction;

/// <summary>Compounds that run together, and how far apart neighbours come out.</summary>
internal sealed class Mixture
{
    private readonly IReadOnlyList<CompoundModel> compounds;
    private readonly bool isCze;

    // What elution order follows. It must be known for every compound, or they could not be compared.
    private readonly Func<PredictedPeak, double?>? order;

    /// <param name="inside">A condition at which every compound was measured.</param>
    public Mixture(IReadOnlyList<CompoundModel> compounds, Technique? technique, double inside)
    {
        this.compounds = compounds;
        isCze = technique == Technique.Cze;
        var peaks = compounds.Select(compound => compound.At(inside)).ToList();
        var hasPlates = compounds.All(compound => compound.Plates is not null);
        var hasWindow = !compounds.Any(compound => compound.LacksWindow);
        (Func<PredictedPeak, double?> Order, PairMeasure? Measure)[] choices =
        [
            (peak => peak.RetentionFactor, hasPlates && hasWindow ? PairMeasure.Resolution : PairMeasure.Selectivity),
            (peak => peak.DistributionCoefficient, PairMeasure.Selectivity),
            (peak => isCze ? peak.TimeMin : null, hasPlates ? PairMeasure.Resolution : PairMeasure.Selectivity),
            (peak => peak.Index, PairMeasure.IndexGap),
            (peak => peak.TimeMin, PairMeasure.Selectivity),
        ];
        (order, Measure) = choices.FirstOrDefault(choice =>
            compounds.Count > 1 && peaks.TrueForAll(peak => choice.Order(peak) is not null)
        );
    }

    public PairMeasure? Measure { get; }

    public Separation At(double condition)
    {
        var eluted = compounds
            .Select(compound => (Compound: compound, Peak: compound.At(condition)))
            .OrderBy(entry => order?.Invoke(entry.Peak))
            .ToList();
        var peaks = eluted.ConvertAll(entry => entry.Peak);
        var pairs = new List<PeakPair>();
        for (var i = 1; i < peaks.Count && order is not null; i++)
        {
            var first = order(peaks[i - 1])!.Value;
            var second = order(peaks[i])!.Value;
            var value = Measure switch
            {
                PairMeasure.IndexGap => second - first,
                PairMeasure.Selectivity => second / first,
                _ => Resolution(eluted[i - 1].Compound, eluted[i].Compound, first, second, condition),
            };
            pairs.Add(new(peaks[i - 1].Compound, peaks[i].Compound, value));
            peaks[i] = peaks[i] with { Resolution = Measure == PairMeasure.Resolution ? value : null };
        }
        return new(condition, peaks, pairs.MinBy(pair => pair.Value));
    }

    // An apparent mobility is l L/(V t). It already holds the flow's, and the factor l L/V cancels.
    private double Resolution(
        CompoundModel earlier,
        CompoundModel later,
        double first,
        double second,
        double condition
    ) =>
        isCze
            ? PredictedResolution.Cze(
                (earlier.Plates + later.Plates)!.Value / 2,
                1 / first,
                1 / second,
                flowMobility: 0
            )
        : later.Window(condition) is var (holdUp, micelles)
            ? PredictedResolution.Mekc(later.Plates!.Value, first, second, holdUp, micelles)
        : PredictedResolution.Chromatographic(later.Plates!.Value, first, second);
}
