using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.OpenApi;
using Retention.Platform.Tests.Access;

namespace Retention.Platform.Tests.Structure;

public sealed class OpenApiTests(SharedServer server)
{
    [Fact]
    public async Task The_description_is_valid_and_summarises_every_route()
    {
        var reply = await (await server.AdminAsync()).SendAsync(HttpMethod.Get, "openapi.json");
        var paths = reply.As<JsonNode>()["paths"]!;

        Assert.Empty(OpenApiDocument.Parse(reply.Body, "json").Diagnostic!.Errors);
        Assert.DoesNotContain(await Route.AllAsync(await server.GetAsync()), route =>
            route.IsApi
            && !route.Pattern.EndsWith("openapi.json", StringComparison.Ordinal)
            && paths[Regex.Replace(route.Pattern, @"\{\**(\w+)[^}]*\}", "{$1}")]
                ?[route.Method.ToLowerInvariant()]
                ?["summary"]
                is null
        );
    }

    [Fact]
    public async Task An_unknown_route_is_a_problem_detail()
    {
        var api = await server.AdminAsync();

        Assert.Contains(
            "openapi.json",
            (await api.SendAsync(HttpMethod.Get, "no-such-thing")).Refused(HttpStatusCode.NotFound)
        );
        (await api.SendAsync(HttpMethod.Delete, "runs/1")).Refused(HttpStatusCode.MethodNotAllowed);
        (await (api with { Token = null }).SendAsync(HttpMethod.Get, "no-such-thing")).Refused(
            HttpStatusCode.Unauthorized
        );
    }
}
