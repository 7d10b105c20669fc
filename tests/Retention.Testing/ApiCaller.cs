using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using Retention.Science;
using Xunit;

namespace Retention.Testing;

/// <summary>What the API answered.</summary>
public sealed record Reply(HttpStatusCode Status, string Body)
{
    /// <summary>The body of a request that must have succeeded.</summary>
    public T As<T>()
    {
        Assert.True(Status is >= HttpStatusCode.OK and < HttpStatusCode.Ambiguous, $"{(int)Status}: {Body}");
        return JsonSerializer.Deserialize<T>(Body, ResultJson.Options)!;
    }

    /// <summary>The detail of a request that must have been refused so.</summary>
    public string Refused(HttpStatusCode expected)
    {
        Assert.True(Status == expected, $"Expected {(int)expected}, got {(int)Status}: {Body}");
        return (string)JsonNode.Parse(Body)!["detail"]!;
    }
}

/// <summary>
/// A server's API with one person's token. Paths are relative to <c>/api/v1/</c>, unless they start with a slash.
/// </summary>
public sealed record ApiCaller(Uri Server, string? Token)
{
    private static readonly HttpClient Http = new(
        new SocketsHttpHandler
        {
            UseProxy = false,
            AllowAutoRedirect = false,
            UseCookies = false,
        }
    )
    {
        Timeout = TimeSpan.FromMinutes(5),
    };

    public async Task<T> GetAsync<T>(string path) => (await SendAsync(HttpMethod.Get, path)).As<T>();

    public async Task<T> PostAsync<T>(string path, object body) => (await PostAsync(path, body)).As<T>();

    public Task<Reply> PostAsync(string path, object body) =>
        SendAsync(HttpMethod.Post, path, JsonContent.Create(body, body.GetType(), options: ResultJson.Options));

    public Task<Reply> UploadAsync(string name, byte[] content, object submission) =>
        SendAsync(
            HttpMethod.Post,
            "runs",
            new MultipartFormDataContent
            {
                { new ByteArrayContent(content), "file", name },
                { new StringContent(JsonSerializer.Serialize(submission, ResultJson.Options)), "submission" },
            }
        );

    public async Task<Reply> SendAsync(HttpMethod method, string path, HttpContent? content = null)
    {
        using var response = await ExchangeAsync(method, path, content);
        return new Reply(response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    /// <summary>The whole answer, for its headers or a body that is not text.</summary>
    public async Task<HttpResponseMessage> ExchangeAsync(HttpMethod method, string path, HttpContent? content = null)
    {
        using var request = new HttpRequestMessage(method, new Uri(new Uri(Server, "/api/v1/"), path))
        {
            Content = content,
        };
        request.Headers.Authorization = Token is null ? null : new AuthenticationHeaderValue("Bearer", Token);
        return await Http.SendAsync(request);
    }

    public async Task<bool> IsReadyAsync()
    {
        try
        {
            return (await SendAsync(HttpMethod.Get, "/health/ready")).Status == HttpStatusCode.OK;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
