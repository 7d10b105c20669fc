using Retention.Science.Electrophoresis;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.OvenModels;
using Retention.Science.Profiles;
using Retention.Science.Quantitation;
using Retention.Science.Spectra;
using Retention.Science.Suitability;

namespace Retention.Science.Analysis;

/// <summary>
/// From measured peaks to indexed and named ones. It is pure: the same inputs give the same result anywhere.
/// </summary>
public static class RunEvaluator
{
    /// <summary>Rises whenever the same inputs could give another result.</summary>
    public const int Version = 2;

    /// <summary>The warning of a run that has peaks alone.</summary>
    public const string NoLadder = "There is no ladder, so the peaks have no indices.";

    /// <summary>
    /// Whether the run brings its own homologues: by carbon numbers in its table, or by the method's numbering.
    /// </summary>
    internal static bool ContainsLadder(Measurement run, Method method) =>
        method.Technique != Technique.Cze && LadderAssignment.IsPossible(run, method.Indexing);

    /// <summary>
    /// Evaluates a run against the ladder given, or else against one that it contains, or else without indices.
    /// </summary>
    /// <exception cref="InputException">The method is impossible, or the ladder cannot serve this run.</exception>
    public static RunResult Evaluate(Measurement run, Method method, Ladder? ladder, IReadOnlyList<Library> libraries)
    {
        method.Validate();
        List<string> warnings = [.. run.Warnings];
        EvaluatedPeak[] peaks = [.. Timing.Complete(run.Peaks).Select(peak => new EvaluatedPeak(peak))];
        var origin = VoltageProgramme.Origin(run.Facts, method);
        var isOwnLadder = ladder is null && (ContainsLadder(run, method) || SpectraShowSpikedLadder(run, method));
        if (isOwnLadder)
            ladder = LadderAssignment.Assign(run, method);
        if (ladder?.StatedTechnique == method.Technique)
            method = method with { Technique = ladder.Technique };
        var calibration = ladder is null
            ? null
            : RunIndexer.Apply(peaks, run, method, ladder, isOwnLadder, libraries, warnings);
        if (calibration is null && NeedsLadder(method, libraries))
            warnings.Add(NoLadder);
        if (calibration is null && method.Indexing.Spiked)
            warnings.Add($"The sample is stated to be spiked. {Ladder.Unnumbered}");
        if (
            method.Conditions.TemperatureC is { } celsius
            && libraries.Count > 0
            && Temperature.LookLikeKelvin([celsius])
        )
            warnings.Add($"The library is searched for a column at {celsius} °C. If that is kelvin, give it in °C.");

        var holdUp = Markers.HoldUp(run.Facts, method.Indexing)
            ?? (
                calibration?.HoldUpTimeMin is { } time
                    ? new(time, calibration.HoldUpUncertaintyMin ?? 0, MarkerSource.Estimated)
                    : null
            );
        var micelle =
            method.Technique == Technique.Mekc ? calibration?.MicelleTimeMin ?? method.Indexing.MicelleTimeMin : null;
        var migration = method.Technique.IsElectrophoresis()
            ? Mobilities.Apply(peaks, run.Facts, method, holdUp, micelle, warnings)
            : null;
        ColumnMeasures.Apply(peaks, method, holdUp?.TimeMin, micelle, origin);
        libraries = ModelLibrary.Project(libraries, method, calibration, warnings);
        // A doubt of the numbering withholds names, unless it is only whether the default step holds.
        if (ladder is { IsStepAssumed: false })
            NumberingDoubt.Apply(peaks, ladder);
        PeakNamer.Apply(peaks, run.Facts, method, calibration, libraries, warnings);
        if (ladder is { IsStepAssumed: true })
            NumberingDoubt.Apply(peaks, ladder);
        if (UnknownInternalStandard.Warning(method, peaks) is { } unknown)
            warnings.Add(unknown);
        var result = new RunResult
        {
            Technique = method.Technique,
            Channel = run.Facts.Channel,
            Unit = run.Facts.Unit,
            Noise = run.Facts.Noise,
            Reading = run.Facts.Reading,
            Calibration = calibration,
            Migration = migration,
            Peaks = peaks,
            Amounts =
            [
                .. method.Quantitation.Analytes.Select(analyte =>
                    Quantifier.Amount(peaks, analyte, method.Quantitation, null)
                ),
            ],
            Warnings = warnings,
        };
        if (method.Suitability.Peaks.Count > 0)
            result = SuitabilityJudge.Mark(result, SuitabilityJudge.Single(result, method));
        return result with { Profile = ProfileCalculator.Of(result, method) };
    }

    private static bool SpectraShowSpikedLadder(Measurement run, Method method) =>
        method.Indexing.Spiked && run.Facts.MassRange is not null && SpectralLadder.Find(run.Peaks, method) is not null;

    // Indices are usual in GC and MEKC, except in an assay, whose compounds go by time. In LC they must be asked for.
    private static bool NeedsLadder(Method method, IReadOnlyList<Library> libraries)
    {
        if (method.Technique == Technique.Cze)
            return false;
        var compounds = method.Identification.Compounds;
        var namesByIndex = libraries.Count > 0 || compounds.Any(compound => compound.Index is not null);
        if (namesByIndex || method.Indexing is { Series: not null } or { Spiked: true } or { Model: not null })
            return true;
        var isAssay = compounds.Count > 0 || method.Quantitation.Analytes.Count > 0;
        return !isAssay && method.Technique is not (Technique.LcGradient or Technique.LcIsocratic);
    }
}
