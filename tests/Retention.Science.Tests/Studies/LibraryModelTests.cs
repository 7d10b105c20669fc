using Retention.Science.Identification;
using Retention.Science.Spectra;
using Retention.Science.Studies;

namespace Retention.Science.Tests.Studies;

public class LibraryModelTests
{
    [Fact]
    public void A_fit_replaces_the_entry_on_its_phase_however_that_is_spelt_and_no_other()
    {
        var listed = new LibraryEntry
        {
            Name = "butanone",
            Phase = "DB-1",
            Index = 570,
            Cas = "78-93-3",
        };
        var onWax = listed with { Phase = "DB-Wax", Index = 900 };
        var fitted = new LibraryEntry
        {
            Name = "Butanone",
            Phase = "db1",
            Index = 575,
        };

        var merged = LibraryModels.Merge(new() { Name = "ketones", Entries = [listed, onWax] }, [fitted]);

        Assert.Equal([onWax, fitted with { Cas = listed.Cas }], merged.Entries);
    }

    [Fact]
    public void Every_spectrum_of_a_replaced_entry_is_kept_without_its_index()
    {
        var first = new LibraryEntry { Name = "butanone", Spectrum = MassSpectrum.Of([43, 72], [100, 25]) };
        var second = first with { Spectrum = MassSpectrum.Of([43, 72], [100, 20]) };
        var fitted = new LibraryEntry { Name = "butanone", Index = 575 };
        var library = new Library { Name = "ketones", Entries = [first with { Index = 570 }, second] };

        var merged = LibraryModels.Merge(library, [fitted]);

        Assert.Equal([first, second, fitted], merged.Entries);
        Assert.Equal(merged.Entries, LibraryModels.Merge(merged, [fitted]).Entries);
    }
}
