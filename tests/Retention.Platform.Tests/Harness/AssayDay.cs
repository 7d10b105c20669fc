using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Formats.Delimited;
using Retention.Formats.Methods;
using Retention.Science.Methods;
using Retention.Science.Sequences;
using Retention.Science.Simulation;

namespace Retention.Platform.Tests.Harness;

/// <summary>
/// A simulated sequence of traces: two checks that disagree by a fifth, two standards, a sample and a control.
/// </summary>
/// <remarks>
/// Each trace has caffeine at 1.5 min, and a small peak at 2.5 min that the method's version 2 leaves out.
/// </remarks>
internal sealed record AssayDay(string Id, string MethodName, DeclareSequence Request)
{
    public const int Standard = 3;
    public const int Sample = 4;

    private static readonly SimulatedDetector Detector = new() { Minutes = 3, Hertz = 5 };

    private static readonly (SequenceRow Row, double Amount)[] Injections =
    [
        (new() { File = "check-1.csv", Role = InjectionRole.Suitability }, 20),
        (new() { File = "check-2.csv", Role = InjectionRole.Suitability }, 24),
        (
            new()
            {
                File = "low.csv",
                Role = InjectionRole.Standard,
                Amount = 10,
            },
            10
        ),
        (
            new()
            {
                File = "high.csv",
                Role = InjectionRole.Standard,
                Amount = 50,
            },
            50
        ),
        (new() { File = "tea.csv", Sample = "assam" }, 25),
        (
            new()
            {
                File = "control.csv",
                Role = InjectionRole.Control,
                Amount = 30,
            },
            30
        ),
    ];

    public string Path => $"sequences/{Id}";

    /// <summary>Saves both versions of the method, submits the runs with the first, and waits for the result.</summary>
    public static async Task<AssayDay> SubmitAsync(ApiCaller admin, ApiCaller analyst)
    {
        var name = SharedServer.Unique("assay");
        await admin.PostAsync<RegisterInstrument>("instruments", new RegisterInstrument(name, "local"));
        await admin.PostAsync<ItemView>("methods", new SaveItem<Method>(name, MethodOf(1), 0, null));
        await admin.PostAsync<ItemView>("methods", new SaveItem<Method>(name, MethodOf(2), 1, "A threshold."));
        var recipe = new RecipeRequest { Method = MethodOf(1), BasedOn = new(name, 1) };
        var planned = await SequenceRuns.SubmitAsync(
            [.. Injections.Select(injection => injection.Row)],
            new Submission { Instrument = name, Recipe = recipe },
            async (row, submission) =>
                (await analyst.UploadAsync(row.File, TraceOf(row), submission)).As<Receipt>().Run.Id
        );
        var request = new DeclareSequence(name, planned, recipe.Method, recipe.BasedOn);
        var day = new AssayDay((await analyst.PostAsync<SequenceSummary>("sequences", request)).Id, name, request);
        await day.SettledAsync(admin);
        return day;
    }

    public string RunAt(int index) => Request.Injections[index].RunId;

    /// <summary>The table and method again, with a reason.</summary>
    /// <param name="passes">Whether to widen the limit so far that the checks pass.</param>
    public DeclareSequence Again(double? dilution = null, int version = 1, bool passes = false, bool hasControl = true)
    {
        var method = MethodOf(version);
        var rows = Request.Injections.Select(
            (one, i) => i == Sample ? one with { Row = one.Row with { Dilution = dilution } } : one
        );
        return Request with
        {
            Injections = [.. rows.SkipLast(hasControl ? 0 : 1)],
            Method = passes
                ? method with
                {
                    Suitability = method.Suitability with { MostResponseRsdPercent = 50 },
                }
                : method,
            BasedOn = new(MethodName, version),
            Reason = "See the notebook",
        };
    }

    public Task<SequenceDetail> SettledAsync(ApiCaller api) =>
        Until.ValueAsync(() => api.GetAsync<SequenceDetail>($"{Path}?wait=true"), detail => !detail.Sequence.IsPending);

    /// <summary>Asks to sign the latest revision.</summary>
    public async Task<Reply> SignAsync(Person signer, SignatureMeaning meaning)
    {
        var latest = (await SettledAsync(signer.Api)).Revisions[^1];
        return await signer.Api.PostAsync(
            $"{Path}/signatures",
            new SignRevision(latest.Number, latest.Result, meaning, Person.Password)
        );
    }

    private static Method MethodOf(int version) =>
        MethodFile.Parse(
            $$"""
            integration: {leastHeight: {{(version == 1 ? 5 : 50)}}}
            identification: {compounds: [{name: caffeine, timeMin: 1.5}]}
            quantitation: {analytes: [{name: caffeine}]}
            suitability: {leastInjections: 2}
            """
        );

    private static byte[] TraceOf(SequenceRow row)
    {
        var place = Array.FindIndex(Injections, injection => injection.Row == row);
        SimulatedPeak[] peaks = [new(1.5, 0.02, 20 * Injections[place].Amount), new(2.5, 0.02, 60)];
        return TraceCsv.Write(Detector.Record(peaks, place), "pA");
    }
}
