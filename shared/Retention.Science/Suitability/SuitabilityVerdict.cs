namespace Retention.Science.Suitability;

/// <summary>Whether the system met the method's limits.</summary>
public sealed record SuitabilityVerdict
{
    /// <summary>Whether every check passed.</summary>
    public bool Passed => Checks.All(check => check.Passed);

    /// <summary>One sentence for each check that failed.</summary>
    public IReadOnlyList<string> Failures =>
        [.. Checks.Where(check => !check.Passed).Select(check => check.Describe())];

    /// <summary>The places in the sequence, from 1, of the injections that were judged; none for a run on its own.</summary>
    public IReadOnlyList<int> Injections { get; init; } = [];

    /// <summary>Every check.</summary>
    public IReadOnlyList<SuitabilityCheck> Checks { get; init; } = [];
}

/// <summary>One measure against its limits. Of several injections, it shows the worst.</summary>
public sealed record SuitabilityCheck
{
    /// <summary>What was measured, such as <c>tailing</c>.</summary>
    public required string Measure { get; init; }

    /// <summary>The peak that it was measured on.</summary>
    public string? Peak { get; init; }

    /// <summary>The place in the sequence of the injection with the worst value.</summary>
    public int? Injection { get; init; }

    /// <summary>The value; null where it could not be measured, which fails.</summary>
    public double? Value { get; init; }

    /// <summary>The lower limit.</summary>
    public double? Least { get; init; }

    /// <summary>The upper limit.</summary>
    public double? Most { get; init; }

    /// <summary>Whether the value lies within the limits.</summary>
    public bool Passed => Value is not null && !(Value < Least) && !(Value > Most);

    /// <summary>The check as a sentence.</summary>
    public string Describe()
    {
        var subject =
            $"The {Measure}{(Peak is null ? "" : $" of {Peak}")}{(Injection is null ? "" : $" in injection {Injection}")}";
        return Value is null ? $"{subject} could not be measured."
            : Value < Least ? $"{subject} is {Value:0.###}, below the limit of {Least:0.###}."
            : Value > Most ? $"{subject} is {Value:0.###}, above the limit of {Most:0.###}."
            : $"{subject} is {Value:0.###}, within its limit.";
    }
}
