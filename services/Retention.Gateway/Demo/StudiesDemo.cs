using Retention.Contracts.Api;
using Retention.Contracts.Catalogue;
using Retention.Contracts.Runs;
using Retention.Contracts.Studies;
using Retention.Gateway.Operations.Studies;
using Retention.Science.Identification;

namespace Retention.Gateway.Demo;

/// <summary>The papers' studies: from their tables, and from runs simulated after two of those.</summary>
internal sealed class StudiesDemo : DemoPart
{
    private const string Capillary = "simulated-mekc-oven";
    private const string Chromatograph = "simulated-gc-oven";

    private static readonly (string Name, string Kind, string Table)[] Tables =
    [
        ("Muijselaar Table 1: homologues", "homologues", "mekc-table1-homologues.csv"),
        ("Muijselaar Table 5: selectivity", "selectivity", "mekc-table5-surfactants.csv"),
        ("Muijselaar Table 5: log P", "log-p", "mekc-log-p.csv"),
        ("Muijselaar Table 7: enthalpies", "vant-hoff", "mekc-table7-distribution.csv"),
        ("Halarewicz Table I: minima", "index-temperature", "gc-table1-index-temperature.csv"),
        ("Korány Table 1: vaporisation", "vaporisation", "alkane-vaporisation.csv"),
    ];

    public override async Task LoadAsync(IServiceProvider services, CancellationToken cancellationToken)
    {
        var papers = new PaperRuns(PaperTable);
        var library = papers.MekcLibrary();
        await SubmitAllAsync(
            Capillary,
            papers.Mekc(),
            [await SaveAsync<SavedLibrary, Library>(services, library.Name, library, cancellationToken)]
        );
        await SubmitAllAsync(Chromatograph, papers.Gc(), []);

        CreateStudy[] studies =
        [
            new("Simulated MEKC: enthalpies", "vant-hoff", new RunFilter { Instrument = Capillary }),
            new("Simulated GC: butanone", "index-temperature", new RunFilter { Instrument = Chromatograph }),
            .. Tables.Select(study => new CreateStudy(
                study.Name,
                study.Kind,
                Table: new(study.Table, PaperTable(study.Table).Content.ToArray())
            )),
        ];
        foreach (var study in studies)
            Once(await services.GetRequiredService<StudyChanges>().CreateAsync(Loader, study, cancellationToken));

        async Task SubmitAllAsync(string instrument, IEnumerable<PaperRun> runs, Reference[] libraries)
        {
            foreach (var (i, run) in runs.Index())
            {
                await SubmitAsync(
                    services,
                    run.File,
                    new()
                    {
                        Instrument = instrument,
                        Recipe = new() { Method = run.Method, Libraries = libraries },
                        Labels = new(
                            Path.GetFileNameWithoutExtension(run.File.Name),
                            AcquiredAt: FirstDay.AddMinutes(30 * i)
                        ),
                    },
                    cancellationToken
                );
            }
        }
    }
}
