using System.Diagnostics.CodeAnalysis;

namespace Retention.Contracts.Streams;

public enum RefusalKind
{
    Invalid,
    Forbidden,
    NotFound,
    Conflict,
}

/// <summary>Why a request was not carried out, in words for the person who made it.</summary>
public sealed record Refusal(RefusalKind Kind, string Message)
{
    /// <summary>Of two simultaneous changes, the second gets this.</summary>
    public static Refusal Overtaken { get; } =
        Conflict("Someone else changed this in the meantime. Look at their change, then try again.");

    public static Refusal Invalid(string message) => new(RefusalKind.Invalid, message);

    public static Refusal Forbidden(string message) => new(RefusalKind.Forbidden, message);

    public static Refusal NotFound(string message) => new(RefusalKind.NotFound, message);

    public static Refusal Conflict(string message) => new(RefusalKind.Conflict, message);

    /// <summary>Refuses a change that does not say why it is made (21 CFR 58.130(e)).</summary>
    public static Refusal? UnlessExplained(string? reason) =>
        string.IsNullOrWhiteSpace(reason)
            ? Invalid("A change needs a reason, which is kept in the audit trail.")
            : null;
}

/// <summary>What came of a request: a value, or a refusal. Either converts to it.</summary>
public sealed class OperationResult<T>
    where T : class
{
    private OperationResult(T? value, Refusal? refusal)
    {
        Value = value;
        Refusal = refusal;
    }

    public T? Value { get; }

    public Refusal? Refusal { get; }

    [MemberNotNullWhen(true, nameof(Refusal))]
    [MemberNotNullWhen(false, nameof(Value))]
    public bool IsRefused => Refusal is not null;

    public static implicit operator OperationResult<T>(T value) => new(value, null);

    public static implicit operator OperationResult<T>(Refusal refusal) => new(null, refusal);

    public OperationResult<TOther> Select<TOther>(Func<T, TOther> convert)
        where TOther : class => IsRefused ? Refusal : convert(Value);
}

public static class OperationResults
{
    /// <summary>Goes on with the value, unless the request is refused already.</summary>
    public static async Task<OperationResult<TNext>> Then<T, TNext>(
        this Task<OperationResult<T>> pending,
        Func<T, Task<OperationResult<TNext>>> next
    )
        where T : class
        where TNext : class
    {
        var answer = await pending;
        return answer.IsRefused ? answer.Refusal : await next(answer.Value);
    }
}
