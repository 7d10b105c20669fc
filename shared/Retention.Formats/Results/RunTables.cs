using Retention.Science.Analysis;
using Retention.Science.Profiles;
using Retention.Science.Sequences;

namespace Retention.Formats.Results;

/// <summary>
/// Runs as tables. The peaks come first, so they are what a CSV file holds; of one run, they read back as a peak table.
/// </summary>
public static class RunTables
{
    // The columns that every export has, in this order, so that a script can rely on them. Others appear where they
    // have values.
    private static readonly string[] Fixed =
    [
        "file",
        "sample",
        "channel",
        "peak",
        "time_min",
        "name",
        "index",
        "index_uncertainty",
        "area",
        "height",
        "unit",
        "area_percent",
        "flags",
    ];

    /// <summary>
    /// The peaks and a summary of each run, then whichever of ladder, amounts, profiles, suitability and warnings there are.
    /// </summary>
    public static IReadOnlyList<ResultTable> Of(IReadOnlyList<RunReport> runs)
    {
        ResultTable Each<T>(string name, Func<RunReport, IEnumerable<T>?> rows) =>
            ResultTable.OfParts(
                name,
                runs.SelectMany(run =>
                    (rows(run) ?? []).Select(row => new object?[] { new { run.File, run.Sample }, row })
                )
            );

        var peaks = ResultTable.OfParts(
            "peaks",
            runs.SelectMany(run =>
                run.Peaks.Select(
                    (peak, i) =>
                        new object[]
                        {
                            new
                            {
                                run.File,
                                run.Sample,
                                run.Channel,
                                Peak = i + 1,
                                run.Unit,
                                UncertaintyNote = peak.Index is not null && run.Calibration is { IncludesDrift: false }
                                    ? "drift not included"
                                    : null,
                                Candidates = peak.CandidateNames(),
                                peak.NamedCandidate()?.Match,
                                peak.NamedCandidate()?.IndexDifference,
                                RunnerUp = peak.RunnerUp()?.Describe(),
                            },
                            peak with
                            {
                                Candidates = [],
                                SpectralCandidates = [],
                                Spectrum = null,
                                Baseline = [],
                            },
                        }
                )
            )
        );
        ResultTable[] others =
        [
            Each("runs", run => new[] { run with { Peaks = [], Profile = null, Warnings = [] } }),
            Each("ladder", run => run.Calibration?.Members),
            Each("amounts", run => run.Amounts),
            ResultTable.OfParts(
                "profiles",
                runs.SelectMany(
                    run => RowsOf(run.Profile),
                    (run, row) => (object?[])[new { run.File, run.Sample }, .. row]
                )
            ),
            Each("suitability", run => run.Suitability?.Checks),
            Each("warnings", run => run.Warnings.Select(warning => new { Warning = warning })),
        ];
        return [peaks.WithoutEmptyColumns().Leading(Fixed), .. Filled(others)];
    }

    /// <summary>The tables of a sequence's runs, then its calibration lines and their standards.</summary>
    public static IReadOnlyList<ResultTable> Of(IReadOnlyList<RunReport> runs, SequenceResult sequence) =>
        [
            .. Of(runs),
            .. Filled(
                ResultTable.Of("lines", sequence.Lines),
                ResultTable.OfParts(
                    "standards",
                    sequence.Lines.SelectMany(line =>
                        line.Points.Select(point => new object[] { new { line.Analyte }, point })
                    )
                ),
                ResultTable.Of("replicates", sequence.Replicates ?? []),
                ResultTable.Of("sequence warnings", sequence.Warnings.Select(warning => new { Warning = warning }))
            ),
        ];

    /// <summary>The parts of a row for each of a profile's peaks and sums, or else for its problem.</summary>
    internal static IEnumerable<object?[]> RowsOf(PeakProfile? profile)
    {
        if (profile is null)
            return [];
        if (profile.Problem is not null)
            return
            [
                [new { profile.Problem }],
            ];
        return profile
            .Peaks.Concat(profile.Groups)
            .Append(profile.Total)
            .OfType<ProfileEntry>()
            .Select(entry => new object?[] { new { Name = entry.Label() }, entry, new { profile.Basis } });
    }

    internal static IEnumerable<ResultTable> Filled(params ResultTable[] tables) =>
        tables.Where(table => table.Rows.Count > 0).Select(table => table.WithoutEmptyColumns());
}
