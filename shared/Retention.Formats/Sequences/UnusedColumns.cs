using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Sequences;

/// <summary>Judges the columns of a sequence table that were given no meaning.</summary>
internal static class UnusedColumns
{
    // A swapped pair of letters is two edits. Shorter words are that near to too many others.
    private const int MaxTypingErrors = 2;

    private static readonly string[] OftenMistyped = ["dilution", "multiplier"];

    // A heading with one of these words looks as if it changes amounts, so its column is used or refused.
    private static readonly string[] AmountWords = (
        "dil mult multiplier multiplicator divisor factor faktor fact weight wt mass einwaage gewicht masse poids peso "
        + "volume volumen vol purity potency density moisture recovery correction amount amt conc concentration istd "
        + "exclude excluded"
    ).Split(' ');

    // How the word for a dilution starts, in the languages of the other headings.
    private static readonly string[] DilutionStems =
        "dilu verdün verduen verdun rozcień разбавл развед 稀释 希釈".Split(' ');

    // These headings have such a word, but name a setting or a compound's property.
    private static readonly string[] Settings = (
        "massrange scanmass exactmass quantmass molarmass molecularmass molecularweight molweight molwt tailingfactor "
        + "capacityfactor retentionfactor symmetryfactor deadvolume voidvolume dwellvolume bufferconc "
        + "bufferconcentration"
    ).Split(' ');

    /// <summary>Refuses an unused column that would change amounts, and warns of the other unused ones.</summary>
    public static void Check(Table table)
    {
        foreach (var column in table.Columns.Where(column => column.IsFree && column.Heading.Length > 0))
        {
            if (!MayChangeAmounts(column))
                table.Layout.Warnings.Add($"The column {column.Label} means nothing in a sequence, and is ignored.");
            else if (WhyHarmless(table, column) is { } reason)
                column.Note = reason;
            else
                throw new InputException(
                    $"the column {column.Label} looks as if it changes amounts, but cannot be applied. "
                        + "Fold it into 'dilution' and remove it, "
                        + $"or give {column.Overruling("dilution")} or {column.Overruling("ignore")}.",
                    table.FileName
                );
        }
    }

    private static bool MayChangeAmounts(TableColumn column)
    {
        var words = HeadingParts.WordsOf(column.Title).ConvertAll(word => word.TrimEnd("0123456789".ToCharArray()));
        if (words.Exists(IsFactor))
            return true;
        return words.Exists(AmountWords.Contains) && !column.Is(Settings) && column.Unit != "m/z";
    }

    // "Elution" and "solution" are near "dilution" too, but typing errors seldom change the first letter.
    private static bool IsFactor(string word) =>
        (word != "diluent" && DilutionStems.Any(stem => word.StartsWith(stem, StringComparison.Ordinal)))
        || OftenMistyped.Any(right =>
            word.StartsWith(right[0]) && Fastenshtein.Levenshtein.Distance(word, right) <= MaxTypingErrors
        );

    private static string? WhyHarmless(Table table, TableColumn column)
    {
        var cells = table.Rows.Select(row => row.Text(column) ?? "").ToList();
        var values = cells.Select(column.ValueOf).Distinct().ToList();
        var words = HeadingParts.WordsOf(column.Title);
        var excludes = words[0].StartsWith("exclude", StringComparison.Ordinal);
        // Vendors fill unused factors with 1 and unused amounts with 0.
        var neutral = words.Contains("%") ? 100 : 1;
        var isUnset = cells.TrueForAll(cell =>
            Numbers.IsMissing(cell) || cell.ToUpperInvariant() is "NO" or "FALSE" || column.ValueOf(cell) == 0
        );
        var isNeutral = !excludes && cells.TrueForAll(cell => cell.Length == 0 || column.ValueOf(cell) == neutral);
        if (isUnset || isNeutral)
            return "it changes nothing";
        var isInjected =
            words.Exists(word => word.StartsWith("inj", StringComparison.Ordinal)) || Units.AreSame(column.Unit, "µl");
        if (isInjected && values.Count == 1)
            return "it is the same in every injection";
        var isText = !column.IsNumeric && !cells.Exists(cell => cell is [>= '0' and <= '9', ..]);
        return isText && !excludes ? "it holds no numbers" : null;
    }
}
