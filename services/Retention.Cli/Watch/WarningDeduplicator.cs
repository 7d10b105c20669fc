using System.Collections.Concurrent;
using Retention.Cli.Terminal;

namespace Retention.Cli.Watch;

/// <summary>
/// Warnings of a process that tries again and again: each is printed when it is new, and not at every attempt.
/// </summary>
internal sealed class WarningDeduplicator
{
    private readonly ConcurrentDictionary<string, string> latest = [];

    public void Warn(string subject, string text)
    {
        if (latest.GetValueOrDefault(subject) != text)
            Print.Warning(latest[subject] = text);
    }

    /// <summary>Forgets a subject, and tells whether there was a warning on it.</summary>
    public bool Resolve(string subject) => latest.TryRemove(subject, out _);
}
