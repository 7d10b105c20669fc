using Retention.Science.Fitting;

namespace Retention.Science.Studies.Prediction;

/// <summary>
/// Predicts a mixture's run at another temperature or surfactant concentration, and finds the best one.
/// </summary>
public static class Predictor
{
    // The worst pair's measure has a local maximum between each two crossings of peaks. This many steps tell those
    // maxima apart down to half a kelvin in GC.
    private const int WindowSteps = 200;

    /// <summary>Every quantity that a prediction can use.</summary>
    public static IReadOnlyList<Quantity> Reads { get; } =
    [
        Quantity.Temperature,
        Quantity.Index,
        Quantity.Distribution,
        Quantity.Plates,
        .. Partition.RetentionQuantities,
        .. Partition.PhaseRatioQuantities,
    ];

    /// <summary>
    /// Models each compound against the condition asked for; with none, against the one that was varied.
    /// </summary>
    /// <exception cref="InputException">The request itself is impossible.</exception>
    public static PredictionResult Predict(
        IEnumerable<Observation> observations,
        PredictionRequest request,
        StudyOptions? options = null
    )
    {
        options ??= new();
        if (request is { TemperatureC: not null, SurfactantMM: not null })
            throw new InputException(
                "predict at a temperature or at a concentration, not both: the models vary one at a time"
            );
        var used = observations.Where(observation => observation.LeftOut is null).Select(options.Complete).ToList();
        var byTemperature =
            request.TemperatureC is not null
            || (request.SurfactantMM is null && Levels(Quantity.Temperature) >= Levels(Quantity.Concentration));
        var (varied, held) = byTemperature
            ? (Quantity.Temperature, Quantity.Concentration)
            : (Quantity.Concentration, Quantity.Temperature);
        used.RemoveAll(observation => observation.Find(varied) is null);
        if (used.Count == 0)
            throw new InputException($"no observation states its {varied.Label}, so there is nothing to predict from");
        var target = request.TemperatureC is { } celsius
            ? Temperature.FromCelsius(celsius).Kelvin
            : request.SurfactantMM;
        if (target is not null && varied.Fault(target.Value) is not null)
            throw new InputException(
                $"no separation runs at that {varied.Label}; it is asked for in {(byTemperature ? "°C" : varied.Unit)}"
            );

        List<MixturePrediction> results = [];
        List<GroupRefusal> refusals = [];
        foreach (var mixture in Grouping.Split(used, label => label != Observation.CompoundLabel, held))
        {
            var groups = Grouping.Split(mixture.Observations, _ => true, held).ToList();
            var compounds = new List<CompoundModel>();
            foreach (var group in groups)
                Attempt(group, () => compounds.Add(new(group.Observations, varied, request, options)));
            if (compounds.Count > 0)
                Attempt(mixture, () =>
                    results.Add(Predict(mixture, compounds, groups.Count - compounds.Count, varied, target, request))
                );
        }
        return new(results, refusals);

        int Levels(Quantity quantity) =>
            used.Select(observation => observation.Find(quantity)).OfType<double>().Distinct().Count();

        void Attempt(Group group, Action work)
        {
            try
            {
                work();
            }
            catch (InputException refusal)
            {
                refusals.Add(new(group.Labels, refusal.Cause));
            }
        }
    }

    private static MixturePrediction Predict(
        Group group,
        List<CompoundModel> compounds,
        int refused,
        Quantity varied,
        double? target,
        PredictionRequest request
    )
    {
        var from = compounds.Max(compound => compound.Range.From);
        var to = compounds.Min(compound => compound.Range.To);
        if (from > to)
            throw new InputException($"the compounds were measured over no common range of {varied.Label}");
        var mixture = new Mixture(compounds, request.Technique, from);
        var range = new ValidRange(
            varied.Label,
            varied == Quantity.Temperature ? "°C" : varied.Unit,
            Shown(from),
            Shown(to)
        );
        var requested = target is null ? null : Separate(target.Value);
        var best = mixture.Measure is null
            ? null
            : Separate(Scan.Least(condition => -Worst(condition), from, to, WindowSteps));
        double[] steps = [.. Enumerable.Range(0, WindowSteps + 1).Select(i => from + (to - from) * i / WindowSteps)];
        string?[] warnings =
        [
            requested is { Extrapolated: true } ? $"extrapolated: the measured range is {range}" : null,
            refused > 0
                ? $"compounds with no model ({refused}) are missing from the pairs, so a worse pair may exist"
                : null,
            TemperatureScale.Doubt(group.Observations),
            .. compounds.SelectMany(compound => compound.Warnings()).Distinct(),
        ];
        return new()
        {
            Labels = group.Labels,
            Range = range,
            Measure = mixture.Measure,
            Requested = requested,
            Best = best,
            Window = best is null ? null : new("worst pair", [.. steps.Select(Shown)], [.. steps.Select(Worst)]),
            Validation = request.Validate ? Validate(compounds) : [],
            Warnings = [.. warnings.OfType<string>()],
        };

        double Worst(double condition) => mixture.At(condition).WorstPair!.Value;

        double Shown(double condition) =>
            Math.Round(varied == Quantity.Temperature ? new Temperature(condition).Celsius : condition, 6);

        Separation Separate(double condition) => mixture.At(condition) with { Condition = Shown(condition) };
    }

    private static List<Validation> Validate(List<CompoundModel> compounds) =>
        [
            .. compounds
                .SelectMany(compound => compound.LeaveOneOut())
                .GroupBy(miss => (miss.Quantity, miss.Unit), miss => Math.Abs(miss.Error))
                .Select(errors => new Validation(
                    errors.Key.Quantity,
                    errors.Key.Unit,
                    errors.Count(),
                    Math.Sqrt(errors.Average(error => error * error)),
                    errors.Max()
                )),
        ];
}
