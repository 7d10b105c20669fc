using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Science.Studies;

namespace Retention.Contracts.Studies;

/// <summary>Where a study's points come from, and what they do not say themselves.</summary>
/// <param name="Kind">A <see cref="StudyKind.Name"/>.</param>
/// <param name="Runs">The rule that selects runs, within the study's site; null for a study of a table alone.</param>
/// <param name="Table">Measurements that did not come from runs.</param>
public sealed record StudyDefinition(string Kind, RunFilter? Runs, StoredFile? Table, StudyOptions Options);

/// <summary>Points that a person can leave out.</summary>
/// <param name="Source">A run's id, or a place in the table such as <c>line 12</c>.</param>
/// <param name="Compound">Null for all the compounds there.</param>
public sealed record PointChoice(string Source, string? Compound = null)
{
    public bool Covers(Observation point) =>
        point.Source is { } from
        && Same(Source, from.Revision is null ? from.Place : from.Run)
        && (Compound is null || Same(Compound, point.Labels.GetValueOrDefault(Observation.CompoundLabel)));

    public bool Is(PointChoice other) => Same(Source, other.Source) && Same(Compound, other.Compound);

    public override string ToString() => $"{Compound ?? "all points"} of {Source}";

    private static bool Same(string? one, string? other) =>
        string.Equals(one, other, StringComparison.OrdinalIgnoreCase);
}

public sealed record StudyCreated(string Name, string Site, StudyDefinition Definition) : DomainEvent
{
    public override string Describe() => $"Created the {Definition.Kind} study {Name}.";
}

public sealed record StudyRedefined(StudyDefinition Definition) : DomainEvent
{
    public override string Describe() => "Changed what the study is made from.";
}

public sealed record PointLeftOut(PointChoice Point) : DomainEvent
{
    public override string Describe() => $"Left out {Point}.";
}

public sealed record PointRestored(PointChoice Point) : DomainEvent
{
    public override string Describe() => $"Restored {Point}.";
}

/// <param name="Fit">Its number, from 1.</param>
/// <param name="Edition">The <see cref="Study.Edition"/> that was fitted.</param>
/// <param name="Inputs">
/// A hash of the selected runs and their revisions, which tells whether the fit is still up to date.
/// </param>
/// <param name="Result">The hash of the stored <see cref="FitRecord"/>, which names each revision.</param>
/// <param name="Algorithm">The version of the models.</param>
public sealed record StudyFitted(
    int Fit,
    int Edition,
    string Inputs,
    string Result,
    int Algorithm,
    int Runs,
    int Fitted,
    int Refused
) : DomainEvent
{
    public override string Describe() =>
        $"Made fit {Fit}{(Runs > 0 ? $" from {Count(Runs, "run")}" : "")}: {Count(Fitted, "group")} fitted, "
        + $"{Refused} refused.";

    private static string Count(int number, string noun) => number == 1 ? $"1 {noun}" : $"{number} {noun}s";
}

/// <summary>These inputs could not be fitted at all. Any change of them is tried again.</summary>
public sealed record StudyFaulted(int Edition, string Inputs, string Cause) : DomainEvent
{
    public override string Describe() => $"Could not be fitted: {Cause}";
}

public sealed record StudyPublished(int Fit, Citation Library, int Entries) : DomainEvent
{
    public override string Describe() => $"Published the models of fit {Fit} into {Library}.";
}

public sealed record StudyClosed : DomainEvent
{
    public override string Describe() => "Closed: the last fit stays, whatever becomes of the runs.";
}

public sealed record StudyReopened : DomainEvent
{
    public override string Describe() => "Reopened.";
}

/// <summary>A person changed a study, and it has not been fitted since.</summary>
public sealed record FitStudy(string StudyId) : Message;
