using Microsoft.AspNetCore.Authorization;
using Retention.Gateway.Operations.Access;

namespace Retention.Gateway.Authentication;

/// <summary>The policy of a route or page: the caller has one of the permissions, at some site.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class RequiresAttribute(Permission anyOf) : Attribute
{
    public Permission AnyOf { get; } = anyOf;

    /// <summary>The policy of everything that is not marked as open: what states no requirement admits nobody.</summary>
    public static AuthorizationPolicy Enforcement { get; } =
        new AuthorizationPolicyBuilder()
            .RequireAssertion(context =>
                context.Resource is HttpContext http
                && Caller.Of(http) is { } caller
                // With no route there is nothing to protect, and those who are signed in may learn that.
                && (
                    http.GetEndpoint() is not RouteEndpoint route
                    || (
                        route.Metadata.GetMetadata<RequiresAttribute>() is { } policy
                        && caller.MaySomewhere(policy.AnyOf)
                    )
                )
            )
            .Build();
}
