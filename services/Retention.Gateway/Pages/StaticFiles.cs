using System.Collections.Frozen;
using Retention.Contracts.Streams;

namespace Retention.Gateway.Pages;

/// <summary>
/// The embedded scripts, styles and fonts. Their folder is named after their content, so a browser may keep them for
/// ever.
/// </summary>
internal static class StaticFiles
{
    public const string Route = "/assets/{edition}/{name}";

    private static readonly Dictionary<string, string> MediaTypes = new()
    {
        [".js"] = "text/javascript; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".svg"] = "image/svg+xml",
        [".ttf"] = "font/ttf",
    };

    private static readonly FrozenDictionary<string, byte[]> Files = Embedded
        .Names.Where(name => MediaTypes.ContainsKey(Path.GetExtension(name)))
        .ToFrozenDictionary(name => name, Embedded.Read);

    private static readonly string Edition = Sha.Of(
        string.Concat(Files.OrderBy(file => file.Key, StringComparer.Ordinal).Select(file => Sha.Of(file.Value)))
    )[..12];

    public static string PathOf(string name) => $"/assets/{Edition}/{name}";

    public static IResult Serve(string edition, string name, HttpResponse response)
    {
        if (!Files.TryGetValue(name, out var content))
            return TypedResults.NotFound();
        // While a fleet is being upgraded, one Gateway may be asked for another's edition.
        response.Headers.CacheControl = edition == Edition ? "public, max-age=31536000, immutable" : "no-store";
        return TypedResults.Bytes(content, MediaTypes[Path.GetExtension(name)]);
    }
}
