using MathNet.Numerics.Statistics;
using Retention.Science.Methods;

namespace Retention.Science.OvenModels;

/// <summary>
/// Makes an <see cref="OvenModel"/> from programmed runs, from isothermal retention factors or from known parameters.
/// </summary>
public static class OvenModelFitter
{
    private const string AdviseRates = "Add a run whose heating rate is three or more times faster or slower.";

    // Rates a factor of two apart move a compound's temperature by about 13 K.
    private const double AdvisedSpanK = 12;

    // Widths further from Golay's than this factor are not those of peaks on this column, in minutes.
    private const double MaxWidthFactor = 5;

    /// <summary>
    /// Fits each compound to its times. A compound may be missing from some runs, and a run may be repeated.
    /// </summary>
    /// <exception cref="InputException">The runs have one programme only, or different phases.</exception>
    public static OvenModel Fit(IReadOnlyList<MeasuredTime> times)
    {
        times = RunTimes.NameHomologues(times);
        List<GcConditions> programmes = [.. times.Select(time => time.Conditions).Distinct()];
        if (programmes.Count == 0)
            throw new InputException("there are no times to fit.");
        if (programmes.Count == 1)
        {
            throw new InputException(
                $"all times come from one programme ({programmes[0].Oven}), "
                    + $"which cannot show how retention moves with temperature. {AdviseRates}"
            );
        }
        var phase = CommonPhase(times);
        var series = CommonSeries(times);
        var phaseRatio = programmes[0].PhaseRatio;
        var fitter = new CompoundFitter(phaseRatio);
        List<string> warnings = [];
        List<CompoundFit> fits = [];
        List<TimeOutlier> outliers = [];
        var holdUpsS = programmes.ToDictionary(
            programme => programme,
            programme => fitter.SolverFor(programme).HoldUpS
        );
        foreach (var compound in times.GroupBy(time => time.Compound, StringComparer.OrdinalIgnoreCase))
        {
            var isRetained = compound.ToLookup(time => 60 * time.TimeMin > holdUpsS[time.Conditions]);
            warnings.AddRange(
                isRetained[false]
                    .Select(time =>
                        $"{compound.Key} at {time.TimeMin:0.###} min in {time.Run} is left out: "
                        + $"the carrier gas itself needs {holdUpsS[time.Conditions] / 60:0.###} min."
                    )
            );
            if (!isRetained[true].Any())
                continue;
            var fit = fitter.Fit(compound.Key, [.. isRetained[true]]);
            var carbon = ModelChecks.CarbonOf(compound.Key, compound.Select(time => time.Carbon), warnings);
            fits.Add(fit with { Compound = fit.Compound with { Carbon = carbon } });
            outliers.AddRange(
                compound
                    .Except(fit.Kept)
                    .Select(time => new TimeOutlier(
                        compound.Key,
                        time.Run,
                        time.TimeMin,
                        time.TimeMin - fitter.SolverFor(time.Conditions).TimeS(fit.Compound.Parameters) / 60
                    ))
            );
        }
        RequireSeveralProgrammes(times, fits);
        warnings.AddRange(RunWarnings(times, fits, outliers));
        var widthFactor = WidthFactor(fits, fitter, warnings);
        return ModelChecks.Complete(
            new OvenModel
            {
                Phase = phase,
                Series = series,
                PhaseRatio = phaseRatio,
                Compounds = [.. fits.Select(fit => fit.Compound)],
                WidthFactor = widthFactor,
                FittedTo = programmes,
                Outliers = outliers,
                Warnings = warnings,
            }
        );
    }

    /// <summary>Fits each compound to retention factors that were measured on a method's column.</summary>
    /// <exception cref="InputException">
    /// The method lacks the column's sizes, or no compound has two temperatures.
    /// </exception>
    public static OvenModel Fit(IReadOnlyList<MeasuredRetention> factors, Method method)
    {
        var phaseRatio = GcConditions.PhaseRatioOf(method);
        List<string> warnings = [];
        List<ModelCompound> compounds = [];
        foreach (var compound in factors.GroupBy(factor => factor.Compound, StringComparer.OrdinalIgnoreCase))
        {
            if (IsothermalFitter.Fit(compound.Key, [.. compound], phaseRatio, warnings) is not { } fitted)
                continue;
            var carbon = ModelChecks.CarbonOf(compound.Key, compound.Select(factor => factor.Carbon), warnings);
            compounds.Add(fitted with { Carbon = carbon });
        }
        if (compounds.TrueForAll(compound => compound.Flags.Contains(OvenModelFlags.OneProgramme)))
            throw new InputException(
                "no compound has a retention factor that falls from one temperature to a higher one."
            );
        if (factors.All(factor => factor.TemperatureC > RetentionParameters.IcePointK))
            warnings.Add("Every temperature is above 273 °C. If they are in kelvin, give them in °C.");
        return ForColumn(method, compounds, warnings);
    }

    /// <summary>A model of compounds whose three parameters are known for a method's column.</summary>
    /// <exception cref="InputException">The method lacks the column's sizes, or a parameter is impossible.</exception>
    public static OvenModel FromParameters(IReadOnlyList<ModelCompound> known, Method method)
    {
        var phaseRatio = GcConditions.PhaseRatioOf(method);
        var compounds = known.Select(compound =>
            compound with
            {
                EnthalpyKjMol = compound.Parameters.Enthalpy / 1000,
                EntropyJMolK = compound.Parameters.Entropy(phaseRatio),
            }
        );
        var model = ForColumn(method, [.. compounds], []);
        model.Validate();
        return model;
    }

    private static OvenModel ForColumn(Method method, List<ModelCompound> compounds, List<string> warnings) =>
        ModelChecks.Complete(
            new OvenModel
            {
                Phase = method.Conditions.Phase,
                Series = method.Indexing.Series,
                PhaseRatio = GcConditions.PhaseRatioOf(method),
                Compounds = compounds,
                Warnings = warnings,
            }
        );

    private static string? CommonPhase(IReadOnlyList<MeasuredTime> times)
    {
        var first = times.FirstOrDefault(time => time.Conditions.Phase is not null);
        var phase = first?.Conditions.Phase;
        if (times.FirstOrDefault(time => !GcConditions.CouldBeSamePhase(phase, time.Conditions.Phase)) is { } other)
        {
            throw new InputException(
                $"{first!.Run} is on {phase} and {other.Run} on {other.Conditions.Phase}, "
                    + "but a model holds for one phase."
            );
        }
        return phase;
    }

    private static Indices.HomologousSeries? CommonSeries(IReadOnlyList<MeasuredTime> times)
    {
        var stated = times
            .Where(time => time is { Carbon: not null, Series: not null })
            .DistinctBy(time => time.Series)
            .ToList();
        if (stated is [var one, var other, ..])
        {
            throw new InputException(
                $"the ladder of {one.Run} is of {ResultJson.Spell(one.Series!)} and that of {other.Run} of "
                    + $"{ResultJson.Spell(other.Series!)}, but a model has one ladder."
            );
        }
        return stated.FirstOrDefault()?.Series;
    }

    private static void RequireSeveralProgrammes(IReadOnlyList<MeasuredTime> times, List<CompoundFit> fits)
    {
        if (fits.Count == 0)
            throw new InputException(
                "every time is shorter than the hold-up time. Check the flow, "
                    + "the column's sizes and the unit of the times."
            );
        if (!fits.TrueForAll(fit => fit.Compound.Flags.Contains(OvenModelFlags.OneProgramme)))
            return;
        var late = times.Count(time => time.TimeMin > time.Conditions.Oven.DurationMin());
        if (2 * late > times.Count)
            throw new InputException(
                $"{late} of the {times.Count} times lie after the end of their programme. "
                    + "Are they in seconds? Give minutes."
            );
        if (2 * fits.Count(fit => fit.Compound.Flags.Contains(OvenModelFlags.PoorFit)) > fits.Count)
            throw new InputException(
                "no compound could have these times under these methods. "
                    + "Check the column's sizes, the carrier, and that each run has its own programme."
            );
        throw new InputException(
            "each compound was measured under one programme only: either its name differs between the runs, "
                + $"or the programmes are alike until it has eluted. {AdviseRates}"
        );
    }

    private static IEnumerable<string> RunWarnings(
        IReadOnlyList<MeasuredTime> times,
        List<CompoundFit> fits,
        List<TimeOutlier> outliers
    )
    {
        if (fits.Max(fit => fit.TemperatureSpanK) < AdvisedSpanK)
            yield return $"The programmes are much alike, so predictions far from them are poor. {AdviseRates}";
        var outliersOfRun = outliers.CountBy(outlier => outlier.Method).ToDictionary();
        foreach (var run in times.GroupBy(time => time.Run))
        {
            var wrong = outliersOfRun.GetValueOrDefault(run.Key);
            if (wrong > 2 && 3 * wrong > run.Count())
                yield return $"{wrong} of the {run.Count()} times of {run.Key} are outliers. Check that its programme and flow are those that were run.";
            var endMin = run.First().Conditions.Oven.DurationMin();
            if (run.Count(time => time.TimeMin > endMin) is > 0 and var late)
                yield return $"{run.Key} ends at {endMin:0.##} min, before {late} of its times. Its last hold is taken to go on; check the programme and the unit of the times.";
        }
    }

    private static double WidthFactor(List<CompoundFit> fits, CompoundFitter fitter, List<string> warnings)
    {
        var ratios = (
            from fit in fits
            where fit.Compound.Flags.Count == 0
            from time in fit.Kept
            where time.WidthHalfMin > 0
            let sigmaS = fitter.SolverFor(time.Conditions).Elute(fit.Compound.Parameters).SigmaS
            select 60 * time.WidthHalfMin!.Value / (PeakSpacing.WidthHalfPerSigma * sigmaS)
        ).ToList();
        if (ratios.Count == 0)
            return OvenModel.UsualWidthFactor;
        var factor = ratios.Median();
        if (factor is > 1 / MaxWidthFactor and < MaxWidthFactor)
            return factor;
        warnings.Add(
            $"The widths are {factor:0.##} times those that this column can give, so they are not used. "
                + "Check their unit."
        );
        return OvenModel.UsualWidthFactor;
    }
}
