using Retention.Science.Analysis;
using Retention.Science.Methods;

namespace Retention.Science.Indices;

/// <summary>Homologues with their carbon numbers, and all else that a sample needs from their run.</summary>
public sealed record Ladder
{
    /// <summary>The cause that is given for refusing a ladder that nothing numbers.</summary>
    public const string Unnumbered =
        "Nothing says which homologues these are. Give --first-carbon N, or --anchor N@MIN for one that you know.";

    /// <summary>How the homologues were separated.</summary>
    public required Technique Technique { get; init; }

    /// <summary>
    /// The technique that the method stated, where the members' spacing shows that it was another; else null.
    /// </summary>
    public Technique? StatedTechnique { get; init; }

    /// <summary>The members, in order of time.</summary>
    public required IReadOnlyList<LadderMember> Members { get; init; }

    /// <summary>The index scale, where it is known.</summary>
    public HomologousSeries? Series { get; init; }

    /// <summary>The settings of the ladder's own method, which serve a sample that states none.</summary>
    public Indexing Settings { get; init; } = new();

    /// <summary>What is known of the ladder's run besides its peaks.</summary>
    public RunFacts Facts { get; init; } = new();

    /// <summary>Another numbering that fits about as well; null where the assignment is clear.</summary>
    public IReadOnlyList<Anchor>? Alternative { get; init; }

    /// <summary>Still more such numberings.</summary>
    public IReadOnlyList<IReadOnlyList<Anchor>> FurtherAlternatives { get; init; } = [];

    /// <summary>Whether the only doubt is that a ladder counted in ones could hold even carbons only.</summary>
    public bool IsStepAssumed { get; init; }

    /// <summary>The evidence that agrees with the numbering, in words, such as "the anchor".</summary>
    public IReadOnlyList<string> NumberedBy { get; init; } = [];

    /// <summary>What a chemist should know before trusting the assignment.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Finds and numbers the homologues among a run's peaks.</summary>
    /// <exception cref="InputException">The run holds no usable ladder, or nothing says how to number it.</exception>
    public static Ladder Assign(Measurement ladderRun, Method ladderMethod)
    {
        ladderMethod.Validate();
        return LadderAssignment.Assign(ladderRun, ladderMethod);
    }

    /// <summary>This ladder with further numberings that could be the true one.</summary>
    internal Ladder DoubtedBy(IEnumerable<Numbering> rivals)
    {
        List<IReadOnlyList<Anchor>> all = [.. rivals.Select(rival => rival.ToAnchors()), .. FurtherAlternatives];
        if (Alternative is not null)
            all.Add(Alternative);
        return all.Count == 0 ? this : this with { Alternative = all[0], FurtherAlternatives = all[1..] };
    }
}

/// <summary>One homologue of a ladder.</summary>
public sealed record LadderMember
{
    /// <summary>Its carbon number.</summary>
    public required int Carbon { get; init; }

    /// <summary>Its index by definition.</summary>
    public required double Index { get; init; }

    /// <summary>The time of its apex.</summary>
    public required double TimeMin { get; init; }

    /// <summary>The standard uncertainty of that time.</summary>
    public double? TimeUncertaintyMin { get; init; }

    /// <summary>Its name, where a table gives one.</summary>
    public string? Name { get; init; }

    /// <summary>Its area, in the signal's unit times seconds.</summary>
    public double? Area { get; init; }

    /// <summary>
    /// In index units, how far it lies from the line through all members; in a programme or gradient, from the curve
    /// through its neighbours. Null where the members are too few to tell.
    /// </summary>
    public double? Residual { get; init; }
}
