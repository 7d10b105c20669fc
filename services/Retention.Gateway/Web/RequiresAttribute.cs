using Microsoft.AspNetCore.Authorization;
using Retention.Gateway.Operations.Access;

namespace Retention.Gateway.Web;

/// <summary>The policy of a route or page: the caller has one of the permissions, at some site.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class RequiresAttribute(Permission anyOf) : Attribute
{
    public Permission AnyOf { get; } = anyOf;

    /// <summary>
    /// The policy of everything that is not marked as open: what states no requirement admits nobody.
    /// </summary>
    public static AuthorizationPolicy Enforcement { get; } =
        new AuthorizationPolicyBuilder().RequireAssertion(IsAdmitted).Build();

    private static bool IsAdmitted(AuthorizationHandlerContext context)
    {
        if (context.Resource is not HttpContext http || http.GetCaller() is not { } caller)
            return false;
        // With no route there is nothing to protect, and those who are signed in may learn that.
        if (http.GetEndpoint() is not RouteEndpoint route)
            return true;
        return route.Metadata.GetMetadata<RequiresAttribute>() is { } policy && caller.MaySomewhere(policy.AnyOf);
    }
}
