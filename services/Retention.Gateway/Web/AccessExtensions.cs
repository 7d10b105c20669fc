using Retention.Gateway.Operations.Access;

namespace Retention.Gateway.Web;

/// <summary>Connects requests and routes to callers and their permissions.</summary>
internal static class AccessExtensions
{
    /// <summary>Who sent the request; null if it has no valid credentials.</summary>
    public static Caller? GetCaller(this HttpContext http) => http.Features.Get<Caller>();

    /// <summary>
    /// Lets the handler of a route that needs credentials take the <see cref="Caller"/> as a parameter.
    /// </summary>
    public static void AddCaller(this IServiceCollection services) =>
        services.AddHttpContextAccessor().AddScoped(CallerOfRequest);

    /// <summary>
    /// Admits callers who have one of the permissions at some site. The operation checks that it is the right site,
    /// since only it knows what is being touched.
    /// </summary>
    public static TBuilder Requires<TBuilder>(this TBuilder route, Permission anyOf)
        where TBuilder : IEndpointConventionBuilder => route.WithMetadata(new RequiresAttribute(anyOf));

    private static Caller CallerOfRequest(IServiceProvider services) =>
        services.GetRequiredService<IHttpContextAccessor>().HttpContext?.GetCaller()
        ?? throw new InvalidOperationException("Only a route that needs credentials has a caller.");
}
