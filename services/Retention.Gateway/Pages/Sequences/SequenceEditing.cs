using Retention.Contracts.Sequences;
using Retention.Gateway.Operations.Sequences;

namespace Retention.Gateway.Pages.Sequences;

/// <summary>What the pages that change a sequence share.</summary>
internal static class SequenceEditing
{
    /// <summary>The result with which a preview is compared; null where there is none yet.</summary>
    public static async Task<SequenceResultView?> LatestResultAsync(this PageBase page, Sequence? sequence) =>
        sequence?.Latest is { } latest
            ? (await page.Service<SequenceReader>().ResultAsync(sequence, latest.Number, page.CancellationToken)).Value
            : null;

    /// <param name="before">The sequence before the change; null for a new one.</param>
    public static void GoToSequence(this PageBase page, Sequence saved, Sequence? before) =>
        page.Go(Links.Sequence(saved.Id), NoteOn(saved, before));

    private static string NoteOn(Sequence saved, Sequence? before)
    {
        if (before is null)
            return $"The sequence is saved, with {DisplayFormat.Count(saved.Plan.Injections.Count, "injection")}.";
        if (saved.Declarations.Count == before.Declarations.Count)
            return "Nothing differed in the name, the table or the method.";
        return saved.Current?.IsApproved == true
            ? "The revision is saved. The approved one stays current until a reviewer decides."
            : "The revision is saved.";
    }
}
