namespace Retention.Gateway.Operations;

/// <summary>Names the actor of an event for a reader, in pages and reports alike.</summary>
internal static class ActorLabel
{
    public static string Of(string actor) =>
        actor.Split('/', 2) switch
        {
            ["service", "demo"] => "The demo",
            ["service", _] => "The platform",
            ["instrument", var name] => $"Instrument {name}",
            _ => actor,
        };
}
