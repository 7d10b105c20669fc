namespace Retention.Formats.Scans;

/// <summary>The sign of the ions that a scan records.</summary>
internal enum ScanPolarity
{
    Unknown,
    Positive,
    Negative,
}

/// <summary>What scans must share for their totals to form one trace.</summary>
internal sealed record ScanKind
{
    /// <summary>1 for a survey scan, 2 and above for fragments.</summary>
    public int Level { get; init; } = 1;

    public ScanPolarity Polarity { get; init; }

    /// <summary>Whether the file declares that only chosen ions were recorded (SIM or SRM).</summary>
    public bool IsSelectedIon { get; init; }

    /// <summary>Whether the file declares the scan to be of a reference compound, such as a lock mass.</summary>
    public bool IsReference { get; init; }

    /// <summary>Waters' function, of which the lock mass has its own; null where the file has none.</summary>
    public int? Function { get; init; }

    /// <summary>
    /// The place, from 1, in a repeating cycle of scan ranges or voltages; null where there is no such cycle.
    /// </summary>
    public int? CycleStep { get; init; }

    /// <summary>The kind in words, such as <c>MS1 positive SIM</c>.</summary>
    public override string ToString()
    {
        var words = new List<string> { $"MS{Level}" };
        if (Polarity != ScanPolarity.Unknown)
            words.Add(Polarity == ScanPolarity.Positive ? "positive" : "negative");
        if (IsSelectedIon)
            words.Add(Level == 1 ? "SIM" : "SRM");
        if (IsReference)
            words.Add("lock mass");
        if (Function is { } function)
            words.Add($"function {function}");
        if (CycleStep is { } step)
            words.Add($"scan event {step}");
        return string.Join(' ', words);
    }
}
