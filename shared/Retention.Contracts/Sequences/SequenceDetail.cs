using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Science.Methods;
using Retention.Science.Sequences;
using Retention.Science.Specifications;

namespace Retention.Contracts.Sequences;

/// <param name="Run">The run as it stands, whatever the revision of the sequence.</param>
public sealed record InjectionView(SequenceRow Row, RunSummary Run)
{
    /// <summary>The run's revision that was used; null if it gave no result.</summary>
    public int? Revision { get; init; }

    /// <summary>The run's labels in this revision of the sequence.</summary>
    public RunLabels Labels { get; init; } = new();

    /// <summary>The sample's name to print. Where the table and the run disagree, it gives both.</summary>
    public string? Sample =>
        Row.Sample is null || Labels.Sample is null || Row.Sample == Labels.Sample
            ? Row.Sample ?? Labels.Sample
            : $"{Row.Sample} (run labelled {Labels.Sample})";
}

/// <summary>
/// One revision of a sequence, with its table and method. The sequence is pending also while one of its runs is, or has
/// a result that it has yet to take in.
/// </summary>
/// <param name="BasedOn">The catalogued method; null also if a run was processed with other settings.</param>
public sealed record SequenceDetail(
    SequenceSummary Sequence,
    Method Method,
    Citation? BasedOn,
    IReadOnlyList<InjectionView> Injections,
    IReadOnlyList<SequenceRevision> Revisions
)
{
    /// <summary>The revision that this describes; null before the first.</summary>
    public int? Revision { get; init; }

    /// <summary>The sequence's name in this revision.</summary>
    public string Name { get; init; } = "";

    public IReadOnlyList<Signature> Signatures { get; init; } = [];

    /// <summary>The manual changes, exclusions, corrections and deviating settings in this revision.</summary>
    public IReadOnlyList<SequenceNote> Notes { get; init; } = [];

    /// <summary>What has happened since this revision, and is no part of it.</summary>
    public IReadOnlyList<string> Later { get; init; } = [];

    /// <param name="revision">Null only before the first.</param>
    /// <param name="runs">The runs of the revision and of the latest plan, by id.</param>
    /// <param name="saved">The saved method that the revision cites, if any.</param>
    public static SequenceDetail Of(
        Sequence sequence,
        SequenceRevision? revision,
        IReadOnlyDictionary<string, Run> runs,
        Method? saved
    )
    {
        var (name, plan, _) = sequence.DeclarationOf(revision);
        var isPending = !SequenceRules.IsSettled(sequence, sequence.InOrder(runs.Values));
        var notes = revision is null ? [] : SequenceNotes.In(sequence, revision, runs, saved);
        InjectionView ViewOf(PlannedInjection injection, int i)
        {
            var run = runs[injection.RunId];
            var input = revision?.Inputs[i];
            return new(injection.Row, RunSummary.Of(run))
            {
                Revision = input?.Revision,
                Labels = input?.LabelsIn(run) ?? run.Labels,
            };
        }

        return new(
            SequenceSummary.Of(sequence) with
            {
                IsPending = isPending,
            },
            plan.Method,
            notes.Exists(note => note.Kind == SequenceNote.OtherSettings) ? null : plan.BasedOn,
            [.. plan.Injections.Select(ViewOf)],
            sequence.Revisions
        )
        {
            Revision = revision?.Number,
            Name = name,
            Signatures = revision?.Signatures ?? [],
            Notes = notes,
            Later = revision is null ? [] : [.. LaterThan(revision, sequence, runs, isPending)],
        };
    }

    /// <summary>Whether the method is not quite the saved version that it cites.</summary>
    public bool HasChangedMethod() => Notes.Any(note => note.Kind == SequenceNote.MethodChanged);

    /// <summary>The saved method as pages and reports name it; null for none.</summary>
    public string? DescribeMethod() =>
        BasedOn is not null && HasChangedMethod() ? $"{BasedOn}, with changes" : BasedOn?.ToString();

    /// <summary>This revision's result, with each sample named as <see cref="InjectionView.Sample"/> says.</summary>
    public SequenceResult WithSampleNames(SequenceResult result) =>
        result with
        {
            Injections =
            [
                .. result.Injections.Zip(Injections, (one, view) =>
                    one with
                    {
                        Row = one.Row with { Sample = view.Sample },
                    }
                ),
            ],
            Samples = result.Samples?.Select(sample => sample with { Sample = NameOf(sample) }).ToList(),
        };

    // Of replicates, a name that shows a disagreement is longer than one that does not.
    private string NameOf(SampleVerdict sample) =>
        sample.Injections.Select(place => Injections[place - 1].Sample).MaxBy(name => name?.Length) ?? sample.Sample;

    private static IEnumerable<string> LaterThan(
        SequenceRevision revision,
        Sequence sequence,
        IReadOnlyDictionary<string, Run> runs,
        bool isPending
    )
    {
        var latest = sequence.Revisions.Count;
        if (revision.Number != sequence.CurrentNumber)
            yield return $"This is not the current result: revision {sequence.CurrentNumber} is.";
        else if (sequence.AwaitsChoice)
            yield return $"Revision {latest} is later, and awaits review. This approved revision stays current.";
        else if (revision.Number < latest)
            yield return $"Revision {latest} is later, and a reviewer declined it.";
        if (isPending)
            yield return "A later revision is being computed.";
        foreach (var (i, input) in revision.Inputs.Index())
        {
            var run = runs[input.RunId];
            if (input.Revision is not null && run.IsVoid)
                yield return $"The run of injection {i + 1} was voided later.";
            if (input.LabelsIn(run) is var labels && labels != run.Labels)
                yield return $"The labels of injection {i + 1} were corrected later. {labels.DescribeChange(run.Labels)}.";
            if (run.AwaitsChoice)
                yield return $"The run of injection {i + 1} has a later revision that awaits review.";
        }
    }
}
