using Retention.Science.Analysis;
using Retention.Science.Methods;

namespace Retention.Science.Quantitation;

/// <summary>
/// Warns of an internal standard whose name is likely misspelt. Amounts are then missing, and a profile counts its peak.
/// </summary>
/// <remarks>The method alone cannot be refused, since a library, a table of peaks or a person may give the name.</remarks>
internal static class UnknownInternalStandard
{
    /// <summary>Null if there is no internal standard, or if the method or one of the peaks has its name.</summary>
    public static string? Warning(Method method, IEnumerable<EvaluatedPeak> peaks)
    {
        if (method.Quantitation.InternalStandard is not { } name)
            return null;
        var isListed = method.Identification.Compounds.Any(compound =>
            compound.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
        );
        var isInProfile = method.Profile?.Compound(name) is not null;
        if (isListed || isInProfile || peaks.Any(peak => peak.IsCalled(name)))
            return null;
        return Describe(name);
    }

    /// <summary>A run without the warning, for a sequence, which gives it once and by the peaks of all its runs.</summary>
    public static RunResult? WithoutWarning(RunResult? run, Method method)
    {
        if (run is null || method.Quantitation.InternalStandard is not { } name)
            return run;
        var warning = Describe(name);
        return run.Warnings.Contains(warning)
            ? run with
            {
                Warnings = [.. run.Warnings.Where(one => one != warning)],
            }
            : run;
    }

    private static string Describe(string name) =>
        $"The internal standard is '{name}', but no compound of the method has that name, and no peak has it. "
        + "Check its spelling in quantitation.internalStandard.";
}
