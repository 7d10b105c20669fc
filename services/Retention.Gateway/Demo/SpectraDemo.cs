using Retention.Contracts.Api;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Runs;
using Retention.Formats;
using Retention.Formats.Libraries;
using Retention.Science.Identification;
using Retention.Science.Methods;

namespace Retention.Gateway.Demo;

/// <summary>
/// The simulated GC-MS example: a ladder that numbers itself, and an oil in which two compounds share a peak.
/// </summary>
internal sealed class SpectraDemo : DemoPart
{
    private const string Instrument = "GC-MS (simulated)";

    public override async Task LoadAsync(IServiceProvider services, CancellationToken cancellationToken)
    {
        var library = await SaveAsync<SavedLibrary, Library>(
            services,
            "Terpene spectra (simulated)",
            LibraryFile.Read(Example("terpenes.msp")),
            cancellationToken
        );
        var method = new Method { Integration = new() { Deconvolve = true } };
        var ladder = new Submission
        {
            Instrument = Instrument,
            Labels = new(null, null, LastDay.AddHours(-2)),
            Recipe = new() { Method = method, Role = RunRole.Ladder },
        };
        var oil = ladder with
        {
            Labels = new(null, null, LastDay.AddHours(-1)),
            Recipe = new() { Method = method, Libraries = [library] },
        };
        await SubmitAsync(services, Example("alkanes.cdf"), ladder, cancellationToken);
        await SubmitAsync(services, Example("oil.cdf"), oil, cancellationToken);
    }

    private static SourceFile Example(string name) => new(name, Embedded.Read($"gcms/{name}"));
}
