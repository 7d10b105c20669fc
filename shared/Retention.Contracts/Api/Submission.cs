using Retention.Contracts.Runs;
using Retention.Science.Methods;

namespace Retention.Contracts.Api;

/// <summary>
/// A method or library: by name, in the given version or else the latest; or an uploaded library, by its hash.
/// </summary>
public sealed record Reference(string Name, int? Version = null, string? Hash = null);

/// <summary>How a run is to be processed, as a client says it. The server makes a <see cref="Recipe"/> of it.</summary>
public sealed record RecipeRequest
{
    /// <summary>Every setting. Null takes those of <see cref="BasedOn"/>, or else the defaults.</summary>
    public Method? Method { get; init; }

    public Reference? BasedOn { get; init; }

    public IReadOnlyList<Reference>? Libraries { get; init; }

    public string? LadderRun { get; init; }

    /// <summary>An uploaded blank run.</summary>
    public StoredFile? Blank { get; init; }

    public RunRole? Role { get; init; }
}

/// <summary>What accompanies a file to the server.</summary>
public sealed record Submission
{
    public required string Instrument { get; init; }

    /// <summary>The site at which to register an instrument that is new.</summary>
    public string? Site { get; init; }

    public RecipeRequest? Recipe { get; init; }

    public RunLabels? Labels { get; init; }

    /// <summary>Whether the labels' time is a reading of the site's clock, and not an instant.</summary>
    public bool IsClockTime { get; init; }

    /// <summary>Whether the labels' time only stands in for a date in the file that cannot be read. The run is flagged.</summary>
    public bool IsDateUnreadable { get; init; }

    /// <summary>
    /// Take a run that exists as it stands, with a warning and not a refusal where its options differ.
    /// </summary>
    public bool AcceptExisting { get; init; }
}

/// <summary>The server's word that it keeps a file.</summary>
/// <param name="IsNew">False when the run was there already.</param>
public sealed record Receipt(RunSummary Run, bool IsNew, IReadOnlyList<string> Warnings)
{
    /// <summary>
    /// How the warning ends when a run is there already with other options, and is taken all the same.
    /// </summary>
    public const string UsedAsItStands = ", and is used as it stands.";
}
