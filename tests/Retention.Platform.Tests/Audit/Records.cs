using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Contracts.Studies;
using Retention.Platform.Tests.Studies;
using Retention.Science.Methods;

namespace Retention.Platform.Tests.Audit;

/// <summary>
/// A small laboratory's records: a ladder, two samples of which one is approved, a method, a sequence, a batch and a
/// study.
/// </summary>
internal sealed record Records(string Signed, string Unsigned, string Reviewer)
{
    public const string Instrument = "GC-audit";
    public const string OtherInstrument = "LC-elsewhere";

    public static async Task<Records> MakeAsync(ApiCaller admin)
    {
        await admin.PostAsync<ItemView>("methods", new SaveItem<Method>("Audited oils", new Method(), 0, null));
        await admin.SettledAsync(admin.SubmitAsync(Instrument, "ladder.csv", Traces.Ladder(), Traces.LadderRecipe));
        var signed = await admin.SettledAsync(admin.SubmitAsync(Instrument, "signed.csv", Traces.Sample(1)));
        var unsigned = await admin.SettledAsync(
            admin.SubmitAsync(Instrument, "../<b>oil.csv", Traces.Sample(2), labels: new RunLabels("oil 1"))
        );
        (
            await admin.PostAsync(
                $"runs/{unsigned.Run.Id}/labels",
                new CorrectLabels(unsigned.Run.Version, "<script>Mistyped", new RunLabels("oil 2"))
            )
        ).As<RunDetail>();
        var reviewer = await admin.AddPersonAsync(new Grant(Role.Reviewer, "local"));
        (await reviewer.SignAsync(signed, SignatureMeaning.Approved)).As<SigningOutcome>();
        await TeaSequence.EvaluatedAsync(admin, OtherInstrument);
        await AddBatchAsync(admin);
        var table = new TableUpload("alkanes.csv", File.ReadAllBytes(Checkout.PaperTable("alkane-vaporisation.csv")));
        await admin.FittedAsync(
            (
                await admin.PostAsync<StudySummary>(
                    "studies",
                    new CreateStudy("audited alkanes", "vaporisation", Table: table)
                )
            ).Id
        );
        return new Records(signed.Run.Id, unsigned.Run.Id, reviewer.Name);
    }

    private static async Task AddBatchAsync(ApiCaller admin)
    {
        const string instrument = "GC-reprocessed";
        await admin.SettledAsync(admin.SubmitAsync(instrument, "again.csv", Traces.Sample(4)));
        var id = (
            await admin.PostAsync<BatchView>(
                "batches",
                new Reprocess
                {
                    Filter = new() { Instrument = instrument },
                    Reintegrate = true,
                    Reason = "A check.",
                }
            )
        ).Id;
        await Until.ValueAsync(
            () => admin.GetAsync<BatchView>($"batches/{id}"),
            batch => batch is { IsBusy: false, Done: 1 }
        );
    }
}
