using Retention.Science.Quantitation;

namespace Retention.Science.Specifications;

/// <summary>The verdicts on a limit, and on a sample.</summary>
public static class Conformity
{
    /// <summary>Within the limits, and nothing puts that in doubt.</summary>
    public const string Passes = "passes";

    /// <summary>Outside a limit.</summary>
    public const string Fails = "fails";

    /// <summary>Not outside a limit, but a flag, a replicate or too little sensitivity leaves that unproven.</summary>
    public const string InDoubt = "in-doubt";

    /// <summary>There is no value to compare.</summary>
    public const string NoResult = "no-result";

    private static readonly string[] WorstFirst = [Fails, NoResult, InDoubt, Passes];

    /// <summary>A verdict as a label: "In doubt".</summary>
    public static string Label(string verdict) => char.ToUpperInvariant(verdict[0]) + verdict[1..].Replace('-', ' ');

    internal static string Worst(IEnumerable<string> verdicts) => Array.Find(WorstFirst, verdicts.Contains) ?? NoResult;
}

/// <summary>One sample against the method's specification. Injections that share its name are judged by their mean.</summary>
public sealed record SampleVerdict
{
    /// <summary>The sample's name, or else its file's.</summary>
    public required string Sample { get; init; }

    /// <summary>Its injections' places in the sequence, from 1.</summary>
    public IReadOnlyList<int> Injections { get; init; } = [];

    /// <summary>The places of its injections that the table excludes.</summary>
    public IReadOnlyList<int> Excluded { get; init; } = [];

    /// <summary>The worst verdict of its checks: one of <see cref="Conformity"/>. It says nothing of the system.</summary>
    public string Verdict => Conformity.Worst(Checks.Select(check => check.Verdict));

    /// <summary>Whether the checks of the system that it depends on passed; null where none was made.</summary>
    public bool? IsSystemSuitable { get; init; }

    /// <summary>One check for each limit, in the method's order.</summary>
    public IReadOnlyList<SpecificationCheck> Checks { get; init; } = [];

    /// <summary>The verdict as a label, which never hides an unsuitable system.</summary>
    public string Describe() => Conformity.Label(Verdict) + (IsSystemSuitable == false ? ", system not suitable" : "");
}

/// <summary>One value of a sample against one limit.</summary>
public sealed record SpecificationCheck
{
    /// <summary>What was tested, such as <c>caffeine, amount</c>.</summary>
    public required string Test { get; init; }

    /// <summary>The unit of the value and the limits.</summary>
    public string? Unit { get; init; }

    /// <summary>The lowest value that passes.</summary>
    public double? Least { get; init; }

    /// <summary>The highest value that passes.</summary>
    public double? Most { get; init; }

    /// <summary>The decimals to which the value was rounded for the comparison; null if it was not.</summary>
    public int? Decimals { get; init; }

    /// <summary>The unrounded value; null where there is none, or it is only known to be small.</summary>
    public double? Value { get; init; }

    /// <summary>What certificates print: the value, or words such as <c>&lt;LOQ</c>; null for no result.</summary>
    public string? Printed { get; init; }

    /// <summary>One of <see cref="Conformity"/>.</summary>
    public required string Verdict { get; init; }

    /// <summary>Why the value is missing or in doubt, in sentences.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];

    /// <summary>The range in words, without its unit: "at most 0.15".</summary>
    public string DescribeRange() =>
        (Least, Most) switch
        {
            ({ } least, { } most) => $"{Rounding.Text(least, Decimals)} to {Rounding.Text(most, Decimals)}",
            ({ } least, _) => $"at least {Rounding.Text(least, Decimals)}",
            _ => $"at most {Rounding.Text(Most ?? 0, Decimals)}",
        };
}

/// <summary>How many of a sequence's samples have each verdict.</summary>
/// <param name="Passing">Those that pass.</param>
/// <param name="Failing">Those that fail.</param>
/// <param name="Undecided">Those that are in doubt or lack a result.</param>
public sealed record SampleTally(int Passing, int Failing, int Undecided)
{
    /// <summary>The tally; null where no sample was judged.</summary>
    public static SampleTally? Of(IReadOnlyList<SampleVerdict>? samples)
    {
        if (samples is null or [])
            return null;
        var passing = samples.Count(sample => sample.Verdict == Conformity.Passes);
        var failing = samples.Count(sample => sample.Verdict == Conformity.Fails);
        return new(passing, failing, samples.Count - passing - failing);
    }

    /// <summary>Such as "2 pass, 1 fails".</summary>
    public string Describe()
    {
        (int Count, string One, string Many)[] parts =
        [
            (Passing, "passes", "pass"),
            (Failing, "fails", "fail"),
            (Undecided, "undecided", "undecided"),
        ];
        return string.Join(
            ", ",
            parts
                .Where(part => part.Count > 0)
                .Select(part => $"{part.Count} {(part.Count == 1 ? part.One : part.Many)}")
        );
    }
}
