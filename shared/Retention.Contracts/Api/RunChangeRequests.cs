using Retention.Contracts.Runs;
using Retention.Science.Peaks;

namespace Retention.Contracts.Api;

/// <summary>A change to a run.</summary>
/// <param name="Version">
/// The run's version when the person looked at it. If it has moved on, the change is refused.
/// </param>
public record RunChange(int Version, string? Reason);

/// <summary>Manual changes of the integration, on top of those made before.</summary>
public sealed record EditPeaks(int Version, string? Reason, IReadOnlyList<PeakEdit> Edits) : RunChange(Version, Reason);

/// <param name="Name">Null takes back a name given before.</param>
public sealed record NamePeak(int Version, string? Reason, double TimeMin, string? Name) : RunChange(Version, Reason);

/// <summary>Replaces the run's recipe, keeping its peaks' names.</summary>
public sealed record ChangeRecipe(int Version, string? Reason, RecipeRequest Recipe) : RunChange(Version, Reason);

/// <param name="Labels">All of them, as they should be.</param>
public sealed record CorrectLabels(int Version, string? Reason, RunLabels Labels) : RunChange(Version, Reason)
{
    /// <summary>
    /// True if the time is a reading of the site's clock, and false if it is an instant. Either confirms it. With null
    /// it is an instant, and one that the run has already stays as it was recorded.
    /// </summary>
    public bool? IsClockTime { get; init; }
}

public sealed record ChooseRevision(int Version, string? Reason, int Revision) : RunChange(Version, Reason);

/// <param name="Result">The hash of the result that the signer saw.</param>
/// <param name="Password">Null for an account of an OpenID Connect provider, which signs in afresh instead.</param>
public sealed record SignRevision(int Revision, string Result, SignatureMeaning Meaning, string? Password);

/// <param name="SignInAt">Where the signer must sign in afresh to finish; null when the revision is signed.</param>
public sealed record SigningOutcome(RunDetail Run, string? SignInAt);
