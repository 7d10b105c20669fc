using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Studies.Kinds;

namespace Retention.Science.Studies;

/// <summary>Puts the fits of index against temperature into a library, where identification uses them.</summary>
public static class LibraryModels
{
    // Less scatter than this is not measured: a ladder's members have their index by definition.
    private const double ExactIndex = 1e-3;

    /// <summary>
    /// An entry for each fitted compound: with A + B/T + C ln T where the index is significantly curved, and else with
    /// dI/dT.
    /// </summary>
    /// <param name="result">The study.</param>
    /// <param name="source">How the entries cite it.</param>
    /// <exception cref="InputException">
    /// The study is of another kind, or gives no single model for a compound on a phase.
    /// </exception>
    public static IReadOnlyList<LibraryEntry> Entries(StudyResult result, string source)
    {
        if (result is { Model: null, Refusals: [var refusal, ..] } && StudyKind.Named(result.Kind) is OvenModelStudy)
            throw new InputException($"the study has no oven model: {refusal.Cause}");
        if (StudyKind.Named(result.Kind) is not IndexTemperature)
            throw new InputException(
                $"only an index-temperature study has models for a library; this one is {result.Kind}"
            );
        var entries = result
            .Fits.Where(fit =>
                fit.Labels.TryGetValue(Observation.CompoundLabel, out var name) && !RunObservations.IsUnnamed(name)
            )
            .Select(fit => Entry(fit, source))
            .ToList();
        if (entries.Count == 0)
            throw new InputException("the study has no fit of a named compound");
        return entries.GroupBy(Key).FirstOrDefault(same => same.Count() > 1) is { } twice
            ? throw new InputException(
                $"{twice.First().Name} has several fits on one phase, so select the runs of one column"
            )
            : entries;
    }

    /// <summary>
    /// The library with these entries in place of its own for the same compound, phase and scale. CAS numbers and
    /// mass spectra are kept.
    /// </summary>
    public static Library Merge(Library library, IReadOnlyList<LibraryEntry> fitted)
    {
        var namesakes = library.Entries.ToLookup(entry => entry.Name, StringComparer.OrdinalIgnoreCase);
        var replaced = fitted
            .SelectMany(entry => namesakes[entry.Name].Where(old => IsSameIndex(old, entry)))
            .ToHashSet();
        return library with
        {
            Entries =
            [
                .. library
                    .Entries.Select(entry => replaced.Contains(entry) ? SpectrumAlone(entry) : entry)
                    .OfType<LibraryEntry>(),
                .. fitted.Select(entry =>
                    entry with
                    {
                        Cas = namesakes[entry.Name].Select(old => old.Cas).FirstOrDefault(cas => cas is not null),
                    }
                ),
            ],
        };
    }

    // Null if there is no spectrum. A spectrum that states no index is searched with its compound's, the fitted one.
    private static LibraryEntry? SpectrumAlone(LibraryEntry old) =>
        old.Spectrum is null
            ? null
            : old with
            {
                Index = null,
                IndexUncertainty = null,
                TemperatureC = null,
                TemperatureModel = null,
            };

    // An entry that states no scale stood for this one. One that states no phase still serves the other phases.
    private static bool IsSameIndex(LibraryEntry old, LibraryEntry fitted) =>
        old.Mobility is null
        && Key(old with { Scale = old.Scale ?? fitted.Scale })
            == Key(fitted with { Scale = fitted.Scale ?? old.Scale });

    private static (string, string?, HomologousSeries?) Key(LibraryEntry entry) =>
        (entry.Name.ToUpperInvariant(), LibraryEntryFilter.Plain(entry.Phase), entry.Scale);

    private static LibraryEntry Entry(StudyFit fit, string source)
    {
        var group = new Observation { Labels = fit.Labels };
        var curved = fit.Holds("isCurved");
        var mean = new Temperature(fit["meanTemperatureK"].Value!.Value);
        var series = fit.Labels.GetValueOrDefault(Observation.SeriesLabel)?.Replace("-", "").Replace(" ", "");
        var entry = new LibraryEntry
        {
            Name = group.Compound!,
            Phase = group.Phase,
            Scale =
                Enum.TryParse<HomologousSeries>(series, ignoreCase: true, out var scale) && Enum.IsDefined(scale)
                    ? scale
                    : null,
            Index = fit["meanIndex"].Value,
            // A new run's index scatters about the model as the study's did.
            IndexUncertainty = fit[curved ? "s" : "lineS"].Value is > ExactIndex and var scatter ? scatter : null,
            TemperatureC = mean.Celsius,
            TemperatureModel = new()
            {
                IndexPerK = curved ? null : fit["indexPerK"].Value,
                A = curved ? fit["a"].Value : null,
                B = curved ? fit["b"].Value : null,
                C = curved ? fit["c"].Value : null,
                FromK = fit.Range.From,
                ToK = fit.Range.To,
            },
            Source = source,
        };
        return entry with { Index = entry.IndexAt(mean) };
    }
}
