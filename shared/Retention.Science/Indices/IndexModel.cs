namespace Retention.Science.Indices;

/// <summary>How an index follows from the homologues.</summary>
public enum IndexModel
{
    /// <summary>Interpolation between the two neighbouring members.</summary>
    Bracket,

    /// <summary>One straight line through all members.</summary>
    Line,
}
