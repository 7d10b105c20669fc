using System.Text.Json;
using Retention.Formats.Results;
using Retention.Science;
using Retention.Science.Studies;
using Retention.Science.Studies.Prediction;

namespace Retention.Formats.Studies;

/// <summary>Studies and predictions as files for spreadsheets and scripts.</summary>
public static class StudySheets
{
    /// <summary>
    /// A workbook has sheets of results, points and refusals; CSV has the results, and JSON all of them.
    /// </summary>
    public static byte[] Write(StudyResult result, TableFormat format)
    {
        if (format == TableFormat.Json)
            return JsonSerializer.SerializeToUtf8Bytes(StudyJson.Of(result), ResultJson.Options);
        var fits = result.Fits.Select(fit =>
            new object?[] { StudyJson.Group(fit.Labels), StudyJson.Values(fit), new { fit.Range, fit.Warnings } }
        );
        var points = result.Fits.SelectMany(
            fit => fit.Points,
            (fit, point) =>
                new object?[] { StudyJson.Group(fit.Labels), new { fit.XTitle, fit.YTitle }, StudyJson.Point(point) }
        );
        return Write(
            format,
            result.Refusals,
            ResultTable.OfParts("results", fits),
            ResultTable.OfParts("points", points).WithoutEmptyColumns()
        );
    }

    /// <summary>The predicted peaks, at the condition asked for and at the best one.</summary>
    public static byte[] Write(PredictionResult result, TableFormat format)
    {
        if (format == TableFormat.Json)
            return JsonSerializer.SerializeToUtf8Bytes(result, ResultJson.Options);
        var peaks =
            from mixture in result.Results
            from run in new[]
            {
                (Name: "requested", Separation: mixture.Requested),
                (Name: "best", Separation: mixture.Best),
            }
            from peak in run.Separation?.Peaks ?? []
            select new object?[]
            {
                StudyJson.Group(mixture.Labels),
                new
                {
                    At = run.Name,
                    run.Separation!.Condition,
                    mixture.Range.Unit,
                },
                peak,
            };
        var checks = result.Results.SelectMany(
            mixture => mixture.Validation,
            (mixture, check) => new object?[] { StudyJson.Group(mixture.Labels), check }
        );
        return Write(
            format,
            result.Refusals,
            ResultTable.OfParts("peaks", peaks).WithoutEmptyColumns(),
            ResultTable.OfParts("validation", checks)
        );
    }

    private static byte[] Write(
        TableFormat format,
        IReadOnlyList<GroupRefusal> refusals,
        ResultTable main,
        ResultTable details
    )
    {
        var refused = ResultTable.OfParts(
            "refusals",
            refusals.Select(refusal => new object?[] { StudyJson.Group(refusal.Labels), new { refusal.Cause } })
        );
        return TableWriter.Write(format, [main, .. new[] { details, refused }.Where(table => table.Rows.Count > 0)]);
    }
}
