using Retention.Contracts.Runs;
using Retention.Contracts.Streams;

namespace Retention.Contracts.Sequences;

/// <summary>What each event does to a sequence.</summary>
internal static class SequenceFold
{
    public static Sequence Evolve(Sequence? state, Entry entry) =>
        (state, entry.Event) switch
        {
            (null, SequenceDeclared declared) => new Sequence
            {
                Instrument = declared.Instrument,
                InstrumentId = Names.IdOf(declared.Instrument),
                Site = declared.Site,
                Declarations = [new(declared.Name, declared.Plan, Attribution.Of(entry))],
            },
            ({ } sequence, SequenceRevised revised) => sequence with
            {
                Declarations = [.. sequence.Declarations, new(revised.Name, revised.Plan, Attribution.Of(entry))],
            },
            ({ } sequence, SequenceEvaluated done) => Finish(sequence, done, entry),
            ({ } sequence, SequenceSigned signed) => Sign(sequence, signed, entry),
            ({ } sequence, SequenceRevisionDeclined) => sequence with { AwaitsChoice = false },
            _ => throw new InvalidOperationException($"{entry.Type} does not belong in {entry.Stream}."),
        };

    private static Sequence Finish(Sequence sequence, SequenceEvaluated done, Entry entry)
    {
        var revision = new SequenceRevision(done.Revision, done.Result, done.Failures, entry.At)
        {
            Declaration = sequence.Declarations.Count,
            Inputs = done.Inputs,
            Causes = done.Causes,
            HasWarnings = done.HasWarnings,
            Samples = done.Samples,
        };
        var heldBack = SequenceSigningRules.HoldsBackLaterRevisions(sequence);
        return sequence with
        {
            Revisions = [.. sequence.Revisions, revision],
            CurrentNumber = heldBack ? sequence.CurrentNumber : revision.Number,
            AwaitsChoice = heldBack,
        };
    }

    private static Sequence Sign(Sequence sequence, SequenceSigned signed, Entry entry)
    {
        var signature = new Signature(signed.Meaning, signed.Name, entry.Actor, entry.At, signed.PasswordReset);
        SequenceRevision WithSignature(SequenceRevision revision) =>
            revision with
            {
                Signatures = [.. revision.Signatures, signature],
                Inputs = signed.Labels is null
                    ? revision.Inputs
                    : [.. revision.Inputs.Zip(signed.Labels, (input, labels) => input with { Labels = labels })],
            };

        sequence = sequence with
        {
            Revisions = [.. sequence.Revisions.Select(one => one.Number == signed.Revision ? WithSignature(one) : one)],
        };
        if (signed.Meaning == SignatureMeaning.Approved)
            return sequence with { CurrentNumber = signed.Revision, AwaitsChoice = false };
        return sequence with { AwaitsChoice = signed.Revision != sequence.CurrentNumber };
    }
}
