namespace Retention.Gateway;

/// <summary>
/// The routes of one subject, and the services that they need. <see cref="GatewayService"/> lists all groups.
/// </summary>
internal abstract class EndpointGroup
{
    public virtual void AddServices(WebApplicationBuilder builder) { }

    /// <summary>Adds middleware that runs before a request is routed and its credentials are read.</summary>
    public virtual void Use(WebApplication app) { }

    /// <summary>Adds routes. Each must state its policy; one that does not is closed to all.</summary>
    /// <param name="api">The group under <c>/api/v1</c>.</param>
    /// <param name="root">For pages.</param>
    public virtual void Map(RouteGroupBuilder api, IEndpointRouteBuilder root) { }
}
