using Retention.Science.Fitting;
using Retention.Science.Studies.Kinds;

namespace Retention.Science.Studies;

/// <summary>
/// A kind of study. Each states its axes and its model; grouping, checks, residuals and ranges are common to all.
/// </summary>
public abstract class StudyKind
{
    /// <summary>Rises whenever the same observations could give another fit.</summary>
    public const int Version = 2;

    // Enough for a curve to look smooth, and few enough to store with every fit.
    private const int CurveSteps = 60;

    // Strict, because precise replicates show the slightest departure from any model.
    private const double LackOfFitChance = 0.01;

    private protected StudyKind(
        string name,
        string title,
        string formula,
        string columns,
        Quantity varied,
        int leastDistinct
    ) =>
        (Name, Title, Formula, Columns, Varied, LeastDistinct) = (name, title, formula, columns, varied, leastDistinct);

    /// <summary>Every kind that can be fitted to a table.</summary>
    public static IReadOnlyList<StudyKind> All { get; } =
    [
        new VantHoff(),
        new IndexTemperature(),
        new Surfactant(),
        new Cmc(),
        new Selectivity(),
        new LogP(),
        new VanDeemter(),
        new Homologues(),
        new Vaporisation(),
        new HeatingRate(),
    ];

    /// <summary>
    /// The kind whose result holds an <see cref="OvenModels.OvenModel"/>. It takes runs with their methods, and no
    /// table.
    /// </summary>
    public static StudyKind OvenModel { get; } = new OvenModelStudy();

    /// <summary>Every kind that a server can keep.</summary>
    public static IReadOnlyList<StudyKind> OnServer { get; } = [.. All, OvenModel];

    /// <summary>Its name on the command line and in the API.</summary>
    public string Name { get; }

    /// <summary>Its name in a heading.</summary>
    public string Title { get; }

    /// <summary>Its model, as text.</summary>
    public string Formula { get; }

    /// <summary>The columns that it needs, as text.</summary>
    public string Columns { get; }

    /// <summary>The quantity that is varied within a group.</summary>
    public Quantity Varied { get; }

    /// <summary>
    /// The sets of quantities of which an observation must have one. One that has none is left out, and says what it
    /// lacks.
    /// </summary>
    public abstract IReadOnlyList<IReadOnlyList<Quantity>> Needs { get; }

    /// <summary>Every quantity that it can use.</summary>
    public IReadOnlyList<Quantity> Reads => [.. Needs.SelectMany(set => set).Union(AlsoReads).Union(GroupedBy)];

    /// <summary>
    /// Whether a group's points are different compounds, rather than one compound under different conditions.
    /// </summary>
    public virtual bool ComparesCompounds => false;

    /// <summary>Whether a table can hold its observations.</summary>
    public virtual bool TakesTable => true;

    /// <summary>The conditions that form groups, as labels do.</summary>
    private protected virtual Quantity[] GroupedBy => [];

    private protected virtual Quantity[] AlsoReads => [];

    // One more than the model's parameters, so that the model can be seen to fail.
    private int LeastDistinct { get; }

    /// <summary>The kind of this name.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static StudyKind Named(string name) =>
        OnServer.FirstOrDefault(kind => kind.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"there is no study '{name}'; the kinds are {string.Join(", ", OnServer.Select(kind => kind.Name))}"
        );

    /// <summary>
    /// Fits every group. A group that cannot be fitted is refused with its cause, and does not affect the others.
    /// </summary>
    public StudyResult Fit(IEnumerable<Observation> observations, StudyOptions? options = null) =>
        FitGroups(observations, options ?? new());

    private protected virtual StudyResult FitGroups(IEnumerable<Observation> observations, StudyOptions options)
    {
        List<StudyFit> fits = [];
        List<GroupRefusal> refusals = [];
        var completed = observations
            .Select(options.Complete)
            .Select(observation =>
                observation with
                {
                    LeftOut = observation.LeftOut ?? Quantity.Lacking(Needs, observation),
                }
            );
        foreach (var group in Split([.. completed], options))
        {
            try
            {
                fits.Add(FitGroup(group, options));
            }
            catch (InputException refusal)
            {
                refusals.Add(new(group.Labels, refusal.Cause));
            }
        }
        return new(Name, fits, refusals);
    }

    private protected virtual IEnumerable<Group> Split(IReadOnlyList<Observation> observations, StudyOptions options) =>
        Grouping.Split(observations, label => !ComparesCompounds || label != Observation.CompoundLabel, GroupedBy);

    /// <summary>Derives what an observation can only get from the rest of its group.</summary>
    private protected virtual IReadOnlyList<Observation> Prepare(Group group, StudyOptions options) =>
        group.Observations;

    /// <summary>False for an observation that is only compared with the model.</summary>
    private protected virtual bool Shapes(Observation observation) => true;

    /// <summary>An observation's place on the model's axes.</summary>
    private protected abstract (double X, double Y) Locate(Observation observation, StudyOptions options);

    private protected abstract Model Fit(Sample sample);

    /// <summary>The varied quantity at a place on the x axis.</summary>
    private protected virtual double VariedAt(double x) => x;

    private StudyFit FitGroup(Group group, StudyOptions options)
    {
        // A condition that forms the group must be possible, even where the model does not use it.
        foreach (var condition in GroupedBy)
            group.Observations[0].Optional(condition);
        var observations = Prepare(group, options);
        var used = observations.Where(IsUsed).ToList();
        var places = used.ConvertAll(observation => Locate(observation, options));
        var sample = new Sample(
            used,
            [.. places.Select(place => place.X)],
            [.. places.Select(place => place.Y)],
            options
        );
        Grouping.RequireDistinct(Varied, sample.X, LeastDistinct, LeftOut(observations));

        var model = Fit(sample);
        var squares = places.Sum(place => Math.Pow(place.Y - model.Curve(place.X), 2));
        if (!double.IsFinite(squares))
            throw Sample.Singular();
        var freedom = used.Count - model.Parameters;
        var lackOfFit = LackOfFit(sample, squares, freedom);
        var misfit =
            lackOfFit < LackOfFitChance ? "the points leave the model by more than their replicates scatter" : null;
        var stray = TestsLackOfFit(sample) ? StrayPoint.Warning(sample, model.Curve, model.Parameters, Refit) : null;
        return new StudyFit
        {
            Labels = group.Labels,
            Values =
            [
                .. model.Values,
                FittedValue.Statistic("s", "s", Math.Sqrt(squares / freedom)),
                FittedValue.Statistic("n", "n", used.Count),
                FittedValue.Statistic("lackOfFitP", "lack of fit p", lackOfFit),
            ],
            Findings = model.Findings,
            XTitle = model.XTitle,
            YTitle = model.YTitle,
            Points = [.. observations.Select(observation => Point(observation, model, options))],
            Curves =
            [
                .. model
                    .Rivals.Prepend((model.Name, model.Curve))
                    .Select(curve => Draw(curve.Name, curve.Curve, sample.X)),
            ],
            Range = ValidRange.Of(Varied, [.. sample.X.Select(VariedAt)]),
            Warnings =
            [
                .. model
                    .Warnings.Append(misfit)
                    .Append(stray)
                    .Append(TemperatureScale.Doubt(used))
                    .Append(LeftOut(observations))
                    .OfType<string>()
                    .Distinct(),
            ],
        };
    }

    private Func<double, double> Refit(Sample fewer)
    {
        Grouping.RequireDistinct(Varied, fewer.X, LeastDistinct);
        return Fit(fewer).Curve;
    }

    private static string? LeftOut(IReadOnlyList<Observation> observations)
    {
        var reasons = observations
            .Where(observation => observation.LeftOut is not null)
            .GroupBy(observation => observation.LeftOut, observation => observation.Source?.Place)
            .Select(places =>
                $"{(places.Count() > 1 ? $"{places.Count()} points" : places.Single() ?? "1 point")} ({places.Key})"
            )
            .ToList();
        return reasons.Count > 0 ? $"left out: {string.Join(", ", reasons)}" : null;
    }

    private bool IsUsed(Observation observation) => observation.LeftOut is null && Shapes(observation);

    private FitPoint Point(Observation observation, Model model, StudyOptions options)
    {
        var point = new FitPoint
        {
            Compound = observation.Compound,
            Used = IsUsed(observation),
            LeftOut = observation.LeftOut,
            Source = observation.Source,
        };
        try
        {
            point = point with { Values = model.PointValues(observation) };
            var (x, y) = Locate(observation, options);
            var fitted = model.Curve(x);
            return double.IsFinite(x + y - fitted) ? point with { X = x, Y = y, Fitted = fitted } : point;
        }
        catch (InputException) when (!point.Used)
        {
            // An impossible value is a usual reason for leaving a point out. It is listed, with no place.
            return point;
        }
    }

    /// <summary>
    /// The F test of the residuals against the scatter of replicates; null without replicates that differ.
    /// </summary>
    private double? LackOfFit(Sample sample, double squares, int freedom)
    {
        var levels = sample
            .Y.Select((y, i) => (y, Level: (sample.X[i], sample.Observations[i].Compound?.ToUpperInvariant())))
            .GroupBy(point => point.Level, point => point.y)
            .ToList();
        if (levels.TrueForAll(level => level.Distinct().Count() == 1) || !TestsLackOfFit(sample))
            return null;
        var scatter = levels.Sum(level => FitStatistics.Spread([.. level]));
        return FitStatistics.ChanceOfGain(sample.Y, (squares, freedom), (scatter, sample.Y.Length - levels.Count));
    }

    /// <summary>False where the points are not expected to follow the curve within their precision.</summary>
    private protected virtual bool TestsLackOfFit(Sample sample) => true;

    private static FitCurve Draw(string name, Func<double, double> curve, double[] measured)
    {
        var from = measured.Min();
        var to = measured.Max();
        double[] x = [.. Enumerable.Range(0, CurveSteps + 1).Select(i => from + (to - from) * i / CurveSteps)];
        return new(name, x, [.. x.Select(curve)]);
    }
}
