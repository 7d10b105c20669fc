using Retention.Contracts.Audit;

namespace Retention.Gateway.Pages.Audit;

/// <summary>Reads which records a form chooses. Its fields may be blank, and its last day is included.</summary>
internal static class RecordForms
{
    public static RecordChoice Records(this FormValues form) =>
        new(form.Text("instrument"), form.Text("run"), form.Text("sequence"), form.Moment("from"), form.EndOfDay("to"));

    /// <summary>Takes the export form to the API, which wants exact times and no blanks.</summary>
    public static IResult RedirectToExport(HttpContext http)
    {
        var records = new FormValues(http.Request.Query).Records();
        return Results.LocalRedirect(
            Links.With(
                $"{GatewayService.Api}/audit/export",
                ("instrument", records.Instrument),
                ("run", records.Run),
                ("sequence", records.Sequence),
                ("from", records.From?.ToString("O")),
                ("to", records.To?.ToString("O"))
            )
        );
    }
}
