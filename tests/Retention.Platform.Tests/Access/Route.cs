using System.Collections;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Routing;
using Retention.Cli.Server;
using Retention.Gateway;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Web;
using Retention.Hosting;
using Retention.Hosting.Database;
using Retention.Science;

namespace Retention.Platform.Tests.Access;

/// <summary>One method of one route of the Gateway.</summary>
/// <param name="Needs">The policy that it states; null if none.</param>
/// <param name="Body">The type of its JSON body.</param>
internal sealed partial record Route(string Method, string Pattern, bool IsOpen, Permission? Needs, Type? Body)
{
    public bool IsApi => Pattern.StartsWith(GatewayService.Api, StringComparison.Ordinal);

    /// <summary>Every route, from a host that is built as the server's own is, but never started.</summary>
    public static async Task<List<Route>> AllAsync(RunningServer server)
    {
        var services = Roles.All();
        var settings = new PlatformSettings { DataFolder = server.Data, Urls = "http://127.0.0.1:0" };
        await using var app = PlatformHost.Build(settings, PrivatePostgres.Running(server.Data)!, services);
        await services.OfType<GatewayService>().Single().PrepareAsync(app, default);
        return
        [
            .. from route in ((IEndpointRouteBuilder)app)
                .DataSources.SelectMany(source => source.Endpoints)
                .OfType<RouteEndpoint>()
            from method in route.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["GET", "POST"]
            select new Route(
                method,
                "/" + route.RoutePattern.RawText!.Trim('/'),
                route.Metadata.GetMetadata<IAllowAnonymous>() is not null,
                route.Metadata.GetMetadata<RequiresAttribute>()?.AnyOf,
                route.Metadata.GetMetadata<IAcceptsMetadata>() is { ContentTypes: ["application/json"] } json
                    ? json.RequestType
                    : null
            ),
        ];
    }

    /// <summary>A path to it, with each parameter filled by what the segment before it lists.</summary>
    public string PathWith(IReadOnlyDictionary<string, string> things) =>
        Parameter()
            .Replace(Pattern, found =>
                things.TryGetValue(found.Groups["list"].Value, out var id) ? Uri.EscapeDataString(id) : "1"
            );

    /// <summary>A body that is well formed, so that a request gets as far as the check of its site.</summary>
    public HttpContent? Content() =>
        Body is null ? null : JsonContent.Create(Example(Body), Body, options: ResultJson.Options);

    public override string ToString() => $"{Method} {Pattern}";

    private static object? Example(Type type)
    {
        if (type == typeof(string))
            return "text";
        if (type.IsValueType)
            return Activator.CreateInstance(type);
        if (type.IsAssignableTo(typeof(IEnumerable)))
            return JsonSerializer.Deserialize(type.GenericTypeArguments.Length == 2 ? "{}" : "[]", type);
        var constructor = type.GetConstructors().MaxBy(candidate => candidate.GetParameters().Length)!;
        var example = constructor.Invoke([
            .. constructor
                .GetParameters()
                .Select(parameter =>
                    parameter.HasDefaultValue ? parameter.DefaultValue : Example(parameter.ParameterType)
                ),
        ]);
        foreach (
            var property in type.GetProperties()
                .Where(property =>
                    property.CustomAttributes.Any(mark => mark.AttributeType.Name == "RequiredMemberAttribute")
                )
        )
            property.SetValue(example, Example(property.PropertyType));
        return example;
    }

    [GeneratedRegex(@"(?<=(?<list>[^/]*)/)\{[^}]*\}")]
    private static partial Regex Parameter();
}
