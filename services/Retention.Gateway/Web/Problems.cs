using System.Text.Json;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Streams;
using Retention.Hosting.Workers;
using Retention.Science;
using Retention.Store;
using Retention.Store.Content;

namespace Retention.Gateway.Web;

/// <summary>
/// Turns refusals and faults into problem details (RFC 9457), whose <c>detail</c> is written for a person.
/// </summary>
internal static class Problems
{
    public static int StatusOf(Refusal refusal) =>
        refusal.Kind switch
        {
            RefusalKind.Forbidden => StatusCodes.Status403Forbidden,
            RefusalKind.NotFound => StatusCodes.Status404NotFound,
            RefusalKind.Conflict => StatusCodes.Status409Conflict,
            _ => StatusCodes.Status422UnprocessableEntity,
        };

    public static ProblemHttpResult ToProblem(this Refusal refusal) =>
        TypedResults.Problem(refusal.Message, statusCode: StatusOf(refusal));

    public static async Task<Results<Ok<T>, ProblemHttpResult>> ToResult<T>(this Task<OperationResult<T>> pending)
        where T : class => await pending.ToResult(value => value);

    public static async Task<Results<Ok<TView>, ProblemHttpResult>> ToResult<T, TView>(
        this Task<OperationResult<T>> pending,
        Func<T, TView> view
    )
        where T : class
    {
        var answer = await pending;
        return answer.IsRefused ? answer.Refusal.ToProblem() : TypedResults.Ok(view(answer.Value));
    }

    public static async Task CatchAsync(HttpContext http, RequestDelegate next)
    {
        try
        {
            await next(http);
            // Routing itself refuses with no body.
            if (http.Response is { HasStarted: false, StatusCode: >= StatusCodes.Status400BadRequest and var refused })
                await TypedResults
                    .Problem(
                        refused == StatusCodes.Status413PayloadTooLarge
                            ? TooLarge(http)
                            : $"No route takes this request. {GatewayService.Api}/openapi.json lists them.",
                        statusCode: refused
                    )
                    .ExecuteAsync(http);
        }
        catch (Exception fault) when (!http.Response.HasStarted && !http.RequestAborted.IsCancellationRequested)
        {
            var (status, detail) = Explain(fault, http);
            await TypedResults.Problem(detail, statusCode: status).ExecuteAsync(http);
        }
    }

    /// <summary>For what is not the API. A page explains its own faults, but reading its cookie needs the database too.</summary>
    public static async Task CatchOutageAsync(HttpContext http, RequestDelegate next)
    {
        try
        {
            await next(http);
        }
        catch (Exception fault)
            when (Faults.IsTransient(fault) && !http.Response.HasStarted && !http.RequestAborted.IsCancellationRequested
            )
        {
            var (status, detail) = Explain(fault, http);
            await TypedResults.Text(detail, statusCode: status).ExecuteAsync(http);
        }
    }

    public static (int Status, string Detail) Explain(Exception fault, HttpContext http)
    {
        switch (fault)
        {
            case InputException:
                return (StatusCodes.Status422UnprocessableEntity, fault.Message);
            case BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge }:
                return (StatusCodes.Status413PayloadTooLarge, TooLarge(http));
            case BadHttpRequestException bad:
                return (
                    bad.StatusCode,
                    bad.InnerException is JsonException json
                        ? $"The request's JSON is wrong: {json.Message}"
                        : bad.Message
                );
            case ContentUnavailableException:
                http.RequestServices.GetRequiredService<ILogger<GatewayService>>().LogWarning("{Cause}", fault.Message);
                http.Response.Headers.RetryAfter = "2";
                return (
                    StatusCodes.Status503ServiceUnavailable,
                    "The server cannot reach its S3 store just now. Try again shortly."
                );
            case var _ when Scratch.IsOutOfRoom(fault):
                http.RequestServices.GetRequiredService<ILogger<GatewayService>>()
                    .LogError("A file cannot be written: {Cause}", fault.Message);
                http.Response.Headers.RetryAfter = "30";
                return (
                    StatusCodes.Status503ServiceUnavailable,
                    "The server has no room for temporary files. Its log has the cause. Try again later."
                );
            case var _ when Faults.IsTransient(fault):
                http.Response.Headers.RetryAfter = "2";
                return (
                    StatusCodes.Status503ServiceUnavailable,
                    "The server cannot reach its database or cluster just now. Try again shortly."
                );
            default:
                http.RequestServices.GetRequiredService<ILogger<GatewayService>>()
                    .LogError(fault, "{Path} faulted", http.Request.Path);
                return (StatusCodes.Status500InternalServerError, "The server faulted. Its log has the cause.");
        }
    }

    private static string TooLarge(HttpContext http) =>
        http.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize
            is < Uploads.MaxRequestBytes
                and var most
            ? $"This request takes no large files, and exceeds its limit of {most:N0} bytes."
            : Uploads.TooLarge;
}
