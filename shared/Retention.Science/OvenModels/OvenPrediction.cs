namespace Retention.Science.OvenModels;

/// <summary>What a model foresees under one set of conditions.</summary>
public record OvenPrediction
{
    /// <summary>The programme that it holds for.</summary>
    public required Methods.OvenProgramme Oven { get; init; }

    /// <summary>Every compound of the model, in order of time.</summary>
    public required IReadOnlyList<ProgrammedPeak> Peaks { get; init; }

    /// <summary>The neighbours with the least resolution; null where there is one compound.</summary>
    public ClosestPair? ClosestPair { get; init; }

    /// <summary>
    /// The root mean square of what the correction by standards leaves unexplained; null without standards.
    /// </summary>
    public double? LadderMisfitMin { get; init; }

    /// <summary>What a chemist should know before trusting it.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>A compound's predicted peak.</summary>
public sealed record ProgrammedPeak
{
    /// <summary>The compound.</summary>
    public required string Name { get; init; }

    /// <summary>Its time.</summary>
    public required double TimeMin { get; init; }

    /// <summary>
    /// One standard uncertainty of a measured time about it; null unless the model was fitted to times.
    /// </summary>
    public double? TimeUncertaintyMin { get; init; }

    /// <summary>The column's temperature as it leaves.</summary>
    public required double ElutionC { get; init; }

    /// <summary>Its width at half height.</summary>
    public required double WidthHalfMin { get; init; }

    /// <summary>Its resolution from the peak before; null for the first.</summary>
    public double? Resolution { get; init; }

    /// <summary>Its index by van den Dool and Kratz; null outside the model's ladder.</summary>
    public double? Index { get; init; }

    /// <summary>Its carbon number, if it is a member of the ladder.</summary>
    public int? Carbon { get; init; }

    /// <summary>Some of <see cref="OvenModelFlags"/>.</summary>
    public IReadOnlyList<string> Flags { get; init; } = [];
}

/// <summary>The two neighbours that are hardest to tell apart.</summary>
/// <param name="First">The earlier.</param>
/// <param name="Second">The later.</param>
/// <param name="TimeMin">The time midway between them.</param>
/// <param name="Resolution">Their resolution.</param>
public sealed record ClosestPair(string First, string Second, double TimeMin, double Resolution);

/// <summary>What a single ramp at one rate would give.</summary>
/// <param name="RateKPerMin">The heating rate.</param>
/// <param name="LeastResolution">That of the closest pair.</param>
/// <param name="LastPeakMin">The time of the last peak.</param>
public sealed record RateMapPoint(double RateKPerMin, double LeastResolution, double LastPeakMin);
