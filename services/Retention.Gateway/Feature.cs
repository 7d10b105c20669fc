namespace Retention.Gateway;

/// <summary>One part of the Gateway, with its commands and its routes. Every subclass is found and wired by itself.</summary>
internal abstract class Feature
{
    public virtual void AddServices(WebApplicationBuilder builder) { }

    /// <summary>Adds middleware that runs before a request is routed and its credentials are read.</summary>
    public virtual void Use(WebApplication app) { }

    /// <summary>Adds routes. Each must state its policy; one that does not is closed to all.</summary>
    /// <param name="api">The group under <c>/api/v1</c>.</param>
    /// <param name="root">For pages.</param>
    public virtual void Map(RouteGroupBuilder api, IEndpointRouteBuilder root) { }

    internal static IReadOnlyList<T> All<T>() =>
        [
            .. typeof(Feature)
                .Assembly.GetTypes()
                .Where(type => type.IsSubclassOf(typeof(T)) && !type.IsAbstract)
                .OrderBy(type => type.Name, StringComparer.Ordinal)
                .Select(type => (T)Activator.CreateInstance(type)!),
        ];
}
