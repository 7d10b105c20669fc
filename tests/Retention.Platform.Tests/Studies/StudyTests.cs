using System.Net;
using System.Text;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Studies;
using Retention.Science;
using Retention.Science.Methods;
using Retention.Science.Studies;

namespace Retention.Platform.Tests.Studies;

/// <summary>Studies of peak tables in which phenol has an enthalpy of -30 kJ/mol.</summary>
public sealed class StudyTests(SharedServer server)
{
    private readonly string instrument = SharedServer.Unique("gc");
    private readonly string study = SharedServer.Unique("study");

    [Fact]
    public async Task A_reprocessed_run_refits_its_study_and_the_earlier_fit_stays()
    {
        var api = await server.AdminAsync();
        await CreateAsync(api);
        await SubmitAsync(api, 40, 60);
        var mistyped = await api.SettledAsync(api.SubmitAsync(instrument, "80.csv", Peaks(80), Recipe(70)));
        var before = await api.FittedAsync(study);
        Assert.NotEqual(-30, Enthalpy(before), 1.0);

        (
            await api.PostAsync(
                $"runs/{mistyped.Run.Id}/recipe",
                new ChangeRecipe(mistyped.Run.Version, "the oven was at 80 °C", Recipe(80))
            )
        ).As<object>();

        var after = await api.FittedAsync(study);
        Assert.Equal(-30, Enthalpy(after), 1e-6);
        Assert.Contains(new("80.csv", mistyped.Run.Id, 2), after.Result.Fits[0].Points.Select(point => point.Source));
        var earlier = await api.GetAsync<FitView>($"studies/{study}/result?fit={before.Fit}");
        Assert.Equal(
            (Enthalpy(before), 1),
            (Enthalpy(earlier), earlier.Runs.Single(run => run.Id == mistyped.Run.Id).Revision)
        );
    }

    [Fact]
    public async Task A_point_is_left_out_only_with_a_reason_and_can_be_restored()
    {
        var api = await server.AdminAsync();
        await SubmitAsync(api, 40, 60, 80);
        var stray = new PointChoice(
            (await api.SubmitAsync(instrument, "stray.csv", Peaks(20), Recipe(50))).Id,
            "Phenol"
        );
        await CreateAsync(api);
        await api.FittedAsync(study);

        Assert.Contains(
            "needs a reason",
            (await api.PostAsync($"studies/{study}/leave-out", new ChoosePoint(stray, " "))).Refused(
                HttpStatusCode.UnprocessableEntity
            )
        );
        (
            await api.PostAsync(
                $"studies/{study}/leave-out",
                new ChoosePoint(stray with { Compound = "fenol" }, "leak")
            )
        ).Refused(HttpStatusCode.NotFound);
        await api.PostAsync<StudySummary>($"studies/{study}/leave-out", new ChoosePoint(stray, "leak"));

        var fit = await api.FittedAsync(study);
        Assert.Equal(-30, Enthalpy(fit), 1e-6);
        Assert.Equal("leak", Assert.Single(fit.Result.Fits[0].Points, point => !point.Used).LeftOut);
        Assert.Contains((await api.GetAsync<HistoryPage>($"studies/{study}/history")).Events, line =>
            line is { Type: "point-left-out", Reason: "leak" }
        );

        await api.PostAsync<StudySummary>($"studies/{study}/restore", new ChoosePoint(stray, "no leak was found"));
        Assert.Equal(4, (await api.FittedAsync(study)).Result.Fits[0]["n"].Value);
    }

    [Fact]
    public async Task A_void_run_leaves_an_open_study_but_not_a_closed_one()
    {
        var api = await server.AdminAsync();
        await CreateAsync(api);
        var run = await api.SettledAsync((await SubmitAsync(api, 40, 60, 80))[0]);
        var closing = await api.FittedAsync(study);
        await api.PostAsync<StudySummary>($"studies/{study}/close", new Explanation("reported"));

        (await api.PostAsync($"runs/{run.Run.Id}/void", new RunChange(run.Run.Version, "wrong vial"))).As<object>();

        Assert.Equal(closing.Fit, (await api.FittedAsync(study)).Fit);
        (await api.PostAsync($"studies/{study}/leave-out", new ChoosePoint(new(run.Run.Id), "wrong vial"))).Refused(
            HttpStatusCode.Conflict
        );
        await api.PostAsync<StudySummary>($"studies/{study}/reopen", new Explanation("a run was voided"));
        Assert.StartsWith(
            "phenol: too few distinct points",
            Assert.Single((await api.FittedAsync(study)).Result.Refusals).ToString()
        );
    }

    [Fact]
    public async Task A_study_takes_and_shows_nothing_across_sites()
    {
        var admin = await server.AdminAsync();
        await SubmitAsync(admin, 40, 60, 80);
        await CreateAsync(admin);
        var site = await admin.AddSiteAsync();
        var own = SharedServer.Unique("study");
        var analyst = (await admin.AddPersonAsync(new Grant(Role.Analyst, site))).Api;

        await analyst.PostAsync<StudySummary>(
            "studies",
            new CreateStudy(own, "vant-hoff", new RunFilter { Instrument = instrument })
        );

        Assert.Empty((await analyst.FittedAsync(own)).Runs);
        Assert.Equal(own, Assert.Single((await analyst.GetAsync<StudyList>("studies")).Studies).Name);
        foreach (var path in new[] { "", "/result", "/result.png", "/history" })
            (await analyst.SendAsync(HttpMethod.Get, $"studies/{study}{path}")).Refused(HttpStatusCode.NotFound);
        (await analyst.PostAsync($"studies/{study}/close", new Explanation("mine"))).Refused(HttpStatusCode.NotFound);
    }

    [Theory]
    [InlineData("arrhenius", true, null, "the kinds are")]
    [InlineData("cmc", true, null, "Give it a table")]
    [InlineData("vant-hoff", false, null, "needs a rule")]
    [InlineData("vant-hoff", false, "compound,k\nphenol,1\n", "k.csv: there is no column temperature_c")]
    public async Task A_study_that_could_never_be_fitted_is_refused(
        string kind,
        bool hasRule,
        string? table,
        string cause
    )
    {
        var request = new CreateStudy(
            study,
            kind,
            hasRule ? new() : null,
            table is null ? null : new("k.csv", Encoding.UTF8.GetBytes(table))
        );

        Assert.Contains(
            cause,
            (await (await server.AdminAsync()).PostAsync("studies", request)).Refused(
                HttpStatusCode.UnprocessableEntity
            )
        );
    }

    [Fact]
    public async Task The_command_line_fits_a_table_on_the_platform_as_it_does_without_one()
    {
        var running = await server.GetAsync();
        var table = Checkout.PaperTable("mekc-table7-distribution.csv");
        (await running.RunAsync("studies", "create", study, "vant-hoff", "--table", table, "--json")).Json();

        var kept = (await running.RunAsync("studies", "show", study, "--json")).Json();
        var alone = (await running.RunAsync("study", "vant-hoff", table, "--json")).Json();

        Assert.Equal(alone["results"]!.ToJsonString(), kept["results"]!.ToJsonString());
        (await running.RunAsync("studies", "leave-out", study, "line 2", "--reason", "misprint", "--json")).Json();
        Assert.Equal(5, (await running.Admin.FittedAsync(study)).Result.Fits[0]["n"].Value);
    }

    [Fact]
    public async Task A_changed_constant_is_used_and_a_change_decided_before_it_is_refused()
    {
        var api = await server.AdminAsync();
        await SubmitAsync(api, 40, 60, 80);
        await CreateAsync(api);
        var change = new RedefineStudy(
            1,
            "from the column's label",
            Options: new() { Constants = new Dictionary<string, double> { [Quantity.MobileToStationary.Name] = 250 } }
        );

        await api.PostAsync<StudySummary>($"studies/{study}/definition", change);

        Assert.Equal(
            -80 + 8.314462618 * Math.Log(250),
            (await api.FittedAsync(study)).Result.Fits[0]["entropyJMolK"].Value!.Value,
            1e-6
        );
        (await api.PostAsync($"studies/{study}/definition", change with { Options = new() })).Refused(
            HttpStatusCode.Conflict
        );
    }

    private static double Enthalpy(FitView fit) => Assert.Single(fit.Result.Fits)["enthalpyKjMol"].Value!.Value;

    private static byte[] Peaks(double celsius) =>
        Encoding.UTF8.GetBytes(
            $"compound,time_min\nphenol,{1 + Math.Exp((30_000 / (celsius + 273.15) - 80) / 8.314462618)}\n"
        );

    private static RecipeRequest Recipe(double celsius) =>
        new()
        {
            Method = new Method
            {
                Technique = Technique.GcIsothermal,
                Conditions = new() { TemperatureC = celsius },
                Indexing = new() { HoldUpTimeMin = 1 },
            },
        };

    private Task<StudySummary> CreateAsync(ApiCaller api) =>
        api.PostAsync<StudySummary>(
            "studies",
            new CreateStudy(study, "vant-hoff", new RunFilter { Instrument = instrument })
        );

    private Task<string[]> SubmitAsync(ApiCaller api, params double[] celsius) =>
        Task.WhenAll(
            celsius.Select(async value =>
                (await api.SubmitAsync(instrument, $"{value}.csv", Peaks(value), Recipe(value))).Id
            )
        );
}
