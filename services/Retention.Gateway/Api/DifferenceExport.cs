using System.Runtime.CompilerServices;
using System.Text;
using Retention.Contracts.Batches;
using Retention.Contracts.Streams;
using Retention.Formats.Results;
using Retention.Gateway.Web;
using Retention.ReadModels.Batches;
using Retention.Science;
using Retention.Science.Batches;

namespace Retention.Gateway.Api;

/// <summary>A batch's differences as a table, a row for each: run by run, the largest first.</summary>
internal sealed class DifferenceExport(BatchTable table)
{
    private const int RunsAtATime = 500;

    // A workbook is built in memory; CSV is streamed, and has no limit.
    private const int MaxWorkbookRows = 200_000;

    private static readonly string[] Headings =
    [
        "run",
        "file",
        "instrument",
        "sample",
        "kind",
        "size",
        "time_min",
        "name",
        "before",
        "after",
    ];

    public async Task<IResult> ExportAsync(
        Batch batch,
        string ending,
        DifferenceKind? kind,
        CancellationToken cancellationToken
    )
    {
        var name = $"differences-{batch.Id}.{ending}";
        if (ending == "csv")
            return Results.Stream(
                output => WriteCsvAsync(batch, kind, output, cancellationToken),
                Downloads.MediaTypeOf(name),
                name
            );
        if (ending != "xlsx")
            return Refusal.NotFound("Differences come as csv or xlsx.").ToProblem();
        var rows = new List<IReadOnlyList<object?>>();
        await foreach (var page in RowsAsync(batch, kind, cancellationToken))
        {
            rows.AddRange(page);
            if (rows.Count > MaxWorkbookRows)
                return Refusal
                    .Invalid(
                        $"There are more than {MaxWorkbookRows:N0} differences. "
                            + "Export them as CSV, or one kind at a time."
                    )
                    .ToProblem();
        }
        return Results.File(
            TableWriter.Write(TableFormat.Xlsx, new ResultTable("differences", Headings, rows)),
            Downloads.MediaTypeOf(name),
            name
        );
    }

    private async Task WriteCsvAsync(
        Batch batch,
        DifferenceKind? kind,
        Stream output,
        CancellationToken cancellationToken
    )
    {
        // Excel needs a byte order mark to read UTF-8, and a stream cannot know yet whether it will stay within ASCII.
        await output.WriteAsync(Encoding.UTF8.GetPreamble(), cancellationToken);
        await output.WriteAsync(Csv([]), cancellationToken);
        await foreach (var page in RowsAsync(batch, kind, cancellationToken))
        {
            var text = Csv(page);
            await output.WriteAsync(text.AsMemory(Array.IndexOf(text, (byte)'\n') + 1), cancellationToken);
        }
    }

    private static byte[] Csv(IReadOnlyList<IReadOnlyList<object?>> rows) =>
        TableWriter.Write(TableFormat.Csv, new ResultTable("differences", Headings, rows));

    private async IAsyncEnumerable<IReadOnlyList<IReadOnlyList<object?>>> RowsAsync(
        Batch batch,
        DifferenceKind? kind,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        string? after = null;
        do
        {
            var page = (await table.ChangedAsync(batch.Id, kind, after, RunsAtATime, cancellationToken)).Value!;
            yield return
            [
                .. page.Runs.SelectMany(run =>
                    run.Differences.Select(one =>
                        new object?[]
                        {
                            run.Run,
                            run.File,
                            run.Instrument,
                            run.Sample,
                            ResultJson.Spell(one.Kind),
                            one.Size,
                            one.TimeMin,
                            one.Name,
                            (object?)one.Before ?? one.BeforeText,
                            (object?)one.After ?? one.AfterText,
                        }
                    )
                ),
            ];
            after = page.Next;
        } while (after is not null);
    }
}
