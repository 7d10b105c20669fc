using System.Text.Json;
using Microsoft.AspNetCore.Mvc;
using Retention.Formats;
using Retention.Science;

namespace Retention.Gateway;

/// <summary>Reads what comes in multipart forms.</summary>
internal static class Uploads
{
    /// <summary>PostgreSQL keeps no value of a gibibyte or more.</summary>
    public const long LargestRequest = 1_000_000_000;

    private static readonly JsonSerializerOptions Json = Problems.Strict(ResultJson.Configure(new JsonSerializerOptions()));

    /// <summary>Marks an API route as taking files. It needs no anti-forgery token, since the API takes no cookie for a change.</summary>
    public static RouteHandlerBuilder TakesFiles(this RouteHandlerBuilder route) =>
        route.DisableAntiforgery().WithMetadata(new RequestSizeLimitAttribute(LargestRequest));

    public static async Task<SourceFile> ReadAsync(this IFormFile file, CancellationToken cancellation)
    {
        var content = new byte[file.Length];
        await using var stream = file.OpenReadStream();
        await stream.ReadExactlyAsync(content, cancellation);
        // The name is only ever shown, so the sender's folders mean nothing here.
        var name = file.FileName[(file.FileName.LastIndexOfAny(['/', '\\']) + 1)..];
        return new SourceFile(name.Length > 0 ? name : "unnamed", content);
    }

    public static T Parse<T>(string field, string json)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(json, Json) ?? throw new JsonException("It is null.");
        }
        catch (JsonException wrong)
        {
            throw new InputException(wrong.Message, place: $"The field '{field}'");
        }
    }
}
