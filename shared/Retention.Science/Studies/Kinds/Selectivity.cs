using Retention.Science.Fitting;

namespace Retention.Science.Studies.Kinds;

/// <summary>Each compound's difference of index between two phases or surfactants (Muijselaar 1994, Table 5).</summary>
internal sealed class Selectivity()
    : StudyKind(
        "selectivity",
        "Selectivity",
        "ΔI = I(phase) - I(reference)",
        "compound; phase and index, or index_PHASE for each phase",
        Quantity.Index,
        leastDistinct: 1
    )
{
    private static readonly Quantity OnReference = new("reference_index", "index on the reference", IsPositive: false);
    private static readonly Quantity Difference = new("difference", "ΔI", IsPositive: false);
    private static readonly Quantity DifferenceError = new("difference_error", "error of ΔI", IsPositive: false);
    private static readonly StringComparer Names = StringComparer.OrdinalIgnoreCase;

    public override IReadOnlyList<IReadOnlyList<Quantity>> Needs =>
        [
            [Quantity.Index],
        ];

    private protected override Quantity[] GroupedBy => [Quantity.Temperature];

    public override bool ComparesCompounds => true;

    // A group is a pair of phases under the same other conditions. A phase with no partner stands alone, to be refused.
    private protected override IEnumerable<Group> Split(
        IReadOnlyList<Observation> observations,
        StudyOptions options
    ) =>
        from set in Grouping.Split(observations, label => label is Observation.SeriesLabel, GroupedBy)
        let phases = set.Observations.Select(observation => observation.Phase).OfType<string>().Distinct(Names).ToList()
        let pairs = phases.SelectMany(
            (phase, i) =>
                (options.Reference is null ? phases[..i] : phases)
                    .Where(other => other != phase && Names.Equals(other, options.Reference ?? other))
                    .Select(other => new Dictionary<string, string>(set.Labels)
                    {
                        [Observation.PhaseLabel] = phase,
                        [Observation.ReferenceLabel] = other,
                    })
        )
        from labels in pairs.DefaultIfEmpty(new(set.Labels))
        select new Group(labels, set.Observations);

    private protected override IReadOnlyList<Observation> Prepare(Group group, StudyOptions options)
    {
        if (!group.Labels.TryGetValue(Observation.ReferenceLabel, out var referencePhase))
            throw new InputException(
                $"indices on {(options.Reference is { } name ? $"{name} and on another phase" : "two phases")} are needed"
            );
        var phase = group.Labels[Observation.PhaseLabel];
        var own = Indices(phase);
        var references = Indices(referencePhase);
        var compared = On(phase)
            .Select(observation =>
            {
                var mine = own[Name(observation)].ToList();
                var theirs = references[Name(observation)].ToList();
                if (mine.Count == 0 || theirs.Count == 0)
                    return observation;
                var error = FitStatistics.ErrorOfMean(mine);
                var referenceError = FitStatistics.ErrorOfMean(theirs);
                return observation
                    .With(OnReference, theirs.Average())
                    .With(Difference, mine.Average() - theirs.Average())
                    .With(
                        DifferenceError,
                        error is null || referenceError is null ? null : double.Hypot(error.Value, referenceError.Value)
                    );
            })
            .ToList();
        return compared.Exists(Shapes) ? compared : throw new InputException("no compound has an index on both phases");

        IEnumerable<Observation> On(string wanted) =>
            group.Observations.Where(observation => Names.Equals(observation.Phase, wanted));

        ILookup<string, double> Indices(string wanted) =>
            On(wanted)
                .Where(observation => observation.LeftOut is null)
                .ToLookup(Name, observation => observation.Need(Quantity.Index), Names);

        static string Name(Observation observation) =>
            observation.Compound ?? throw observation.Refuse("the compound has no name");
    }

    private protected override bool Shapes(Observation observation) => observation.Find(OnReference) is not null;

    private protected override bool TestsLackOfFit(Sample sample) => false;

    private protected override (double X, double Y) Locate(Observation observation, StudyOptions options) =>
        (observation.Need(OnReference), observation.Need(Quantity.Index) - observation.Need(OnReference));

    private protected override Model Fit(Sample sample)
    {
        // A compound counts once, however often it was run.
        double[] differences =
        [
            .. sample
                .Observations.DistinctBy(observation => observation.Compound, Names)
                .Select(o => o.Need(Difference)),
        ];
        var mean = differences.Average();
        return new Model(
            OnReference.Title,
            Difference.Title,
            _ => mean,
            Parameters: 1,
            [
                new("meanDifference", "mean ΔI", null, mean, FitStatistics.ErrorOfMean(differences)),
                FittedValue.Statistic("compounds", "compounds", differences.Length),
            ]
        )
        {
            Name = "mean",
            PointValues = observation =>
                [new("difference", "mean ΔI", null, observation.Find(Difference), observation.Find(DifferenceError))],
        };
    }
}
