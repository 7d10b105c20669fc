using Retention.Contracts.Api;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.ReadModels.Instruments;
using Retention.Science.Instruments;

namespace Retention.Gateway.Operations.Instruments;

/// <summary>Compares the instruments of the caller's sites on one sample or compound.</summary>
internal sealed class SiteComparison(Observations observations)
{
    public const int UsualRuns = 10;
    private const int MaxRuns = 100;

    public async Task<OperationResult<Comparison>> CompareAsync(
        Caller caller,
        ComparisonQuery query,
        CancellationToken cancellationToken
    )
    {
        query = query with
        {
            Sample = Text(query.Sample),
            Compound = Text(query.Compound),
            Method = Text(query.Method),
        };
        if (query is { Sample: null, Compound: null })
            return Refusal.Invalid("Name the sample or the compound to compare, or both.");
        if (query.Runs is < 1 or > MaxRuns)
            return Refusal.Invalid($"From 1 to {MaxRuns} runs of each instrument can be compared.");
        var runs = await observations.ToCompareAsync(query, query.Runs ?? UsualRuns, caller.Sites(), cancellationToken);
        if (runs.Count == 0)
            return Refusal.NotFound(
                "No run at your sites fits and has named peaks. A method or a library must name the compounds."
            );

        List<CompoundComparison> compounds =
        [
            .. runs.SelectMany(run => run.Readings.Compounds, (run, peak) => (run.Instrument, run.Setup, Peak: peak))
                .Where(found => query.Compound?.Equals(found.Peak.Name, StringComparison.OrdinalIgnoreCase) != false)
                .GroupBy(found => found.Peak.Name, StringComparer.OrdinalIgnoreCase)
                .Select(compound => new CompoundComparison(
                    compound.Key,
                    [.. compound.Select(found => found.Setup).Distinct()],
                    Precision.Of(
                        compound
                            .Where(found => found.Peak.Index is not null)
                            .Select(found => (found.Instrument, found.Peak.Index!.Value))
                    ),
                    Precision.Of(compound.Select(found => (found.Instrument, found.Peak.TimeMin)))!
                ))
                .OrderBy(compound => compound.TimeMin.Mean),
        ];
        List<ComparedInstrument> instruments =
        [
            .. runs.Select(run => new ComparedInstrument(run.Instrument, run.Site)).Distinct(),
        ];
        return new Comparison(instruments, compounds, [.. Warnings(instruments, compounds, query)]);
    }

    private static string? Text(string? text) =>
        string.IsNullOrWhiteSpace(text) ? null : text.Trim().Replace('\0', '\uFFFD');

    private static IEnumerable<string> Warnings(
        List<ComparedInstrument> instruments,
        List<CompoundComparison> compounds,
        ComparisonQuery query
    )
    {
        if (instruments.Count == 1)
            yield return "Only one instrument has such runs, so there is no reproducibility.";
        if (compounds.SelectMany(compound => compound.Setups).Distinct().ToList() is { Count: > 1 } setups)
            yield return $"The runs had {setups.Count} different methods or conditions, which adds to the spread: "
                + $"{string.Join("; ", setups.Take(5))}.";
        foreach (var compound in query.Sample is null ? [] : compounds)
        {
            // If an instrument has drifted so far that the peak is unnamed, it must not appear to agree with the
            // others.
            if (
                instruments
                    .Select(one => one.Name)
                    .Except(compound.TimeMin.Cells.Select(cell => cell.Instrument))
                    .ToList()
                is [_, ..] lacking
            )
                yield return $"{compound.Compound} was not named on {string.Join(", ", lacking)}.";
        }
    }
}
