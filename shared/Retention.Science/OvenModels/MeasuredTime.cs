namespace Retention.Science.OvenModels;

/// <summary>A compound's peak in one run.</summary>
/// <param name="Compound">Its name, by which it is matched across runs, in any case.</param>
/// <param name="Run">What messages call the run, such as its method's file.</param>
/// <param name="Conditions">The run's conditions.</param>
/// <param name="TimeMin">The time of its apex.</param>
public sealed record MeasuredTime(string Compound, string Run, GcConditions Conditions, double TimeMin)
{
    /// <summary>Its carbon number, if it is a member of the ladder.</summary>
    public int? Carbon { get; init; }

    /// <summary>The series of the run's ladder, where that is known.</summary>
    public Indices.HomologousSeries? Series { get; init; }

    /// <summary>Its width at half height, where that was measured.</summary>
    public double? WidthHalfMin { get; init; }

    /// <summary>
    /// How well a time repeats and follows the model, in seconds: 0.25 s and 0.03%, from the Bonn group's runs.
    /// </summary>
    internal static double UncertaintyS(double timeS) => double.Hypot(0.25, 0.0003 * timeS);
}

/// <summary>A compound's retention factor at a constant temperature.</summary>
/// <param name="Compound">Its name.</param>
/// <param name="TemperatureC">The column's temperature.</param>
/// <param name="RetentionFactor">k.</param>
/// <param name="Carbon">Its carbon number, if it is a member of the ladder.</param>
public sealed record MeasuredRetention(
    string Compound,
    double TemperatureC,
    double RetentionFactor,
    int? Carbon = null
);

/// <summary>One of a model's compounds, measured under the conditions for which the others are predicted.</summary>
/// <param name="Compound">Its name.</param>
/// <param name="TimeMin">Its time.</param>
public sealed record StandardTime(string Compound, double TimeMin);
