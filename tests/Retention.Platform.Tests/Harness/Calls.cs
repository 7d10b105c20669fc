using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Science.Analysis;

namespace Retention.Platform.Tests.Harness;

/// <summary>A person with a password of their own, and the API with their token.</summary>
internal sealed record Person(string Name, ApiCaller Api)
{
    public const string Password = "a phrase for the tests";
}

/// <summary>What many tests ask of the API.</summary>
internal static class Calls
{
    public static async Task<RunSummary> SubmitAsync(
        this ApiCaller api,
        string instrument,
        string name,
        byte[] content,
        RecipeRequest? recipe = null,
        RunLabels? labels = null,
        string? site = null
    ) => (
            await api.UploadAsync(
                name,
                content,
                new Submission
                {
                    Instrument = instrument,
                    Recipe = recipe,
                    Labels = labels,
                    Site = site,
                }
            )
        ).As<Receipt>().Run;

    /// <summary>The run, once nothing is pending on it and it has at least so many revisions.</summary>
    public static Task<RunDetail> SettledAsync(this ApiCaller api, string id, int revisions = 0) =>
        Until.ValueAsync(
            () => api.GetAsync<RunDetail>($"runs/{id}?wait=true"),
            run => !run.Run.IsPending && run.Revisions.Count >= revisions
        );

    public static async Task<RunDetail> SettledAsync(this ApiCaller api, Task<RunSummary> submitted) =>
        await api.SettledAsync((await submitted).Id);

    public static Task<RunResult> ResultAsync(this ApiCaller api, string id) =>
        api.GetAsync<RunResult>($"runs/{id}/result");

    public static async Task<IReadOnlyList<HistoryLine>> HistoryAsync(this ApiCaller api, string id) =>
        (await api.GetAsync<HistoryPage>($"runs/{id}/history")).Events;

    public static async Task<byte[]> BytesAsync(this ApiCaller api, string path)
    {
        using var response = await api.ExchangeAsync(HttpMethod.Get, path);
        return await response
            .EnsureSuccessStatusCode()
            .Content.ReadAsByteArrayAsync(TestContext.Current.CancellationToken);
    }

    public static async Task<string> PdfTextAsync(this ApiCaller api, string path) =>
        await PdfText.OfAsync(await api.BytesAsync(path));

    public static async Task<string> AddSiteAsync(this ApiCaller admin) =>
        (await admin.PostAsync<AddSite>("sites", new AddSite(SharedServer.Unique("site")))).Name;

    /// <summary>Creates an account, and has its owner choose a password and take a token.</summary>
    public static async Task<Person> AddPersonAsync(this ApiCaller admin, params Grant[] grants)
    {
        const string temporary = "a temporary phrase";
        var name = SharedServer.Unique(grants.Length > 0 ? grants[0].Role.ToString().ToLowerInvariant() : "nobody");
        await admin.PostAsync<AccountView>("accounts", new CreateAccount(name, $"Test {name}", grants, temporary));
        return await admin.TakeUpAsync(name, temporary);
    }

    /// <summary>
    /// Does what the holder of a temporary password does: chooses a password, and takes a token with it.
    /// </summary>
    public static async Task<Person> TakeUpAsync(this ApiCaller admin, string name, string temporary)
    {
        var first = await admin.SignInAsync(name, temporary);
        await first.PostAsync<AccountView>("me/password", new ChangePassword(temporary, Person.Password));
        return new Person(name, await admin.SignInAsync(name, Person.Password));
    }

    /// <summary>The same server, with a new token for a password.</summary>
    public static async Task<ApiCaller> SignInAsync(
        this ApiCaller api,
        string name,
        string password,
        int days = IssueToken.UsualDays
    )
    {
        var request = new TokenForPassword(name, password, new IssueToken("tests", days));
        return api with { Token = (await (api with { Token = null }).PostAsync<NewToken>("sign-in", request)).Token };
    }

    /// <summary>Asks to sign a run's latest revision.</summary>
    public static Task<Reply> SignAsync(
        this Person person,
        RunDetail run,
        SignatureMeaning meaning,
        string password = Person.Password
    ) =>
        person.Api.PostAsync(
            $"runs/{run.Run.Id}/signatures",
            new SignRevision(run.Revisions[^1].Number, run.Revisions[^1].Result, meaning, password)
        );
}
