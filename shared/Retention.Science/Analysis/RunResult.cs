using System.Diagnostics.CodeAnalysis;
using Retention.Science.Electrophoresis;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Profiles;
using Retention.Science.Quantitation;
using Retention.Science.Suitability;

namespace Retention.Science.Analysis;

/// <summary>A run's peaks with all that its method, ladder and libraries say of them.</summary>
public record RunResult
{
    /// <summary>How the mixture was separated.</summary>
    public Technique Technique { get; init; }

    /// <summary>The channel's name; null for a peak table.</summary>
    public string? Channel { get; init; }

    /// <summary>The unit of heights; areas are in this times seconds.</summary>
    public string? Unit { get; init; }

    /// <summary>The standard deviation of the noise, in that unit.</summary>
    public double? Noise { get; init; }

    /// <summary>The relation between time and index; null where there was no ladder.</summary>
    public Calibration? Calibration { get; init; }

    /// <summary>The field and the flow; null in chromatography.</summary>
    public Migration? Migration { get; init; }

    /// <summary>The peaks, in order of time.</summary>
    public IReadOnlyList<EvaluatedPeak> Peaks { get; init; } = [];

    /// <summary>One entry for each of the method's analytes.</summary>
    public IReadOnlyList<AnalyteAmount> Amounts { get; init; } = [];

    /// <summary>The peaks as percentages; null unless the method asks for them.</summary>
    public PeakProfile? Profile { get; init; }

    /// <summary>The verdict on the system that this result depends on; null where nothing was checked.</summary>
    public SuitabilityVerdict? Suitability { get; init; }

    /// <summary>How the run's file was understood; null in a result of release 1.0.0.</summary>
    public FileReading? Reading { get; init; }

    /// <summary>What a chemist should know before trusting the result.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The <see cref="EvaluatedPeak.NameStatus"/> of the peak that gave an amount.</summary>
    public string? NameStatusOf(AnalyteAmount amount) => Quantifier.Find(Peaks, amount.Name)?.NameStatus;

    /// <summary>An amount's analyte as tables print it, marked if its peak's name is only tentative.</summary>
    public string LabelOf(AnalyteAmount amount) =>
        NameStatusOf(amount) == NameStatus.Tentative ? $"{amount.Name} ({NameStatus.Tentative})" : amount.Name;
}

/// <summary>A result with the file that it came from.</summary>
public record RunReport : RunResult
{
    /// <summary>An empty report, to be filled by an initialiser.</summary>
    public RunReport() { }

    /// <summary>The report of a result.</summary>
    [SetsRequiredMembers]
    public RunReport(string file, RunResult result)
        : base(result)
    {
        File = file;
    }

    /// <summary>The file, as the user named it.</summary>
    public required string File { get; init; }

    /// <summary>The sample's name, from the file or from a sequence table.</summary>
    public string? Sample { get; init; }
}
