using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.StaticFiles;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Reports;
using Retention.Gateway.Web;

namespace Retention.Gateway.Api;

/// <summary>Sends files with the media type of their extension.</summary>
internal static class Downloads
{
    private static readonly FileExtensionContentTypeProvider Types = new()
    {
        Mappings =
        {
            [".csv"] = "text/csv; charset=utf-8",
            [".cdf"] = "application/x-netcdf",
            [".msp"] = "text/plain; charset=utf-8",
        },
    };

    public static string? MediaTypeOf(string name) => Types.TryGetContentType(name, out var type) ? type : null;

    public static async Task<Results<FileContentHttpResult, ProblemHttpResult>> SendAsync(
        Task<OperationResult<Download>> pending
    )
    {
        var file = await pending;
        return file.IsRefused
            ? file.Refusal.ToProblem()
            : TypedResults.File(file.Value.Content, MediaTypeOf(file.Value.Name), file.Value.Name);
    }
}
