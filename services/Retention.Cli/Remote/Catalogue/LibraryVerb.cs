using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Formats;
using Retention.Formats.Libraries;
using Retention.Science;
using Retention.Science.Identification;

namespace Retention.Cli.Remote.Catalogue;

internal sealed class LibraryVerb : Command
{
    public LibraryVerb()
        : base(
            "library",
            "Keep libraries in the platform, in versions.\nExample: retention library save terpenes terpenes.msp"
        )
    {
        foreach (
            var verb in CatalogueVerbs.For(
                CatalogueClient.Libraries,
                "terpenes.msp",
                Read,
                PrintEntries,
                new ReadAsOption()
            )
        )
            Add(verb);
    }

    /// <summary>Reads a library's file, and shows what was doubtful in it.</summary>
    public static Library Read(SourceFile file)
    {
        var library = LibraryFile.Read(file);
        foreach (var warning in library.Warnings)
            Print.Warning($"{file.Name}: {warning}");
        return library;
    }

    private static IEnumerable<LibraryEntry> EntriesOf(Science.OvenModels.OvenModel? model) =>
        model?.Compounds.Select(compound => new LibraryEntry
        {
            Name = compound.Name,
            Phase = model.Phase,
            Source = "oven model",
        }) ?? [];

    private static void PrintEntries(Library library) =>
        Print.Table<LibraryEntry>(
            [.. library.Entries, .. EntriesOf(library.Model)],
            new("Name", e => e.Name),
            new("CAS", e => e.Cas),
            new("Phase", e => e.Phase),
            new("Scale", e => e.Scale is { } scale ? ResultJson.Spell(scale) : null),
            new("Index", e => e.Index, "F1"),
            new("±", e => e.IndexUncertainty, "F1"),
            new("Temperature (°C)", e => e.TemperatureC, "0.#"),
            new("Per K", e => e.TemperatureModel?.IndexPerK, "F3"),
            new("Mobility", e => e.Mobility, "F2"),
            new("Ions", e => e.Spectrum?.Ions.Length, "F0"),
            new("Source", e => e.Source)
        );
}
