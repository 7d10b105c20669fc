using Retention.Science.Identification;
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
}
