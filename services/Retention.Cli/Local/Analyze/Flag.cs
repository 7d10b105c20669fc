using System.CommandLine;
using System.Globalization;
using Retention.Cli.Terminal;
using Retention.Science.Methods;

namespace Retention.Cli.Local.Analyze;

/// <summary>An option that changes a method when it is given.</summary>
/// <param name="Option">The option.</param>
/// <param name="Key">The setting's path in a method file, by which a refusal of its value finds the flag.</param>
/// <param name="Apply">Makes the change.</param>
internal sealed record Flag(Option Option, string Key, Func<ParseResult, Method, Method> Apply)
{
    public static Flag Choice<T>(string name, string key, string description, Func<Method, T, Method> set)
        where T : struct, Enum
    {
        // An option of T itself would be compiled anew for each enumeration, at every start.
        var option = new Option<Enum?>(name);
        option.CustomParser = new Choices(typeof(T), option, description).Parse;
        return new(option, key, (call, method) => set(method, (T)call.GetValue(option)!));
    }

    public static Flag Switch(string name, string key, string description, Func<Method, bool, Method> set)
    {
        var option = new Option<bool>(name) { Description = description };
        return new(option, key, (call, method) => set(method, call.GetValue(option)));
    }

    /// <summary>A flag with one value. <c>set</c> gives null where the text is not like the example.</summary>
    public static Flag Text(
        string name,
        string shape,
        string key,
        string description,
        Func<Method, string, Method?> set,
        string? example = null
    )
    {
        var option = new Option<string>(name) { Description = description, HelpName = shape };
        return new(option, key, (call, method) =>
            set(method, call.GetRequiredValue(option)) ?? throw Wrong(name, example, call.GetRequiredValue(option))
        );
    }

    /// <summary>A flag that may be repeated. <c>read</c> gives null where a value is not like the example.</summary>
    public static Flag List<T>(
        string name,
        string shape,
        string key,
        string description,
        Func<string, T?> read,
        Func<Method, T[], Method> set,
        string example
    )
        where T : class
    {
        var option = new Option<string[]>(name) { Description = description, HelpName = shape };
        return new(option, key, (call, method) =>
            set(
                method,
                Array.ConvertAll(call.GetRequiredValue(option), text => read(text) ?? throw Wrong(name, example, text))
            )
        );
    }

    public static Flag Real(
        string name,
        string shape,
        string key,
        string description,
        Func<Method, double, Method> set
    ) =>
        Text(
            name,
            shape,
            key,
            description,
            (method, text) => Number.Parse(text) is { } value ? set(method, value) : null,
            Number.Example
        );

    public static Flag Whole(string name, string key, string description, Func<Method, int, Method> set) =>
        Text(
            name,
            "N",
            key,
            description,
            (method, text) => Carbon(text) is { } value ? set(method, value) : null,
            "a whole number, such as 8"
        );

    /// <summary>A whole number, also as chemists write carbon numbers: C13.</summary>
    public static int? Carbon(string text) =>
        int.TryParse(text.TrimStart('C', 'c'), CultureInfo.InvariantCulture, out var value) ? value : null;

    public static (double First, double Second)? Pair(string text, char mark) =>
        text.Split(mark) is [var left, var right]
        && Number.Parse(left) is { } first
        && Number.Parse(right) is { } second
            ? (first, second)
            : null;

    public bool IsGiven(ParseResult call) => call.GetResult(Option) is { Implicit: false };

    private static WrongCallException Wrong(string name, string? example, string text) =>
        new($"{name} takes {example}, not '{text}'.");
}
