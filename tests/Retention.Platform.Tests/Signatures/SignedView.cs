using System.Text.Json;
using System.Text.RegularExpressions;
using Retention.Contracts.Api;
using Retention.Contracts.Sequences;
using Retention.Science;

namespace Retention.Platform.Tests.Signatures;

/// <summary>What a reader is given for one revision of a run or sequence, without what is marked as later.</summary>
/// <param name="Path">The run's or sequence's, in the API.</param>
internal sealed partial record SignedView(string Path, int Revision)
{
    /// <summary>The figures, labels, method and verdicts in the API, and the table.</summary>
    public async Task<string> DataAsync(ApiCaller api)
    {
        var figures = (await api.SendAsync(HttpMethod.Get, $"{Path}/result?revision={Revision}")).Body;
        var table = (await api.SendAsync(HttpMethod.Get, $"{Path}/result.csv?revision={Revision}")).Body;
        var record = JsonSerializer.Serialize(await RecordAsync(api), ResultJson.Options);
        return string.Join('\n', record, StandingColumns().Replace(table, ""), figures);
    }

    /// <summary>
    /// The report's words, as a set: a notice above moves the breaks between pages, and so repeats headings.
    /// </summary>
    public async Task<string> ReportAsync(ApiCaller api)
    {
        var text = Footer().Replace(await api.PdfTextAsync($"{Path}/result.pdf?revision={Revision}"), " ");
        text = LaterNotices().Replace(text[..text.IndexOf(" Signatures ", StringComparison.Ordinal)], "");
        return string.Join(
            ' ',
            text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Distinct().Order(StringComparer.Ordinal)
        );
    }

    [GeneratedRegex(@"Printed \d{4}-.*? Page \d+ of \d+")]
    private static partial Regex Footer();

    [GeneratedRegex("Later: .*?(?= Instrument )")]
    private static partial Regex LaterNotices();

    [GeneratedRegex(",\"?(void; )?(authored|reviewed|approved)\"?,.*")]
    private static partial Regex StandingColumns();

    private async Task<object> RecordAsync(ApiCaller api)
    {
        if (Path.StartsWith("runs/", StringComparison.Ordinal))
            return (await api.GetAsync<RunDetail>(Path)).Revisions[Revision - 1] with { Signatures = [], Flags = null };
        var detail = await api.GetAsync<SequenceDetail>($"{Path}?revision={Revision}");
        return new
        {
            detail.Name,
            detail.Method,
            detail.BasedOn,
            detail.Notes,
            detail.Revisions[Revision - 1].Failures,
            Injections = detail.Injections.Select(one => new
            {
                one.Row,
                one.Revision,
                one.Labels,
            }),
        };
    }
}
