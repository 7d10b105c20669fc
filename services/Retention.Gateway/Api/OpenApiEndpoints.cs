using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Web;
using Retention.Science;

namespace Retention.Gateway.Api;

/// <summary>The API's OpenAPI description, and a reference to browse it in.</summary>
internal sealed class OpenApiEndpoints : EndpointGroup
{
    private const string Document = $"{GatewayService.Api}/openapi.json";
    private const string Token = "token";

    public override void AddServices(WebApplicationBuilder builder) =>
        builder.Services.AddOpenApi(options =>
        {
            options.ShouldInclude = route =>
                $"/{route.RelativePath}".StartsWith(GatewayService.Api, StringComparison.Ordinal);
            options.AddDocumentTransformer(DescribeAsync);
            options.AddOperationTransformer(DescribeAsync);
        });

    // Swagger UI's static files are open to all, since they hold no data. The description that it loads needs
    // credentials.
    public override void Use(WebApplication app) =>
        app.UseSwaggerUI(viewer =>
        {
            viewer.RoutePrefix = GatewayService.ApiReference.TrimStart('/');
            viewer.DocumentTitle = "API reference · Retention";
            viewer.SwaggerEndpoint(Document, "Retention API, version 1");
            viewer.DefaultModelsExpandDepth(0);
        });

    public override void Map(RouteGroupBuilder api, IEndpointRouteBuilder root) =>
        root.MapOpenApi(Document).Requires(Permission.Read);

    private static Task DescribeAsync(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        CancellationToken cancellationToken
    )
    {
        document.Info = new OpenApiInfo
        {
            Title = "Retention Platform",
            Version = "1",
            Description =
                "Send a token as 'Authorization: Bearer TOKEN'. A browser that is signed in may read without one. "
                + "Times are minutes; areas are the channel's unit times seconds. "
                + "Errors are problem details (RFC 9457).",
        };
        document.Servers = [new OpenApiServer { Url = "/" }];
        document.AddComponent<IOpenApiSecurityScheme>(
            Token,
            new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" }
        );
        // The generator lists null only if the first use that it meets is optional. Released descriptions list it.
        var statuses = document.Components!.Schemas![nameof(Contracts.Runs.RunStatus)].Enum!;
        if (!statuses.Contains(null!))
            statuses.Add(null!);
        return Task.CompletedTask;
    }

    private static async Task DescribeAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellationToken
    )
    {
        var problem = await context.GetOrCreateSchemaAsync(
            typeof(Microsoft.AspNetCore.Mvc.ProblemDetails),
            null,
            cancellationToken
        );
        context.Document!.AddComponent<IOpenApiSchema>("Problem", problem);
        operation.Responses!["default"] = new OpenApiResponse
        {
            Description = "A refusal or a fault. Its 'detail' is written for a person.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/problem+json"] = new()
                {
                    Schema = new OpenApiSchemaReference("Problem", context.Document),
                },
            },
        };
        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        if (
            metadata.OfType<IAllowAnonymous>().Any()
            || metadata.OfType<RequiresAttribute>().LastOrDefault() is not { } policy
        )
            return;
        operation.Security = [new() { [new OpenApiSecuritySchemeReference(Token, context.Document)] = [] }];
        var roles = Enum.GetValues<Contracts.Accounts.Role>()
            .Where(role => policy.AnyOf.HasFlag(Permission.OwnAccount) || (Permissions.Of(role) & policy.AnyOf) != 0);
        var roleNames = string.Join(", ", roles.Select(role => ResultJson.Spell(role)));
        operation.Description = $"{operation.Description} Roles: {roleNames}.".TrimStart();
    }
}
