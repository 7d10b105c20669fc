using Retention.Science.Analysis;

namespace Retention.Science.Specifications;

/// <summary>
/// What one injection shows of a value: a range, which is a single point where the value was measured. A value under a
/// limit of quantitation, for one, lies anywhere from 0 to that limit.
/// </summary>
internal sealed record Finding(double Low, double High)
{
    public const string NotDetected = "not detected";

    /// <summary>What is printed in place of a number; null where <see cref="Low"/> is printed.</summary>
    public string? Words { get; init; }

    /// <summary>Why the range is as wide as it is. It is told only if the range reaches across a limit.</summary>
    public IReadOnlyList<string> Widening { get; init; } = [];

    /// <summary>What puts even the range in doubt, or why there is none.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    /// <summary>Whether <see cref="Low"/> lies under the calibrated range, so that the value may be lower still.</summary>
    public bool IsExtrapolated { get; init; }

    public bool IsMissing { get; private init; }

    public static Finding Of(double value) => new(value, value);

    public static Finding Missing(string reason) => new(0, 0) { IsMissing = true, Doubts = [reason] };

    public static Finding Below(double high, string words, string widening) =>
        new(0, high) { Words = words, Widening = [widening] };

    /// <summary>The sum. It is printed in words only if no part has a number.</summary>
    public static Finding Sum(IReadOnlyList<Finding> parts) =>
        new(parts.Sum(part => part.Low), parts.Sum(part => part.High))
        {
            IsMissing = parts.Any(part => part.IsMissing),
            IsExtrapolated = parts.Any(part => part.IsExtrapolated),
            Words = parts.All(part => part.Words is not null)
                ? parts.MaxBy(part => part.Words != NotDetected)?.Words
                : null,
            Widening = [.. parts.SelectMany(part => part.Widening).Distinct()],
            Doubts = [.. parts.SelectMany(part => part.Doubts).Distinct()],
        };

    public Finding Times(double factor) => this with { Low = Low * factor, High = High * factor };

    /// <summary>With a doubt for each flag. Suitability is left out, since it is reported apart.</summary>
    public Finding Flagged(IEnumerable<string> flags) =>
        this with
        {
            Doubts =
            [
                .. Doubts.Union(
                    flags
                        .Where(flag => flag != ResultFlags.Unsuitable)
                        .Select(flag => ResultFlags.Explain(flag) ?? flag)
                ),
            ],
        };
}
