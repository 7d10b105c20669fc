using System.Globalization;

namespace Retention.Science.Suitability;

/// <summary>Whether the system met the method's limits.</summary>
public sealed record SuitabilityVerdict
{
    /// <summary>Whether every check passed.</summary>
    public bool Passed => Checks.All(check => check.Passed);

    /// <summary>One sentence for each check that failed.</summary>
    public IReadOnlyList<string> Failures =>
        [.. Checks.Where(check => !check.Passed).Select(check => check.Describe())];

    /// <summary>
    /// The places in the sequence, from 1, of the injections that were judged; none for a run on its own.
    /// </summary>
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

    internal string Subject =>
        $"The {Measure}{(Peak is null ? "" : $" of {Peak}")}{(Injection is null ? "" : $" in injection {Injection}")}";

    /// <summary>The check as a sentence.</summary>
    public string Describe()
    {
        if (Value is null)
            return $"{Subject} could not be measured.";
        if (Value < Least)
            return $"{Subject} is {Spell(Value)}, below the limit of {Spell(Least)}.";
        if (Value > Most)
            return $"{Subject} is {Spell(Value)}, above the limit of {Spell(Most)}.";
        return $"{Subject} is {Spell(Value)}, within its limit.";
    }

    /// <summary>The significant digits to print the value with: three, or as many as tell it from its limits.</summary>
    public int SignificantDigits()
    {
        const int MaxDigits = 8;
        var digits = Measure == Sequences.QualityChecks.RSquared ? 5 : 3;
        while (digits < MaxDigits && LooksLikeLimit($"G{digits}"))
            digits++;
        return digits;
    }

    private string? Spell(double? number)
    {
        const int MaxLength = 10;
        var format = Measure == Sequences.QualityChecks.RSquared ? "0.#####" : "0.###";
        while (format.Length < MaxLength && LooksLikeLimit(format))
            format += "#";
        return number?.ToString(format, CultureInfo.InvariantCulture);
    }

    private bool LooksLikeLimit(string format)
    {
        string? Text(double? number) => number?.ToString(format, CultureInfo.InvariantCulture);
        return Value is not null && new[] { Least, Most }.Any(limit => limit != Value && Text(limit) == Text(Value));
    }
}
