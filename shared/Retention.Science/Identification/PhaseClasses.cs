using System.ComponentModel;
using System.Text.RegularExpressions;
using Retention.Science.Methods;

namespace Retention.Science.Identification;

#pragma warning disable CS1591 // A setting's description is its documentation, here and in method files.

/// <summary>A laboratory's addition to the table of equivalent stationary phases.</summary>
public sealed record EquivalentPhase(
    [property: Description("A phase that the built-in table lacks.")] string Phase,
    [property: Description("The phase whose class it joins, such as DB-5.")] string SameAs
)
{
    internal void Validate()
    {
        Require.Text(Phase, "phase");
        Require.Text(SameAs, "sameAs");
    }
}

/// <summary>
/// Makers' names for the same stationary phase. The table is <c>phases.csv</c>, which a method can extend.
/// </summary>
internal static partial class PhaseClasses
{
    private const char Separator = ';';

    private static readonly Lazy<List<string[]>> BuiltIn = new(Read);

    /// <summary>
    /// The names in a phase's class as one text, which compares by value; null where there is no phase.
    /// </summary>
    public static string? Of(string? phase, IReadOnlyList<EquivalentPhase> additions)
    {
        if (phase is null)
            return null;
        List<string[]> classes =
        [
            .. BuiltIn.Value,
            .. additions.Select(one => new[] { Stem(one.Phase), Stem(one.SameAs) }),
        ];
        SortedSet<string> names = new(StringComparer.Ordinal) { Stem(phase) };
        while (classes.Find(names.Overlaps) is { } joined)
        {
            names.UnionWith(joined);
            classes.Remove(joined);
        }
        return string.Join(Separator, names);
    }

    public static bool Holds(string? phaseClass, string phase) =>
        phaseClass is not null && phaseClass.Split(Separator).Contains(Stem(phase));

    // A grade of a listed phase, such as DB-5ms UI, is in that phase's class.
    private static string Stem(string phase) => Grade().Replace(LibraryEntryFilter.Plain(phase)!, "");

    private static List<string[]> Read()
    {
        using var reader = new StreamReader(typeof(PhaseClasses).Assembly.GetManifestResourceStream("phases.csv")!);
        return
        [
            .. reader
                .ReadToEnd()
                .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Skip(1)
                .Select(row => Array.ConvertAll(row.Split(',')[1].Split(Separator), Stem)),
        ];
    }

    [GeneratedRegex("(?<=[0-9]|WAX)(SIL|MSI?|UI|HT|CB|PLUS|ULTRAINERT|INFERNO)+$")]
    private static partial Regex Grade();
}
