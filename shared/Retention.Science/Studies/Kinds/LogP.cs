using Retention.Science.Fitting;

namespace Retention.Science.Studies.Kinds;

/// <summary>
/// The index against hydrophobicity. Homologues set the line, and polar solutes leave it (Muijselaar 1994, Figure 6).
/// </summary>
internal sealed class LogP()
    : StudyKind(
        "log-p",
        "Index against log P",
        "I = slope × log P + intercept",
        "compound; log_p; index; carbon, filled for the homologues",
        Quantity.LogP,
        leastDistinct: 3
    )
{
    public override IReadOnlyList<IReadOnlyList<Quantity>> Needs =>
        [
            [Quantity.LogP, Quantity.Index],
        ];

    private protected override Quantity[] AlsoReads => [Quantity.Carbon];

    private protected override Quantity[] GroupedBy => [Quantity.Temperature];

    public override bool ComparesCompounds => true;

    // Other text, such as a compound's functional group, describes a point and must not part it from the homologues.
    private protected override IEnumerable<Group> Split(
        IReadOnlyList<Observation> observations,
        StudyOptions options
    ) =>
        Grouping.Split(
            observations,
            label => label is Observation.PhaseLabel or Observation.SurfactantLabel,
            GroupedBy
        );

    private protected override IReadOnlyList<Observation> Prepare(Group group, StudyOptions options) =>
        group.Observations.Any(Shapes)
            ? group.Observations
            : throw new InputException(
                "the line is fitted on the homologues: fill the column carbon for at least three"
            );

    private protected override bool Shapes(Observation observation) => observation.Find(Quantity.Carbon) is not null;

    private protected override (double X, double Y) Locate(Observation observation, StudyOptions options) =>
        (observation.Need(Quantity.LogP), observation.Need(Quantity.Index));

    private protected override Model Fit(Sample sample)
    {
        var line = sample.Line();
        return new Model(
            Quantity.LogP.Title,
            Quantity.Index.Title,
            x => line.At(1, x),
            Parameters: 2,
            [
                new("slope", "slope", null, line.Coefficients[1], line.Error(1)),
                new("intercept", "intercept", null, line.Coefficients[0], line.Error(0)),
                FittedValue.Statistic("r", "r", line.Correlation(sample.Y)),
            ]
        );
    }
}
