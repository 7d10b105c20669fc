namespace Retention.Science.Indices;

/// <summary>Where a marker's time came from.</summary>
public enum MarkerSource
{
    /// <summary>The method states it.</summary>
    Stated,

    /// <summary>It was found in the trace, within the method's window.</summary>
    Measured,

    /// <summary>It was estimated from the homologues.</summary>
    Estimated,
}
