using Retention.Contracts.Streams;

namespace Retention.Gateway.Operations;

/// <summary>The sizes of a list's pages.</summary>
internal static class Paging
{
    public const int Usual = 50;
    private const int MaxPageSize = 1000;

    public static Refusal UnknownPlace { get; } = Refusal.Invalid("'after' must be the 'next' of an earlier page.");

    /// <summary>Why a page cannot have that size; null if it can.</summary>
    /// <param name="items">What it lists, in the plural.</param>
    public static Refusal? Check(int? limit, string items) =>
        limit is < 1 or > MaxPageSize ? Refusal.Invalid($"A page holds from 1 to {MaxPageSize} {items}.") : null;
}
