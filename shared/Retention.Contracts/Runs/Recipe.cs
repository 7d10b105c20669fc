using Retention.Contracts.Streams;
using Retention.Science.Methods;

namespace Retention.Contracts.Runs;

/// <summary>A file that the store keeps untouched, under its SHA-256.</summary>
public sealed record StoredFile(string Name, string Hash, long Length);

/// <summary>
/// A method or library, by the hash of its content. It has a version where that content is in the catalogue.
/// </summary>
public sealed record Citation(string Name, int? Version, string Hash)
{
    public override string ToString() => Version is null ? Name : $"{Name}, version {Version}";
}

/// <summary>A person's name for the peak at a time.</summary>
public sealed record PeakName(double TimeMin, string Name);

/// <summary>What a run is to the calibration of its instrument's indices.</summary>
public enum RunRole
{
    /// <summary>It holds the homologues, and serves the samples around it.</summary>
    Ladder,

    /// <summary>It takes its instrument's ladder, even if its method describes one.</summary>
    Sample,
}

/// <summary>Everything besides the raw file and the ladder that decides a result.</summary>
public sealed record Recipe
{
    public Method Method { get; init; } = new();

    /// <summary>
    /// The catalogued method that <see cref="Method"/> was taken from, before options and manual changes.
    /// </summary>
    public Citation? BasedOn { get; init; }

    public IReadOnlyList<Citation> Libraries { get; init; } = [];

    /// <summary>The run to take as the ladder, in place of the one that the instrument would choose.</summary>
    public string? LadderRun { get; init; }

    /// <summary>A blank run to subtract.</summary>
    public StoredFile? Blank { get; init; }

    /// <summary>Null leaves it to the run: one that contains a ladder is a ladder.</summary>
    public RunRole? Role { get; init; }

    public IReadOnlyList<PeakName> PeakNames { get; init; } = [];

    /// <summary>Whether it makes its run a ladder for other runs.</summary>
    /// <param name="listsLadder">Whether the run is a table with carbon numbers.</param>
    public bool IsLadder(bool listsLadder) =>
        Role == RunRole.Ladder
        || (
            this is { Role: null, LadderRun: null, Method.Indexing.Spiked: false }
            && (listsLadder || Method.Indexing.DescribesLadder())
        );

    /// <summary>Whether its run's indices come from another run's ladder, and not from one of its own.</summary>
    public bool TakesLadder(bool listsLadder) =>
        LadderRun is not null || !(IsLadder(listsLadder) || listsLadder || Method.Indexing.Spiked);

    /// <summary>Whether both would measure a file alike, so that only its evaluation could differ.</summary>
    public bool MeasuresLike(Recipe other) =>
        Blank?.Hash == other.Blank?.Hash && StoredJson.Same(Method.ForMeasuring(), other.Method.ForMeasuring());
}
