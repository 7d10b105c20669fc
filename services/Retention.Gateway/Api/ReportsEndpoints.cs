using Microsoft.AspNetCore.Http.HttpResults;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Reports;
using Retention.Gateway.Web;

namespace Retention.Gateway.Api;

internal sealed class ReportsEndpoints : EndpointGroup
{
    public override void AddServices(WebApplicationBuilder builder) =>
        builder.Services.AddSingleton<Reporter>().AddSingleton<SequenceReporter>();

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root)
    {
        var reports = api.MapGroup("").WithTags("Reports").Requires(Permission.Read);
        reports
            .MapGet("/runs/{id}/result.{ending}", DownloadRunAsync)
            .WithSummary(
                "Download a run's report as pdf, its peaks as csv or xlsx, its trace and peaks as ANDI cdf, "
                    + "its peaks' mass spectra as msp, or its plot as png or svg"
            )
            .WithDescription(
                "With spectra, the pdf draws the named peaks' spectra. With confirmed, msp holds confirmed names only."
            );
        reports
            .MapGet("/sequences/{id}/result.{ending}", DownloadSequenceAsync)
            .WithSummary("Download a sequence's report as pdf, or its result as csv or xlsx");
        reports
            .MapGet("/sequences/{id}/certificates.pdf", DownloadCertificatesAsync)
            .WithSummary("Download the certificates of analysis of a sequence's samples, a page each")
            .WithDescription("With injection, only the certificate of the sample that has this place in the table.");
        reports
            .MapGet("/studies/{name}/result.{ending}", DownloadStudyAsync)
            .WithSummary("Download a study's report as pdf, its fit as csv, xlsx or json, or its plot as png or svg");
    }

    private static Task<Results<FileContentHttpResult, ProblemHttpResult>> DownloadRunAsync(
        Caller caller,
        string id,
        string ending,
        int? revision,
        bool? spectra,
        bool? confirmed,
        Reporter reporter,
        CancellationToken cancellationToken
    ) =>
        Downloads.SendAsync(
            reporter.RunAsync(
                caller,
                id,
                revision,
                ending,
                new SpectraChoice(spectra == true, confirmed == true),
                cancellationToken
            )
        );

    private static Task<Results<FileContentHttpResult, ProblemHttpResult>> DownloadSequenceAsync(
        Caller caller,
        string id,
        string ending,
        int? revision,
        SequenceReporter reporter,
        CancellationToken cancellationToken
    ) => Downloads.SendAsync(reporter.ResultAsync(caller, id, revision, ending, cancellationToken));

    private static Task<Results<FileContentHttpResult, ProblemHttpResult>> DownloadCertificatesAsync(
        Caller caller,
        string id,
        int? revision,
        int? injection,
        SequenceReporter reporter,
        CancellationToken cancellationToken
    ) => Downloads.SendAsync(reporter.CertificatesAsync(caller, id, revision, injection, cancellationToken));

    private static Task<Results<FileContentHttpResult, ProblemHttpResult>> DownloadStudyAsync(
        Caller caller,
        string name,
        string ending,
        int? fit,
        Reporter reporter,
        CancellationToken cancellationToken
    ) => Downloads.SendAsync(reporter.StudyAsync(caller, name, fit, ending, cancellationToken));
}
