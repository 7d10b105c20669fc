using Microsoft.AspNetCore.Http.HttpResults;
using Retention.Contracts.Streams;
using Retention.Gateway.Access;

namespace Retention.Gateway.Reports;

internal sealed class ReportsFeature : Feature
{
    public override void AddServices(WebApplicationBuilder builder) => builder.Services.AddSingleton<Reporter>();

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        var reports = api.MapGroup("").WithTags("Reports").Requires(Permission.Read);
        reports.MapGet("/runs/{id}/report", (Caller caller, string id, int? revision, Reporter reporter, CancellationToken stop) =>
            SendAsync(reporter.RunAsync(caller, id, revision, Reporter.Pdf, stop)))
            .WithSummary("Download the PDF report of a run's current result, or of one revision");
        reports.MapGet("/runs/{id}/result.{ending}", (Caller caller, string id, string ending, int? revision, Reporter reporter, CancellationToken stop) =>
            SendAsync(reporter.RunAsync(caller, id, revision, ending, stop)))
            .WithSummary("Download a run's peaks as csv or xlsx, its trace and peaks as ANDI cdf, or its plot as png or svg");
        reports.MapGet("/sequences/{id}/report", (Caller caller, string id, int? revision, Reporter reporter, CancellationToken stop) =>
            SendAsync(reporter.SequenceAsync(caller, id, revision, Reporter.Pdf, stop)))
            .WithSummary("Download the PDF report of a sequence's latest result, or of one revision");
        reports.MapGet("/sequences/{id}/result.{ending}", (Caller caller, string id, string ending, int? revision, Reporter reporter, CancellationToken stop) =>
            SendAsync(reporter.SequenceAsync(caller, id, revision, ending, stop)))
            .WithSummary("Download a sequence's result as csv or xlsx");
        reports.MapGet("/studies/{name}/report", (Caller caller, string name, int? fit, Reporter reporter, CancellationToken stop) =>
            SendAsync(reporter.StudyAsync(caller, name, fit, stop)))
            .WithSummary("Download the PDF report of a study's latest fit, or of the given one");
    }

    /// <summary>The answer as a download, for routes and pages alike.</summary>
    public static async Task<Results<FileContentHttpResult, ProblemHttpResult>> SendAsync(Task<Answer<Download>> pending)
    {
        var file = await pending;
        return file.IsRefused ? file.Refusal.ToProblem() : TypedResults.File(file.Value.Content, MediaTypeOf(file.Value.Name), file.Value.Name);
    }

    private static string MediaTypeOf(string name) => Path.GetExtension(name) switch
    {
        ".pdf" => "application/pdf",
        ".csv" => "text/csv; charset=utf-8",
        ".xlsx" => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        ".png" => "image/png",
        ".svg" => "image/svg+xml",
        _ => "application/x-netcdf",
    };
}
