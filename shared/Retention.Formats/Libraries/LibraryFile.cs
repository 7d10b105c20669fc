using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Identification;

namespace Retention.Formats.Libraries;

/// <summary>Libraries of indices or mobilities: a table as text or xlsx, or NIST's MSP.</summary>
public static class LibraryFile
{
    /// <summary>Reads a library, whose format is told by its content. It takes the file's name, without the folder.</summary>
    /// <exception cref="InputException">The file is no library, or a value in it is impossible.</exception>
    public static Library Read(SourceFile file)
    {
        try
        {
            Limits.Check(file.Content.Length, Limits.Bytes, "bytes");
            var warnings = new List<string>();
            List<LibraryEntry> entries;
            if (
                !SheetGrid.Matches(file.Content.Span)
                && TextDecoding.ToUtf8(file.Content) is var text
                && MspReader.Matches(text)
            )
            {
                entries = MspReader.Read(text, warnings);
                TextDecoding.WarnOfGuess(
                    file.Content.Span,
                    entries.SelectMany(entry => new[] { entry.Name, entry.Phase }),
                    warnings
                );
            }
            else
                entries = LibraryTable.Read(file, warnings);
            var unusable = entries.Count(entry => (entry.Index ?? entry.Mobility ?? entry.TemperatureModel?.A) is null);
            if (unusable == entries.Count)
                throw new InputException("no entry has a retention index or a mobility, so it cannot name a peak.");
            if (unusable > 0)
                warnings.Add($"{unusable} of {entries.Count} entries have no index or mobility, and match nothing.");
            return new Library
            {
                Name = Path.GetFileName(file.Name),
                Entries = entries,
                Warnings = warnings,
            };
        }
        catch (InputException refusal)
        {
            throw refusal.In(file.Name);
        }
    }
}
