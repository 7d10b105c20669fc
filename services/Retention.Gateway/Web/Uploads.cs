using Microsoft.AspNetCore.Mvc;
using Retention.Formats;

namespace Retention.Gateway.Web;

/// <summary>Reads what comes in multipart forms.</summary>
internal static class Uploads
{
    /// <summary>PostgreSQL keeps no value of a gibibyte or more.</summary>
    public const long MaxRequestBytes = 1_000_000_000;

    /// <summary>
    /// Marks an API route as taking files. It needs no anti-forgery token, since the API takes no cookie for a change.
    /// </summary>
    public static RouteHandlerBuilder TakesFiles(this RouteHandlerBuilder route) =>
        route.DisableAntiforgery().WithMetadata(new RequestSizeLimitAttribute(MaxRequestBytes));

    public static async Task<SourceFile> ReadAsync(this IFormFile file, CancellationToken cancellationToken)
    {
        var content = new byte[file.Length];
        await using var stream = file.OpenReadStream();
        await stream.ReadExactlyAsync(content, cancellationToken);
        // The name is only ever shown, so the sender's folders mean nothing here.
        var name = file.FileName[(file.FileName.LastIndexOfAny(['/', '\\']) + 1)..];
        return new SourceFile(name.Length > 0 ? name : "unnamed", content);
    }

    /// <summary>A form's run, with the companions that came beside it.</summary>
    public static async Task<SourceFile> ReadAsync(
        this IFormFile file,
        IFormFileCollection all,
        CancellationToken cancellationToken
    ) =>
        await file.ReadAsync(cancellationToken) with
        {
            Companions = await Task.WhenAll(
                all.GetFiles("companion").Select(other => other.ReadAsync(cancellationToken))
            ),
        };
}
