using Retention.Formats.Methods;
using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Sequences;

namespace Retention.Formats.Results;

/// <summary>A sequence as tables.</summary>
public static class SequenceTables
{
    /// <summary>
    /// The tables for a file of this format. A workbook opens on the amounts; a CSV file holds only the peaks.
    /// </summary>
    public static IReadOnlyList<ResultTable> Of(
        IReadOnlyList<RunReport> runs,
        SequenceResult sequence,
        Method method,
        TableFormat format
    )
    {
        var ofRuns = RunTables.Of(runs, sequence);
        if (format == TableFormat.Csv)
            return ofRuns;
        return
        [
            .. RunTables.Filled(
                Amounts(sequence, method),
                Specification(sequence),
                Profiles(sequence),
                Injections(sequence)
            ),
            .. ofRuns.Where(table => table.Name is not ("amounts" or "profiles")),
            MethodLines(method),
        ];
    }

    private static object Place(InjectionResult one) =>
        new
        {
            one.Row.File,
            one.Row.Sample,
            one.Injection,
            one.Row.Role,
        };

    private static ResultTable Amounts(SequenceResult sequence, Method method) =>
        ResultTable.OfParts(
            "amounts",
            from one in sequence.Injections
            from amount in one.Result?.Amounts ?? []
            let figures = new
            {
                amount.Name,
                amount.Amount,
                amount.Printed,
                amount.Unit,
                amount.Flags,
                Dilution = one.Row.MethodFor(method).Quantitation.Dilution ?? 1,
                one.Row.Weight,
                one.Row.WeightUnit,
                one.Row.Volume,
                one.Row.VolumeUnit,
                NameStatus = one.Result!.NameStatusOf(amount),
            }
            select new[] { Place(one), figures, amount }
        );

    private static ResultTable Specification(SequenceResult sequence) =>
        ResultTable.OfParts(
            "specification",
            from sample in sequence.Samples ?? []
            from check in sample.Checks
            let whole = new
            {
                sample.Sample,
                sample.Injections,
                SampleVerdict = sample.Verdict,
                sample.IsSystemSuitable,
            }
            select new object[] { whole, check }
        );

    private static ResultTable Profiles(SequenceResult sequence) =>
        ResultTable.OfParts(
            "profiles",
            from one in sequence.Injections
            from row in RunTables.RowsOf(one.Result?.Profile)
            select (object?[])[Place(one), .. row]
        );

    private static ResultTable Injections(SequenceResult sequence) =>
        ResultTable.OfParts(
            "injections",
            sequence.Injections.Select(one => new[] { Place(one), one.Row, new { one.Error } })
        );

    // The column can be pasted into a method file.
    private static ResultTable MethodLines(Method method) =>
        ResultTable.Of(
            "method",
            from line in MethodFile.Write(method).Split('\n')
            where line.TrimStart() is [not '#', ..]
            select new { Method = line }
        );
}
