using Retention.Contracts.Accounts;
using Retention.Contracts.Streams;
using Retention.Science;

namespace Retention.Contracts.Runs;

public enum RevisionCause
{
    Submission,
    Reprocessing,
    Revert,
    ManualIntegration,
    PeakName,
    Calibration,
}

/// <param name="Kept">The integration that still holds, where the change does not touch it.</param>
/// <param name="Batch">The batch that asks, if one does.</param>
public sealed record RevisionRequested(RevisionCause Cause, Recipe Recipe, PeaksIntegrated? Kept, string? Batch = null)
    : DomainEvent
{
    /// <summary>The cause in words, where <see cref="RevisionCause"/> has no value for it.</summary>
    public string? Detail { get; init; }

    public override string Describe() =>
        Cause switch
        {
            _ when Detail is not null => $"Asked for a new revision. {Detail}.",
            RevisionCause.Submission => "Submitted again with other options.",
            RevisionCause.Reprocessing => "Asked for reprocessing.",
            RevisionCause.Revert => "Asked for the settings of an earlier revision.",
            RevisionCause.ManualIntegration => "Changed the integration by hand.",
            RevisionCause.PeakName => "Changed a peak's name.",
            _ => "Asked for new indices, since the calibration changed.",
        };
}

public sealed record LabelsCorrected(RunLabels Labels) : DomainEvent
{
    public override string Describe() => "Corrected the sample's name, operator or time of acquisition.";
}

public sealed record RunVoided : DomainEvent
{
    public override string Describe() => "Voided the run. It is kept, but nothing uses it.";
}

/// <summary>What a signature attests (21 CFR 11.50).</summary>
public enum SignatureMeaning
{
    Authored,
    Reviewed,
    Approved,
}

/// <param name="Name">The signer's printed name.</param>
/// <param name="Result">The hash of the result that was signed.</param>
public sealed record RevisionSigned(
    int Revision,
    string Result,
    SignatureMeaning Meaning,
    string Name,
    PasswordReset? PasswordReset = null
) : DomainEvent
{
    public override string Describe() =>
        $"{Name}{PasswordReset.Mark(PasswordReset)} signed revision {Revision} as {ResultJson.Spell(Meaning)}.";
}

/// <summary>A reviewer chose between an approved revision and a later one.</summary>
public sealed record CurrentRevisionChosen(int Revision) : DomainEvent
{
    public override string Describe() => $"Decided that revision {Revision} is the current result.";
}

/// <summary>A sequence judged the system in which this run was made.</summary>
/// <param name="Failures">The limits that were missed; none when the system was suitable.</param>
public sealed record SuitabilityJudged(string Sequence, IReadOnlyList<string> Failures) : DomainEvent
{
    public override string Describe() =>
        Failures.Count == 0
            ? "Its sequence passed system suitability."
            : $"Its sequence failed system suitability: {string.Join("; ", Failures)}";
}
