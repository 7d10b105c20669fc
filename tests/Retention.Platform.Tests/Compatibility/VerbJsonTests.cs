using System.Text.Json;
using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Platform.Tests.Fleet;
using Retention.Science;
using Retention.Store.Content;

namespace Retention.Platform.Tests.Compatibility;

/// <summary>A script that reads a verb's <c>--json</c> keeps working. A new verb needs a call here.</summary>
/// <remarks>Calls wait for their results where they can, so that the shapes do not depend on timing.</remarks>
public sealed class VerbJsonTests : IDisposable
{
    private const string Reason = "--reason Checked";
    private const string Ladder = "--anchor 12@3.89 --phase DB-5";
    private const string Library = "--library gc/terpenes.csv --phase DB-5";
    private const string Sequence = "sequence/day.csv --method sequence/method.yaml";
    private const string Distribution = "papers/mekc-table7-distribution.csv";
    private const string IndexTemperature = "papers/gc-table1-index-temperature.csv";

    private readonly TempFolder folder = new();

    [Fact]
    public async Task Every_verb_keeps_the_fields_of_its_JSON()
    {
        await using var server = await new RunningServer { Arguments = ["--json"] }.StartAsync();
        var verbs = new VerbRecorder(server);

        await AllAsync(
            CallLocalVerbsAsync(verbs),
            CallStudyKindsAsync(verbs),
            CallRunVerbsAsync(verbs),
            CallAccountVerbsAsync(verbs),
            CallInstrumentVerbsAsync(verbs, server),
            CallBatchVerbsAsync(verbs, server.Admin),
            CallSequenceAndStudyVerbsAsync(verbs)
        );
        // These see what all the others have stored.
        await AllAsync(CallListVerbsAsync(verbs), CallAuditVerbsAsync(verbs, server.Data));
        verbs.Record("serve", server.Process.Log.Split('\n').First(line => line.StartsWith('{')));
        // Not every machine has an S3 store. S3Tests reads the same record from the real verb.
        verbs.Record("content move", JsonSerializer.Serialize(new ContentMove("", 1, 1, [""]), ResultJson.Options));

        Promises.Hold("verb-json", verbs.Shape.Lines, verbs.Shape.CannotShow);
        var uncalled = VerbRecorder.JsonVerbs.Except(verbs.CalledVerbs).ToList();
        Assert.True(uncalled.Count == 0, $"Add a call of these verbs to this test: {string.Join(", ", uncalled)}");
    }

    [Theory]
    [InlineData("""{"peaks":[{"area":2,"name":"a","added":1}]}""", null)]
    [InlineData("""{"peaks":[{"area":null,"name":"a"}]}""", null)]
    [InlineData("""{"peaks":[]}""", null)]
    [InlineData("""{"peaks":[{"name":"a"}]}""", ".peaks[].area")]
    [InlineData("""{"peaks":[{"area":"2","name":"a"},{"area":null}]}""", ".peaks[].area: number")]
    [InlineData("""{"peaks":{"area":2,"name":"a"}}""", ".peaks: list")]
    public void A_lost_field_or_a_changed_type_is_a_break_and_an_added_field_is_none(string json, string? lostLine)
    {
        var released = new JsonShape();
        released.Add("", JsonElement.Parse("""{"peaks":[{"area":1,"name":null}]}"""));
        var present = new JsonShape();
        present.Add("", JsonElement.Parse(json));

        Assert.Equal(lostLine, released.Lines.Except(present.Lines).FirstOrDefault(line => !present.CannotShow(line)));
    }

    public void Dispose() => folder.Dispose();

    // Task.WhenAll would report only the first failure.
    private static Task AllAsync(params Task[] groups) => Assert.AllAsync(groups, group => group);

    private async Task CallLocalVerbsAsync(VerbRecorder verbs)
    {
        var model = folder.PathOf("model.json");
        var unreadable = folder.Write("unreadable.csv", "no trace");
        await verbs.RunAsync(
            $"analyze gc/oil.csv \"{unreadable}\" --ladder gc/alkanes.csv {Ladder} --library gc/terpenes.csv",
            exitCode: 1
        );
        await verbs.RunEachAsync(
            "analyze mekc/sample.csv --method mekc/method.yaml --library libraries/papers.csv",
            $"analyze --sequence {Sequence}",
            $"analyze gc/oil.csv --out \"{folder.PathOf("oil.cdf")}\"",
            $"inspect \"{folder.PathOf("oil.cdf")}\"",
            "inspect mekc/sample.csv",
            $"model fit oven/times.csv --out \"{model}\"",
            $"model predict \"{model}\" --method oven/stepped.yaml",
            $"model optimise \"{model}\" --method oven/slow.yaml --resolution 2 --max-rate 30 --out "
                + $"\"{folder.PathOf("best.yaml")}\"",
            "method new mekc",
            "method check sequence/method.yaml",
            "serve --list-roles"
        );
    }

    private async Task CallStudyKindsAsync(VerbRecorder verbs)
    {
        var cmc = folder.Write(
            "cmc.csv",
            "concentration_mM,conductivity\n2,132\n4,265\n6,396\n8,528\n10,577\n12,624\n14,672\n16,721"
        );
        var surfactant = folder.Write(
            "surfactant.csv",
            "concentration_mM,k,index\n20,1.05,600\n40,2.46,601\n60,3.85,600"
        );
        var vanDeemter = folder.Write(
            "van-deemter.csv",
            "velocity_cm_per_s,plate_height_mm\n10,0.49\n20,0.33\n40,0.311\n60,0.357\n80,0.42"
        );
        var heatingRate = folder.Write("heating-rate.csv", "rate_k_per_min,spacing_min\n2,5\n4,3.34\n8,2\n16,1.11");
        await verbs.RunEachAsync(
            $"study vant-hoff {Distribution}",
            $"study index-temperature {IndexTemperature}",
            $"study surfactant \"{surfactant}\"",
            $"study cmc \"{cmc}\"",
            "study selectivity papers/mekc-table5-surfactants.csv",
            "study log-p papers/mekc-log-p.csv",
            $"study van-deemter \"{vanDeemter}\"",
            "study homologues papers/mekc-table1-homologues.csv --set temperature_c=25",
            "study vaporisation papers/alkane-vaporisation.csv",
            $"study heating-rate \"{heatingRate}\"",
            $"predict {IndexTemperature} --temperature 75 --validate"
        );
    }

    private async Task CallRunVerbsAsync(VerbRecorder verbs)
    {
        await verbs.RunAsync($"submit gc/alkanes.csv --instrument GC {Ladder} --wait");
        var run = (await verbs.RunAsync($"submit gc/oil.csv --instrument GC {Library} --wait"))["runs"]![0]!["id"];
        await verbs.RunEachAsync(
            $"submit gc/oil.csv --instrument GC {Library}",
            $"change integration {run} --edit remove --at 4.788 {Reason}",
            $"change labels {run} --sample oil --operator analyst {Reason}"
        );

        await verbs.RunAsync(
            "account add reviewer --full-name Reviewer --role reviewer",
            input: "temporary password\n"
        );
        var signIn = await verbs.RunAsync("sign-in reviewer", input: "temporary password\n");
        var token = (string)signIn["token"]!;
        await verbs.RunAsync("account password", input: "temporary password\nanother password\n", token: token);
        token = (string)(await verbs.RunAsync("sign-in reviewer", input: "another password\n"))["token"]!;
        await verbs.RunAsync($"sign {run} --revision 2 --as approved", input: "another password\n", token: token);
        await verbs.RunEachAsync($"show {run}", $"report {run} --out \"{folder.PathOf("run.csv")}\"");
        await verbs.RunAsync($"change name {run} --at 2.45 --name limonene {Reason}");
        await verbs.RunAsync($"change current {run} --revision 3 {Reason}", token: token);
        await verbs.RunAsync($"change void {run} {Reason}");
        await verbs.RunAsync($"history {run}");

        var sequence = (await verbs.RunAsync($"sequence submit {Sequence} --instrument Signed --wait"))["id"];
        await verbs.RunAsync(
            $"sequence sign {sequence} --revision 1 --as approved",
            input: "another password\n",
            token: token
        );
        await verbs.RunAsync($"sequence submit {Sequence} --instrument Signed --name renamed {Reason} --wait");
        await verbs.RunAsync($"sequence decline {sequence} --revision 2 {Reason}", token: token);
        await verbs.RunAsync($"sequence show {sequence}");
    }

    private static async Task CallAccountVerbsAsync(VerbRecorder verbs)
    {
        await verbs.RunEachAsync(
            "site add Basel",
            "site time-zone Basel Europe/Zurich",
            "site mail Basel qc@lab.example",
            "site show Basel",
            "site test-mail Basel",
            "account waiting"
        );
        await verbs.RunAsync(
            "account add analyst --full-name Analyst --role analyst@Basel",
            input: "temporary password\n"
        );
        await verbs.RunAsync($"account reset-password analyst {Reason}", input: "another password\n");
        var token = (await verbs.RunAsync("token new bench"))["tokenId"];
        await verbs.RunEachAsync(
            $"account rights analyst --role auditor@Basel {Reason}",
            $"account disable analyst {Reason}",
            $"account enable analyst {Reason}",
            "token list",
            $"token revoke {token}",
            "open",
            "method save oils sequence/method.yaml",
            "method show oils",
            "method history oils",
            "library save papers libraries/papers.csv",
            "library show papers",
            "library history papers"
        );
    }

    private async Task CallInstrumentVerbsAsync(VerbRecorder verbs, RunningServer server)
    {
        await verbs.RunEachAsync(
            "instrument add Watched",
            $"watch gc --instrument Watched --include alkanes.csv {Ladder} --once --settle 0.1 --poll 0.1 "
                + $"--spool \"{folder.PathOf("spool")}\""
        );
        var settings = folder.Write(
            "agent.yaml",
            $"server: {server.Url}\ntoken: {server.AdminToken}\nfolders:\n"
                + $"- {{folder: '{Checkout.Root}/examples/gc', instrument: Watched, include: alkanes.csv, "
                + "anchor: 12@3.89, phase: DB-5, settle: 0.1, channel: 0}"
        );
        await verbs.RunEachAsync(
            $"agent check \"{settings}\"",
            $"agent run \"{settings}\" --once",
            $"agent install \"{settings}\" --unit-folder \"{folder.PathOf("units")}\"",
            $"agent uninstall --unit-folder \"{folder.PathOf("units")}\""
        );
        await Until.ValueAsync(
            () => verbs.PeekAsync("instrument charts Watched"),
            json => json["charts"]!.AsArray().Count > 0
        );

        // A limit of 4 ms raises the alert for silence at once.
        await verbs.RunEachAsync(
            $"instrument monitor Watched --silence-hours 0.000001 {Reason}",
            $"alert acknowledge Watched 1 {Reason}",
            "instrument charts Watched",
            "instrument column Watched DB-5",
            "instrument rinse Watched Conditioned",
            "instrument service Watched Trimmed",
            "instrument show Watched"
        );
        await using var listener = await Listener.StartAsync();
        await verbs.RunEachAsync(
            $"webhook set {listener.Url}",
            "webhook show",
            "webhook test",
            $"webhook remove {Reason}"
        );
    }

    private async Task CallBatchVerbsAsync(VerbRecorder verbs, ApiCaller admin)
    {
        var archive = Path.GetDirectoryName(folder.Write("archive/unreadable.csv", "no trace"));
        folder.Write("archive/oil.csv", File.ReadAllBytes(Path.Combine(Checkout.Root, "examples", "gc", "oil.csv")));
        var import = await verbs.RunAsync($"import \"{archive}\" --instrument Archive --wait", exitCode: 1);
        await verbs.RunAsync($"batch problems {import["id"]}");
        var failed = (await admin.GetAsync<RunPage>("runs?instrument=Archive&status=failed")).Runs.Single();
        await verbs.RunAsync($"change retry {failed.Id} {Reason}");

        var preview = await verbs.RunAsync(
            "reprocess --instrument Archive --status complete --least-height 50 --preview --wait"
        );
        var applied = (await verbs.RunAsync($"batch apply {preview["id"]} {Reason} --wait"))["id"];
        await verbs.RunEachAsync(
            $"batch show {applied}",
            $"batch differences {applied}",
            $"batch history {applied}",
            $"batch revert {applied} {Reason} --wait"
        );

        // An import that still takes files cannot end before it is paused.
        var open = await admin.PostAsync<BatchView>("imports", new BeginImport("Archive", "no folder"));
        await verbs.RunEachAsync($"batch pause {open.Id}", $"batch resume {open.Id}", $"batch cancel {open.Id}");
    }

    private async Task CallSequenceAndStudyVerbsAsync(VerbRecorder verbs)
    {
        var stored = folder.Write("stored.csv", "file\noil-a.csv\n");
        await verbs.RunEachAsync(
            "submit sequence/oil-a.csv --instrument Stored",
            $"sequence create \"{stored}\" --instrument Stored --method sequence/method.yaml"
        );
        var sequence = (await verbs.RunAsync($"sequence submit {Sequence} --instrument Assay --wait"))["id"];
        await verbs.RunEachAsync(
            $"sequence show {sequence}",
            $"sequence history {sequence}",
            $"sequence table {sequence}",
            $"sequence revise {sequence} --set 10:dilution=20 --preview",
            $"sequence revise {sequence} --set 10:dilution=20 {Reason} --wait",
            $"studies create ketones index-temperature --table {IndexTemperature}",
            "studies show ketones",
            "studies predict ketones --temperature 75",
            $"studies publish ketones --library ketones {Reason}",
            "studies history ketones",
            $"studies leave-out ketones \"line 2\" {Reason}",
            $"studies restore ketones \"line 2\" {Reason}",
            $"studies change ketones --set temperature_k=300 {Reason}",
            $"studies close ketones {Reason}",
            $"studies reopen ketones {Reason}"
        );
    }

    private static Task CallListVerbsAsync(VerbRecorder verbs) =>
        verbs.RunEachAsync(
            "runs",
            "account list",
            "site list",
            "method list",
            "library list",
            "instrument list",
            "alert list",
            "batch list",
            "sequence list",
            "studies list",
            "compare --compound limonene",
            "status"
        );

    private Task CallAuditVerbsAsync(VerbRecorder verbs, string data) =>
        verbs.RunEachAsync(
            "audit search --instrument GC",
            "audit checkpoint",
            "audit key",
            "audit losses",
            $"audit rotate-key {Reason}",
            "audit verify",
            $"audit export --instrument GC --out \"{folder.PathOf("export.zip")}\"",
            $"audit verify \"{folder.PathOf("export.zip")}\"",
            $"backup --data \"{data}\" --out \"{folder.PathOf("backup.zip")}\"",
            $"restore \"{folder.PathOf("backup.zip")}\" --data \"{folder.PathOf("restored")}\""
        );
}
