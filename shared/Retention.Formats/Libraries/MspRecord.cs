using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Spectra;

namespace Retention.Formats.Libraries;

/// <summary>The fields and ions of one MSP or MSL record, while it is read. One instance serves a whole file.</summary>
internal sealed partial class MspRecord
{
    private const string CountKey = "numpeaks";

    // Methane has 100, so the mark in 1,029 or 1.029 parts thousands.
    private const double LeastIndex = 10;

    private static readonly string[] NameKeys = ["name", "compoundname"];

    // Pairs stand one or several to a line, parted by almost any mark.
    private static readonly SearchValues<char> Separators = SearchValues.Create(" \t\u00A0,;:()[]{}");
    private static readonly SearchValues<char> SeparatorsBesideComma = SearchValues.Create(" \t\u00A0;:()[]{}");

    private readonly Dictionary<string, (string Value, int Line)> fields = [];
    private readonly List<string> ionLines = [];
    private readonly List<double> masses = [];
    private readonly MspIntensities intensities = new();
    private InputException? fault;

    public bool IsInSpectrum { get; private set; }

    public bool HasName => Find(NameKeys) is not null;

    public static bool IsNameKey(string key) => NameKeys.Contains(key);

    public void AddField(string key, string value, int line)
    {
        fields.TryAdd(key, (value, line));
        IsInSpectrum = key == CountKey;
    }

    public void AddIons(string line) => ionLines.Add(line);

    /// <summary>Marks the record as bad. The first cause is the one reported.</summary>
    public void Spoil(string cause, int line) => fault ??= new InputException(cause, place: Place(line));

    public void Clear()
    {
        fields.Clear();
        ionLines.Clear();
        fault = null;
        IsInSpectrum = false;
    }

    /// <summary>One entry for each phase that the record has an index on; none if nothing was read.</summary>
    /// <exception cref="InputException">The record is bad.</exception>
    public List<LibraryEntry> Entries()
    {
        if (fault is not null)
            throw fault;
        if (fields.Count == 0)
            return [];
        var name = Find(NameKeys)?.Value
            ?? throw new InputException(
                "this record has no name.",
                place: Place(fields.Values.Min(field => field.Line))
            );
        var entry = new LibraryEntry
        {
            Name = name,
            Cas = Find(LibraryValues.Cas)?.Value.Split(';')[0].Trim(),
            // In MSP, "Column" is free text such as a length and a maker, which would match no phase.
            Phase = Find(LibraryValues.Phase.AsSpan(..^1))?.Value,
            Scale = Find(LibraryValues.Scale) is var (scale, where) ? LibraryValues.ScaleOf(scale, Place(where)) : null,
            Spectrum = Spectrum(name),
        };
        if (Find(LibraryValues.Index.AsSpan(..^1)) is not var (text, line) || Numbers.IsMissing(text))
            return [entry];
        var place = Place(line);
        if (ByPhaseClass().Matches(text) is not { Count: > 0 } classes)
            return [entry with { Index = LibraryValues.KnownIndex(Index(text, place), place) }];

        static double? Positive(Group group) => Numbers.Printed(group.Value) is > 0 and var value ? value : null;
        return
        [
            .. classes.Select(match =>
                entry with
                {
                    Phase = match.Groups[1].Value,
                    Scale = HomologousSeries.Alkanes,
                    Index = LibraryValues.KnownIndex(Positive(match.Groups[2]), place),
                    IndexUncertainty = Positive(match.Groups[3]),
                }
            ),
        ];
    }

    private static string Place(int line) => $"line {line}";

    private static double? Index(string text, string place)
    {
        var printed = Numbers.RequirePrinted(text, "the index", place);
        return printed < LeastIndex ? Numbers.Count(text, "the index", place) : printed;
    }

    private static double? Number(ReadOnlySpan<char> word)
    {
        if (int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var whole))
            return whole;
        return char.IsAsciiDigit(word[0]) || word[0] == '.' ? Numbers.Printed(word) : null;
    }

    // NIST's own form, by class of phase: the median, its deviation, and the number of values, as in
    // SemiStdNP=1030/2/1004.
    [GeneratedRegex(@"\b(SemiStdNP|StdNP|StdPolar)=(\d+(?:\.\d+)?)(?:/(\d+(?:\.\d+)?))?", RegexOptions.IgnoreCase)]
    private static partial Regex ByPhaseClass();

    private MassSpectrum? Spectrum(string name)
    {
        if (!fields.TryGetValue(CountKey, out var stated))
            return null;
        if (!int.TryParse(stated.Value, NumberStyles.None, CultureInfo.InvariantCulture, out var count))
            throw Numbers.NotANumber(stated.Value, "the number of peaks", Place(stated.Line));
        // A comma is a decimal mark in "41 12,5" and parts a pair in "41,12". The stated count tells which.
        var hasCommas = ionLines.Exists(line => line.Contains(','));
        var isRead = (hasCommas && ReadIons(SeparatorsBesideComma) == count) || ReadIons(Separators) == count;
        if (isRead)
            return MassSpectrum.Of(CollectionsMarshal.AsSpan(masses), CollectionsMarshal.AsSpan(intensities.Values));
        throw new InputException(
            $"{name} should have {count} peaks, but has {masses.Count}; the record is damaged or cut off.",
            place: Place(stated.Line)
        );
    }

    /// <summary>
    /// Reads the pairs of all lines, and counts them. What is no pair of numbers is a remark, such as an ion's formula.
    /// </summary>
    private int ReadIons(SearchValues<char> separators)
    {
        masses.Clear();
        intensities.Clear();
        foreach (var line in ionLines)
        {
            var text = line.AsSpan();
            double? mass = null;
            while (text.IndexOfAnyExcept(separators) is >= 0 and var start)
            {
                var word = FirstWord(text[start..], separators);
                text = text[(start + word.Length)..];
                var number = Number(word);
                if (mass is not null && number is not null)
                {
                    masses.Add(mass.Value);
                    intensities.Add(word, number.Value);
                    number = null;
                }
                mass = number;
            }
        }
        return masses.Count;
    }

    /// <summary>The text up to a separator, or a whole remark in quotation marks.</summary>
    private static ReadOnlySpan<char> FirstWord(ReadOnlySpan<char> text, SearchValues<char> separators)
    {
        if (text[0] == '"')
            return text[1..].IndexOf('"') is >= 0 and var quote ? text[..(quote + 2)] : text;
        var word = text.IndexOfAny(separators) is >= 0 and var end ? text[..end] : text;
        return word.IndexOf('"') is >= 0 and var remark ? word[..remark] : word;
    }

    private (string Value, int Line)? Find(ReadOnlySpan<string> keys)
    {
        foreach (var key in keys)
        {
            if (fields.TryGetValue(key, out var field) && field.Value.Length > 0)
                return field;
        }
        return null;
    }
}
