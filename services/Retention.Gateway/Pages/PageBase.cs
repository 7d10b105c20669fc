using System.Diagnostics.CodeAnalysis;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Pages.Parts;
using Retention.Gateway.Web;
using Retention.Science;

namespace Retention.Gateway.Pages;

/// <summary>
/// A page. It loads what it shows, carries out the form that was posted, if any, and is drawn once, inside the
/// <see cref="Shell"/>. A refusal while loading is shown in its place; a form's is shown above it, and the form keeps
/// what was typed.
/// </summary>
public abstract class PageBase : IComponent
{
    /// <summary>The field that says which of a page's forms was posted.</summary>
    internal const string FormField = "form";

    private const string ReadTablesForm = "read-tables";

    private RenderHandle handle;
    private bool hasAnswered;
    private int ids;

    [CascadingParameter]
    internal HttpContext Http { get; set; } = null!;

    internal Caller Caller => Http.GetCaller()!;

    internal CancellationToken CancellationToken => Http.RequestAborted;

    internal string Title { get; set; } = "";

    internal FormValues Query { get; private set; } = FormValues.None;

    internal FormValues Form { get; private set; } = FormValues.None;

    internal AntiforgeryTokenSet FormToken { get; private set; } = null!;

    internal string? Problem { get; private set; }

    internal bool IsLoaded { get; private set; }

    /// <summary>
    /// Whether a form's files were posted only to show how they would be read. Nothing is carried out.
    /// </summary>
    internal bool IsReadingTables { get; private set; }

    /// <summary>The confirmation message of the form that redirected here.</summary>
    internal string? Note { get; private set; }

    /// <summary>The state of the store that a live page shows.</summary>
    internal string? LiveMark { get; private set; }

    /// <summary>Whether its elements with <c>data-live</c> follow changes in the store.</summary>
    internal virtual bool IsLive => false;

    /// <summary>Whether its form submits runs, and so is turned away while too many are pending.</summary>
    internal virtual bool AddsRuns => false;

    public void Attach(RenderHandle renderHandle) => handle = renderHandle;

    public async Task SetParametersAsync(ParameterView parameters)
    {
        parameters.SetParameterProperties(this);
        Query = new FormValues(Http.Request.Query);
        FormToken = Service<IAntiforgery>().GetAndStoreTokens(Http);
        try
        {
            await AnswerAsync();
        }
        catch (Exception fault) when (!CancellationToken.IsCancellationRequested)
        {
            (Http.Response.StatusCode, Problem) = Problems.Explain(fault, Http);
            if (
                fault is InputException { File: null, Place: { } place } refusal
                && place is [>= 'a' and <= 'z', ..]
                && !place.Contains(' ')
            )
                Problem = $"{FieldLabel.Of(place)}: {refusal.Cause}";
        }
        if (!hasAnswered)
            handle.Render(Draw);
    }

    internal T Service<T>()
        where T : notnull => Http.RequestServices.GetRequiredService<T>();

    /// <summary>A file that the form must hold.</summary>
    internal Task<SourceFile> FileAsync(string name) =>
        Http.Request.Form.Files.GetFile(name)?.ReadAsync(Http) ?? throw new InputException("Choose a file.");

    /// <summary>
    /// An id that no other view of this page has either, since a script may put a part of one into another.
    /// </summary>
    internal string NextId() => $"field-{Sha.Of(Http.Request.QueryString.ToString())[..6]}-{++ids}";

    internal string Route(string name) => (string)Http.Request.RouteValues[name]!;

    /// <summary>This page's address with some parameters replaced; a null value removes one.</summary>
    internal string Here(params (string Name, object? Value)[] changes) =>
        Links.With(
            Http.Request.Path.ToUriComponent(),
            [.. Query.All.Where(entry => !changes.Any(change => change.Name == entry.Name)), .. changes]
        );

    internal virtual Task LoadAsync() => Task.CompletedTask;

    /// <param name="form">The name of the form that was posted.</param>
    internal virtual Task ActAsync(string form) => Task.CompletedTask;

    internal void Refuse(Refusal refusal)
    {
        Http.Response.StatusCode = Problems.StatusOf(refusal);
        Problem = refusal.Message;
    }

    /// <summary>Gives an answer's value, or has the page show its refusal.</summary>
    internal bool Got<T>(OperationResult<T> answer, [NotNullWhen(true)] out T value)
        where T : class
    {
        value = answer.Value!;
        if (answer.IsRefused)
            Refuse(answer.Refusal);
        return !answer.IsRefused;
    }

    /// <summary>
    /// Ends a form: with its refusal, or by going on to an address (this page's, if none is given) that shows the note.
    /// </summary>
    internal void Finish<T>(OperationResult<T> answer, string note, Func<T, string>? address = null)
        where T : class
    {
        if (Got(answer, out var value))
            Go(address?.Invoke(value) ?? Here(), note);
    }

    internal void Go(string address, string? note = null)
    {
        FlashMessage.Leave(Http, note);
        // A script that sends a form cannot see a redirect, and following one would use the note up.
        Http.Response.StatusCode = Http.Request.Headers.ContainsKey("Retention-Script")
            ? StatusCodes.Status204NoContent
            : StatusCodes.Status303SeeOther;
        Http.Response.Headers.Location = address;
        hasAnswered = true;
    }

    /// <summary>The page's markup, which Razor writes.</summary>
    protected virtual void BuildRenderTree(RenderTreeBuilder builder) { }

    private async Task AnswerAsync()
    {
        var isPost = HttpMethods.IsPost(Http.Request.Method) && Http.Request.HasFormContentType;
        var takesFiles = Http.GetEndpoint()?.Metadata.GetMetadata<TakesFilesAttribute>() is not null;
        var turnedAway = isPost && takesFiles ? await Service<Overload>().AdmitAsync(Http, AddsRuns) : null;
        if (isPost && turnedAway is null)
            Form = new FormValues(await Http.Request.ReadFormAsync(CancellationToken));
        else if (!LiveRequests.IsUnattended(Http.Request))
            Note = FlashMessage.Take(Http);
        if (IsLive)
            LiveMark = await Service<LiveChanges>().MarkAsync(CancellationToken);
        await LoadAsync();
        IsLoaded = Problem is null;
        if (!isPost || !IsLoaded || hasAnswered)
            return;
        if (turnedAway is not null)
        {
            (Http.Response.StatusCode, Problem) = turnedAway;
        }
        else if (await Service<IAntiforgery>().IsRequestValidAsync(Http))
        {
            IsReadingTables = Form.Text(FormField) == ReadTablesForm;
            if (!IsReadingTables)
                await ActAsync(Form.Text(FormField)?.Split(':')[0] ?? "");
        }
        else
        {
            Http.Response.StatusCode = StatusCodes.Status400BadRequest;
            Problem = "Nothing was done, since the form came from another session. Check it and send it again.";
        }
    }

    private void Draw(RenderTreeBuilder builder)
    {
        builder.OpenComponent<Shell>(0);
        builder.AddComponentParameter(1, nameof(Shell.PageBase), this);
        builder.AddComponentParameter(2, nameof(Shell.ChildContent), (RenderFragment)BuildRenderTree);
        builder.CloseComponent();
    }
}
