using System.Diagnostics.CodeAnalysis;

namespace Retention.Science.Methods;

/// <summary>
/// Checks on settings. A refusal's place is the setting's path, by which a method file finds its line.
/// </summary>
internal static class Require
{
    public static void That([DoesNotReturnIf(false)] bool holds, string key, string cause)
    {
        if (!holds)
            throw new InputException(cause, place: key);
    }

    public static void Finite(double? value, string key) =>
        That(double.IsFinite(value ?? 0), key, "must be a finite number");

    public static void Positive(double? value, string key)
    {
        if (value is { } given && !(given > 0 && double.IsFinite(given)))
            throw new InputException($"must be above 0, not {given}", place: key);
    }

    public static void Between(double? value, double least, double most, string key)
    {
        if (value is { } given && !(given >= least && given <= most))
            throw new InputException($"must be between {least} and {most}, not {given}", place: key);
    }

    public static void NotNegative(double? value, string key)
    {
        if (value is { } given && !(given >= 0 && double.IsFinite(given)))
            throw new InputException($"must be 0 or more, not {given}", place: key);
    }

    public static void Text(string? value, string key) =>
        That(!string.IsNullOrWhiteSpace(value), key, "cannot be empty");

    public static void Section<T>(T? section, string key, Action<T> validate)
        where T : class
    {
        That(section is not null, key, "cannot be empty; leave it out to take the defaults");
        try
        {
            validate(section);
        }
        catch (InputException refusal)
        {
            throw new InputException(refusal.Cause, place: refusal.Place is null ? key : $"{key}.{refusal.Place}");
        }
    }

    /// <summary>
    /// Checks each item of a list, and that no two have the same identity, if they have one. Items count from 1.
    /// </summary>
    public static void Each<T>(
        IReadOnlyList<T>? items,
        string key,
        Action<T> validate,
        Func<T, string>? identity = null
    )
        where T : class
    {
        That(items is not null, key, "must be a list; write [] for none");
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        for (var i = 0; i < items.Count; i++)
        {
            Section(items[i], $"{key}[{i + 1}]", validate);
            if (identity?.Invoke(items[i]) is { } name)
                That(seen.Add(name), $"{key}[{i + 1}]", $"{name} is listed twice; remove one");
        }
    }
}
