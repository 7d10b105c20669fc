using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using Retention.Cli.Local.Output;
using Retention.Cli.Terminal;
using Retention.Contracts.Streams;
using Retention.Science;

namespace Retention.Cli.Remote;

/// <summary>A request that the server refused or, with no status, never answered.</summary>
internal sealed class ApiException(HttpStatusCode? status, string message) : IOException(message)
{
    public HttpStatusCode? Status { get; } = status;

    /// <summary>
    /// Whether the request itself is at fault, so that others may still succeed and repeating it would not.
    /// </summary>
    public bool IsAboutRequest =>
        Status
            is >= HttpStatusCode.BadRequest
                and < HttpStatusCode.InternalServerError
                and not (HttpStatusCode.Unauthorized or HttpStatusCode.TooManyRequests);
}

/// <summary>The HTTP client for a server's API. Paths are relative to <c>/api/v1/</c>.</summary>
internal sealed class ApiClient : IDisposable
{
    private const int ConnectTimeoutSeconds = 15;
    private const int RequestTimeoutMinutes = 30;

    // A larger body is announced with "Expect: 100-continue".
    private const int MaxUnannouncedBytes = 1 << 20;

    private const string UsualTokenAdvice =
        "Set RETENTION_TOKEN to one; 'retention sign-in NAME' or 'retention token new' gives it.";

    // How long to keep retrying a busy server before reporting an error.
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(2);

    private readonly HttpClient http;

    public ApiClient(Uri server, string token)
    {
        Server = server;
        // A redirect would carry a file, and perhaps a password, to where the person did not send it.
        http = new HttpClient(
            new SocketsHttpHandler
            {
                AllowAutoRedirect = false,
                UseProxy = !server.IsLoopback,
                ConnectTimeout = TimeSpan.FromSeconds(ConnectTimeoutSeconds),
            }
        )
        {
            BaseAddress = new Uri(server.AbsoluteUri.TrimEnd('/') + "/api/v1/"),
            Timeout = TimeSpan.FromMinutes(RequestTimeoutMinutes),
            DefaultRequestHeaders = { Authorization = new AuthenticationHeaderValue("Bearer", token) },
        };
    }

    public Uri Server { get; }

    /// <summary>What to do about a token that the server refuses.</summary>
    public string TokenAdvice { get; set; } = UsualTokenAdvice;

    /// <summary>
    /// The server in RETENTION_SERVER with the token in RETENTION_TOKEN; for what is not set, the user's own local
    /// server.
    /// </summary>
    /// <param name="token">One to use in place of those.</param>
    /// <param name="server">One to use in place of those.</param>
    public static ApiClient Connect(string? token = null, Uri? server = null)
    {
        var given = Variable.Read("RETENTION_SERVER");
        token ??= Variable.Read("RETENTION_TOKEN");
        server ??= given is null ? LocalServer.Find()?.Url : ParseServer(given);
        if (server is null)
            throw new InputException(
                "No server of yours is running. Start one with 'retention serve', or set RETENTION_SERVER and "
                    + "RETENTION_TOKEN."
            );
        // A local token goes to its own server and to no other.
        token ??= LocalServer.Running().Find(local => local.Url == server)?.ReadToken();
        return token is not null && token.All(c => char.IsAscii(c) && !char.IsControl(c))
            ? new ApiClient(server, token)
            : throw new InputException($"{server} needs a token. {UsualTokenAdvice}");
    }

    /// <summary>Text as one segment of a path.</summary>
    /// <exception cref="WrongCallException">
    /// It is empty, as from a script's unset variable, or only dots. Either would lead to another route.
    /// </exception>
    public static string Segment(string? text) =>
        Names.IdOf(text ?? "") is var id && id.Trim('.').Length > 0
            ? id
            : throw new WrongCallException($"'{text}' is neither a name nor an id.");

    /// <summary>A path with those of the parameters that have a value.</summary>
    public static string Query(string path, params (string Name, object? Value)[] parameters) =>
        path
        + "?"
        + string.Join(
            '&',
            parameters
                .Where(parameter => parameter.Value is not null)
                .Select(parameter => $"{parameter.Name}={QueryValue(parameter.Value)}")
        );

    public static HttpContent Json(object body) =>
        JsonContent.Create(body, body.GetType(), options: ResultJson.Options);

    public Task<T> GetAsync<T>(string path, CancellationToken cancellationToken) =>
        ReadAsync<T>(SendAsync(path, null, cancellationToken), cancellationToken);

    public Task<T> PostAsync<T>(string path, object body, CancellationToken cancellationToken) =>
        PostContentAsync<T>(path, () => Json(body), cancellationToken);

    /// <param name="content">Makes the body, once for each attempt.</param>
    public Task<T> PostContentAsync<T>(string path, Func<HttpContent> content, CancellationToken cancellationToken) =>
        ReadAsync<T>(SendAsync(path, content, cancellationToken), cancellationToken);

    /// <summary>Saves an answer as a file, whole or not at all, and gives its length.</summary>
    public Task<long> DownloadAsync(string path, string file, CancellationToken cancellationToken) =>
        StreamedFile.WriteAsync(file, isSecret: false, async draft =>
        {
            using var response = await SendAsync(path, null, cancellationToken);
            await using var body = await response.Content.ReadAsStreamAsync(cancellationToken);
            await body.CopyToAsync(draft, cancellationToken);
        });

    /// <summary>
    /// Posts the content, or gets where there is none, and gives the successful answer with its body unread.
    /// </summary>
    public async Task<HttpResponseMessage> SendAsync(
        string path,
        Func<HttpContent>? content,
        CancellationToken cancellationToken
    )
    {
        for (var waited = TimeSpan.Zero; ; )
        {
            using var request = new HttpRequestMessage(content is null ? HttpMethod.Get : HttpMethod.Post, path)
            {
                Content = content?.Invoke(),
            };
            // A server that turns a large file away can then say so before it is sent.
            request.Headers.ExpectContinue = request.Content?.Headers.ContentLength > MaxUnannouncedBytes;
            var response = await ExchangeAsync(request, cancellationToken);
            if (response.IsSuccessStatusCode)
                return response;
            using (response)
            {
                if (response.Headers.RetryAfter?.Delta is not { } pause || (waited += pause) > Timeout)
                    throw new ApiException(
                        response.StatusCode,
                        await DetailAsync(response, cancellationToken)
                            + (response.Headers.WwwAuthenticate.Count > 0 ? $" {TokenAdvice}" : "")
                    );
                // Random jitter keeps clients that were refused together from retrying together.
                await Task.Delay(pause * (1 + Random.Shared.NextDouble() / 2), cancellationToken);
            }
        }
    }

    public void Dispose() => http.Dispose();

    private async Task<HttpResponseMessage> ExchangeAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        try
        {
            return await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellationToken);
        }
        catch (Exception fault)
            when (fault is HttpRequestException or TaskCanceledException && !cancellationToken.IsCancellationRequested)
        {
            throw Unanswered(fault);
        }
    }

    private async Task<T> ReadAsync<T>(Task<HttpResponseMessage> pending, CancellationToken cancellationToken)
    {
        using var response = await pending;
        try
        {
            return (await response.Content.ReadFromJsonAsync<T>(ResultJson.Options, cancellationToken))!;
        }
        catch (Exception fault) when (fault is JsonException or IOException or HttpRequestException)
        {
            throw Unanswered(fault);
        }
    }

    private ApiException Unanswered(Exception fault) =>
        new(null, $"No answer from a Retention server at {Server}: {fault.GetBaseException().Message}");

    private async Task<string> DetailAsync(HttpResponseMessage response, CancellationToken cancellationToken) =>
        (
            response.Content.Headers.ContentType?.MediaType == "application/problem+json"
                ? (string?)JsonNode.Parse(await response.Content.ReadAsStringAsync(cancellationToken))?["detail"]
                : null
        ) ?? $"{Server} answered {(int)response.StatusCode} {response.ReasonPhrase}.";

    private static Uri ParseServer(string given)
    {
        if (Uri.TryCreate(given, UriKind.Absolute, out var url) && url.Scheme is "http" or "https")
            return url;
        throw new InputException(
            $"RETENTION_SERVER must be an address such as https://retention.example, not '{given}'."
        );
    }

    private static string QueryValue(object? value) =>
        Uri.EscapeDataString(JsonSerializer.SerializeToElement(value, ResultJson.Options).ToString());
}
