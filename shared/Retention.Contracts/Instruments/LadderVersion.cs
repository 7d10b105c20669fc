using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Science;
using Retention.Science.Methods;

namespace Retention.Contracts.Instruments;

/// <summary>What a sample must share with a ladder, on one instrument, for the ladder to serve it.</summary>
/// <param name="Method">The id of the catalogued method, in any of its versions.</param>
public sealed record Setup(Technique Technique, string Channel, string? Method, Conditions Conditions)
{
    public static Setup Of(Recipe recipe, string channel) =>
        new(recipe.Method.Technique, channel, recipe.BasedOn is { } method ? Names.IdOf(method.Name) : null, recipe.Method.Conditions);
}

/// <summary>One immutable version of a ladder: a revision of the run that holds it.</summary>
/// <param name="Ladder">The hash of the stored ladder.</param>
public sealed record LadderVersion(string RunId, int Revision, string File, string Ladder, Setup Setup, DateTimeOffset AcquiredAt)
{
    /// <summary>
    /// The ladder that governs a sample: the latest acquired before it, else the first after it. Ties go by run id, so
    /// that the order in which ladders arrived never matters.
    /// </summary>
    public static LadderVersion? Choose(IEnumerable<LadderVersion> calibrations, Setup setup, DateTimeOffset acquiredAt)
    {
        var fitting = calibrations.Where(c => c.Setup == setup).OrderBy(c => c.AcquiredAt).ThenBy(c => c.RunId, StringComparer.Ordinal).ToList();
        return fitting.FindLast(c => c.AcquiredAt <= acquiredAt) ?? fitting.FirstOrDefault();
    }
}
