using Retention.Contracts.Streams;

namespace Retention.Contracts.Instruments;

/// <param name="Host">
/// Where alerts now go; null when nowhere. The whole address stays out of the trail, since chat services put a secret
/// in it.
/// </param>
public sealed record WebhookChanged(string? Host) : DomainEvent
{
    public override string Describe() =>
        Host is null ? "Removed the webhook for alerts." : $"Set the webhook for alerts to an address at {Host}.";
}

/// <summary>The record of who sent the platform's alerts where.</summary>
public sealed record AlertWebhook : StreamState, IStream<AlertWebhook>
{
    /// <summary>The id of the only one.</summary>
    public const string Only = "alerts";

    public static string Kind => "webhook";

    public string? Host { get; init; }

    public static AlertWebhook Evolve(AlertWebhook? state, Entry entry) =>
        new() { Host = ((WebhookChanged)entry.Event).Host };

    public override object Changeable() => new { Host };
}
