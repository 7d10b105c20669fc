using System.Net;
using Retention.Contracts.Api;

namespace Retention.Platform.Tests.Access;

/// <summary>A client that keeps cookies as a browser does, and follows a redirect only when asked.</summary>
internal sealed class Cookies(Uri server) : IDisposable
{
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false })
    {
        BaseAddress = server,
    };

    public static async Task<Cookies> SignInAsync(ApiCaller api)
    {
        var browser = new Cookies(api.Server);
        Assert.Equal(
            "/",
            (
                await browser.SendAsync(
                    HttpMethod.Get,
                    (await api.PostAsync<SignInLink>("me/sign-in-link", new { })).Path
                )
            ).Body
        );
        return browser;
    }

    /// <summary>
    /// The answer; of a redirect, the body is where it leads. A stream of live changes gives no body.
    /// </summary>
    public async Task<Reply> SendAsync(
        HttpMethod method,
        string path,
        HttpContent? content = null,
        string? token = null
    )
    {
        using var request = new HttpRequestMessage(method, path)
        {
            Content = content,
            Headers = { Authorization = token is null ? null : new("Bearer", token) },
        };
        using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        return new Reply(
            response.StatusCode,
            response.Headers.Location?.OriginalString
                ?? (
                    response.Content.Headers.ContentType?.MediaType == "text/event-stream"
                        ? ""
                        : await response.Content.ReadAsStringAsync()
                )
        );
    }

    /// <summary>
    /// Follows redirects until one leads to a page of ours, and gives that one, or else the last answer.
    /// </summary>
    public async Task<Reply> FollowAsync(string path)
    {
        var reply = await SendAsync(HttpMethod.Get, path);
        return reply.Status == HttpStatusCode.Redirect && !reply.Body.StartsWith('/')
            ? await FollowAsync(reply.Body)
            : reply;
    }

    public void Dispose() => http.Dispose();
}
