using System.Text.Json;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;

namespace Retention.Contracts.Batches;

/// <summary>Asks for runs to be reprocessed, or for a preview of that.</summary>
public sealed record Reprocess
{
    public RunFilter Filter { get; init; } = new();

    /// <summary>Only runs of the channel with this position or name.</summary>
    public string? Channel { get; init; }

    /// <summary>What replaces the runs' own. Whatever is null in it stays as each run has it.</summary>
    public RecipeRequest Recipe { get; init; } = new();

    /// <summary>
    /// Single settings by their path in a method file: <c>{"integration.leastHeight": 0.5}</c>. Null gives the default.
    /// </summary>
    public IReadOnlyDictionary<string, JsonElement> Settings { get; init; } = new Dictionary<string, JsonElement>();

    /// <summary>An uploaded file to take as the ladder. It becomes a run, unless this is a preview.</summary>
    public StoredFile? LadderFile { get; init; }

    /// <summary>Integrate the raw traces again even where nothing that decides the integration has changed.</summary>
    public bool Reintegrate { get; init; }

    public bool Preview { get; init; }

    /// <summary>A preview needs none.</summary>
    public string? Reason { get; init; }
}

/// <param name="Reason">Needed to cancel or revert, and to apply a preview that has none.</param>
public sealed record BatchCommand(string? Reason = null);

/// <summary>Begins to import a folder, or goes on with the caller's unfinished import of it.</summary>
/// <param name="Folder">What the sender calls it.</param>
/// <param name="Site">The site at which to register an instrument that is new.</param>
public sealed record BeginImport(string Instrument, string Folder, string? Site = null, string? Reason = null);

/// <summary>Files by their SHA-256, as runs of the channel at a position.</summary>
public sealed record FileHashes(IReadOnlyList<string> Hashes, int Channel = 0);
