using Microsoft.AspNetCore.Mvc;
using Retention.Formats;
using Retention.Store;

namespace Retention.Gateway.Web;

/// <summary>Reads what comes in multipart forms.</summary>
internal static class Uploads
{
    /// <summary>The most that can be read of one input, with room for a form's other fields and its boundaries.</summary>
    public const long MaxRequestBytes = Limits.Bytes + (16L << 20);

    /// <summary>The one refusal of an upload for its size.</summary>
    public static string TooLarge { get; } =
        $"This upload exceeds the limit of {Limits.Bytes:N0} bytes (1 GiB) for all its files together. "
        + "Nothing was stored.";

    /// <summary>
    /// Marks an API route as taking files. It needs no anti-forgery token, since the API takes no cookie for a change.
    /// </summary>
    public static RouteHandlerBuilder TakesFiles(this RouteHandlerBuilder route) =>
        route.DisableAntiforgery().WithMetadata(new RequestSizeLimitAttribute(MaxRequestBytes));

    /// <summary>
    /// Reads the form ahead of a route's binder, which would blame a full temporary folder on the request.
    /// </summary>
    public static async Task BufferAsync(HttpContext http)
    {
        try
        {
            if (http.Request.HasFormContentType)
                await http.Request.ReadFormAsync(http.RequestAborted);
        }
        catch (Exception malformed)
            when (malformed is IOException or InvalidDataException && !Scratch.IsOutOfRoom(malformed))
        {
            // The binder meets the same fault, and refuses the request.
        }
    }

    /// <summary>A large file stays on disk, and can be read until the request ends.</summary>
    public static async Task<SourceFile> ReadAsync(this IFormFile file, HttpContext http)
    {
        RequireWithinLimit(http);
        // The name is only ever shown, so the sender's folders mean nothing here.
        var name = file.FileName[(file.FileName.LastIndexOfAny(['/', '\\']) + 1)..];
        await using var content = await Scratch.FillAsync(file.Length, to => file.CopyToAsync(to, http.RequestAborted));
        var mapped = Scratch.Map(content, name.Length > 0 ? name : "unnamed");
        // The request would keep a loaded file in memory too, and a form may bring hundreds, one after another.
        if (content is FileStream)
            http.Response.RegisterForDispose(mapped);
        return mapped.File;
    }

    /// <summary>A form's run, with the companions that came beside it.</summary>
    public static async Task<SourceFile> ReadAsync(this IFormFile file, IFormFileCollection all, HttpContext http)
    {
        var companions = new List<SourceFile>();
        foreach (var companion in all.GetFiles("companion"))
            companions.Add(await companion.ReadAsync(http));
        return await file.ReadAsync(http) with { Companions = companions };
    }

    public static void RequireWithinLimit(HttpContext http)
    {
        if (http.Request.Form.Files.Sum(file => file.Length) > Limits.Bytes)
            throw new BadHttpRequestException(TooLarge, StatusCodes.Status413PayloadTooLarge);
    }
}
