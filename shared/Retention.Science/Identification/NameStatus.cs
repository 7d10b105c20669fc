namespace Retention.Science.Identification;

/// <summary>The values of <see cref="Analysis.EvaluatedPeak.NameStatus"/>.</summary>
public static class NameStatus
{
    /// <summary>A library proposed the name, and no person has checked it.</summary>
    public const string Tentative = "tentative";

    /// <summary>A person confirmed or gave the name.</summary>
    public const string Confirmed = "confirmed";

    /// <summary>What <see cref="Tentative"/> means, for the foot of a table.</summary>
    public const string TentativeExplanation =
        "A library proposed this name, and no person has confirmed it. "
        + "A compound that the library lacks can take an isomer's name.";
}

/// <summary>The values of <see cref="Analysis.EvaluatedPeak.NameBasis"/>.</summary>
public static class NameBasis
{
    /// <summary>The spectrum and the index both fit.</summary>
    public const string SpectrumAndIndex = "spectrum-and-index";

    /// <summary>The spectrum fits, and no index could be compared.</summary>
    public const string Spectrum = "spectrum";

    /// <summary>The index fits, and no spectrum could be compared.</summary>
    public const string Index = "index";

    /// <summary>The effective mobility fits.</summary>
    public const string Mobility = "mobility";
}
