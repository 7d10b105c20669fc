namespace Retention.Science.Analysis;

#pragma warning disable CS1591 // Each flag is documented by its explanation, which users read too.

/// <summary>The flags that evaluation puts on peaks and amounts.</summary>
public static class ResultFlags
{
    public const string NamedByHand = "named-by-hand";
    public const string Extrapolated = "extrapolated";
    public const string WideBracket = "wide-bracket";
    public const string OutsideScale = "outside-scale";
    public const string BeforeHoldUp = "before-hold-up";
    public const string AfterMicelles = "after-micelles";
    public const string AmbiguousLadder = "ambiguous-ladder";
    public const string AmbiguousMarker = "ambiguous-marker";
    public const string Drifted = "drifted";
    public const string OtherColumn = "other-column";
    public const string EquivalentPhase = "equivalent-phase";
    public const string AmbiguousName = "ambiguous-name";
    public const string SpectrumOnly = "spectrum-only";
    public const string OtherTemperature = "other-temperature";
    public const string FlowMarker = "flow-marker";
    public const string MicelleMarker = "micelle-marker";
    public const string BeforeVoltage = "before-voltage";
    public const string BelowRange = "below-range";
    public const string AboveRange = "above-range";
    public const string BelowDetection = "below-detection-limit";
    public const string BelowQuantitation = "below-quantitation-limit";
    public const string NotFound = "not-found";
    public const string NoInternalStandard = "no-internal-standard";
    public const string NotCalibrated = "not-calibrated";
    public const string NotBracketed = "not-bracketed";
    public const string Unsuitable = "system-unsuitable";
    public const string Excluded = "excluded";
    public const string LargerPeakNearby = "larger-peak-nearby";
    public const string DoubtfulCalibration = "doubtful-calibration";
    public const string DoubtfulInternalStandard = "doubtful-internal-standard";
    public const string OtherSignal = "other-signal";
    public const string ControlMissed = "control-missed";
    public const string BlankContaminated = "blank-contaminated";
    public const string BelowThreshold = "below-threshold";
    public const string DoubtfulBasis = "doubtful-basis";
    public const string TentativeName = "tentative-name";

    /// <summary>
    /// What a flag of the integrator or of evaluation means, in one sentence; null for an unknown flag.
    /// </summary>
    public static string? Explain(string flag) => Explanations.GetValueOrDefault(flag) ?? Peaks.PeakFlags.Explain(flag);

    private static readonly Dictionary<string, string> Explanations = new()
    {
        [NamedByHand] = "A person gave this peak its name. The history says who, and why.",
        [Extrapolated] = "The peak lies outside the ladder or the markers, so its value is extrapolated.",
        [WideBracket] = "A member of the ladder is missing here, so the index is interpolated over a wider gap.",
        [OutsideScale] = "The peak lies so far before the ladder that it has no index.",
        [BeforeHoldUp] = "The peak is not after the hold-up time, so it has no retention factor or index.",
        [AfterMicelles] = "The peak is not before the micelles, so it has no retention factor or index.",
        [AmbiguousLadder] =
            "Another numbering of the ladder fits about as well, "
            + "and the uncertainty includes the shift that it would give.",
        [AmbiguousMarker] = "Another peak could be the marker, which would shift this value.",
        [Drifted] =
            "Times seem to have drifted since the ladder's run. The index is not corrected, and any name is in doubt.",
        [OtherColumn] = "The ladder was run on another column than this sample.",
        [EquivalentPhase] = "The name comes from an index measured on another column of the same class of phase.",
        [AmbiguousName] =
            "Several compounds fit this peak, or several peaks one compound, about equally well, so it is not named.",
        [SpectrumOnly] = "The name rests on the spectrum alone, since the peak or the library's entry has no index.",
        [OtherTemperature] =
            "The library's index is for another temperature, or the run lies outside the range of its model.",
        [FlowMarker] = "This peak is the marker of the electro-osmotic flow.",
        [MicelleMarker] = "This peak is the marker of the micelles, so it has no retention factor or index.",
        [BeforeVoltage] = "The peak comes before the voltage is on, so it has no mobility.",
        [BelowRange] = "The amount injected is below the calibrated range.",
        [AboveRange] = "The amount injected is above the calibrated range.",
        [BelowDetection] = "The amount injected is below the limit of detection.",
        [BelowQuantitation] = "The amount injected is below the limit of quantitation.",
        [NotFound] = "No peak with an area carries this compound's name.",
        [NoInternalStandard] = "The internal standard was not found in this run, so there is no amount.",
        [NotCalibrated] = "The standards give no calibration line for this compound, so there is no amount.",
        [NotBracketed] = "The sample lacks standards on one side, so only those on the other are used.",
        [Excluded] = "The table excludes this injection, so it counts in no line, mean or verdict.",
        [LargerPeakNearby] =
            "A far larger peak beside this one has no name. If times have drifted, that is the compound.",
        [DoubtfulCalibration] = "The standards fit their line badly, or the peak of one of them is in doubt.",
        [OtherSignal] = "This injection and its standards are not all of one channel and unit of signal.",
        [DoubtfulInternalStandard] =
            "The internal standard's peak is clipped, cut off, in doubt or far from its usual size, "
            + "and the amount with it.",
        [ControlMissed] = "A control that this amount depends on is far from its known amount.",
        [BlankContaminated] = "A blank that this amount depends on holds much of the analyte.",
        [BelowThreshold] = "The peak is not over the reporting threshold, so it counts in no sum.",
        [DoubtfulBasis] =
            "The main peak, or the sum that this is a percentage of, is clipped, cut off or otherwise in doubt.",
        [TentativeName] = Identification.NameStatus.TentativeExplanation,
        [Unsuitable] = "A system suitability check that this result depends on has failed.",
    };
}
