using Retention.Science.Specifications;

namespace Retention.Reports.Pdf;

/// <summary>The verdict at the head of a certificate, with everything that qualifies it.</summary>
internal sealed record CertificateHeadline(string Text, uint Colour)
{
    /// <summary>
    /// It opens with "PASSES" only for a sample that passes on a system that has not failed, in an approved revision.
    /// It is green only if there is nothing to add.
    /// </summary>
    public static CertificateHeadline Of(SampleVerdict sample, Provenance provenance, bool hasWarnings)
    {
        string?[] qualifiers =
        [
            sample.IsSystemSuitable switch
            {
                false => "The system was NOT SUITABLE.",
                null => "System suitability was not checked.",
                true => null,
            },
            Unapproved(provenance),
            provenance.HasOtherSettings ? "Some injections were not processed with the sequence's method." : null,
            provenance.HasChangedMethod ? "The saved method was changed for this sequence." : null,
            hasWarnings ? "There are warnings: see Remarks." : null,
        ];
        var text = string.Join(' ', qualifiers.OfType<string>().Prepend(Opening(sample, provenance.IsApproved)));
        if (sample.Verdict == Conformity.Fails || sample.IsSystemSuitable == false)
            return new(text, Pen.Alarm);
        var isPlain = sample.Verdict == Conformity.Passes && qualifiers.All(qualifier => qualifier is null);
        return new(text, isPlain && provenance.Later.Count == 0 ? Pen.Good : Pen.Caution);
    }

    private static string Opening(SampleVerdict sample, bool isApproved) =>
        sample.Verdict switch
        {
            Conformity.Fails => "FAILS the specification.",
            Conformity.NoResult => "INCOMPLETE: a test has no result.",
            Conformity.InDoubt => "IN DOUBT: the sample is not shown to meet the specification.",
            _ when sample.IsSystemSuitable == false => "NOT VALID, although the results lie within the specification.",
            _ when !isApproved => "DRAFT: the results lie within the specification.",
            _ => "PASSES the specification.",
        };

    private static string? Unapproved(Provenance provenance)
    {
        if (provenance.IsApproved)
            return null;
        return provenance.Signatures is [_, ..] ? "The results are not approved." : "The results are not signed.";
    }
}
