namespace Retention.Gateway.Web;

/// <summary>The requests by which an open page keeps itself up to date.</summary>
internal static class LiveRequests
{
    /// <summary>The stream of server-sent events that announces changes.</summary>
    public const string Path = "/live";

    /// <summary>Whether a page's script made the request, and not a person.</summary>
    public static bool IsUnattended(HttpRequest request) =>
        request.Path == Path || request.Headers.ContainsKey("Retention-Live");
}
