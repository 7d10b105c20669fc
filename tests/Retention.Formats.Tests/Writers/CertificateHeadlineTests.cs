using Retention.Reports.Pdf;
using Retention.Science.Specifications;

namespace Retention.Formats.Tests.Writers;

public class CertificateHeadlineTests
{
    [Fact]
    public void Only_an_approved_pass_on_a_system_that_has_not_failed_says_passes_and_only_a_plain_one_is_green()
    {
        bool[] both = [true, false];
        var cases =
            from verdict in new[] { Conformity.Passes, Conformity.Fails, Conformity.InDoubt, Conformity.NoResult }
            from isSuitable in new bool?[] { true, false, null }
            from isApproved in both
            from hasWarnings in both
            from isSuperseded in both
            select (verdict, isSuitable, isApproved, hasWarnings, isSuperseded);

        foreach (var (verdict, isSuitable, isApproved, hasWarnings, isSuperseded) in cases)
        {
            var sample = new SampleVerdict
            {
                Sample = "lot",
                IsSystemSuitable = isSuitable,
                Checks = [new() { Test = "a", Verdict = Conformity.Passes }, new() { Test = "b", Verdict = verdict }],
            };
            var provenance = new Provenance(default)
            {
                IsApproved = isApproved,
                Later = isSuperseded ? ["Later."] : [],
            };

            var (text, colour) = CertificateHeadline.Of(sample, provenance, hasWarnings);

            var passes = verdict == Conformity.Passes && isSuitable != false && isApproved;
            Assert.Equal(passes, text.Contains("pass", StringComparison.OrdinalIgnoreCase));
            Assert.Equal(passes && isSuitable == true && !hasWarnings && !isSuperseded, colour == Pen.Good);
            Assert.Equal(isSuitable == false, text.Contains("NOT SUITABLE"));
            Assert.Equal(isSuitable is null, text.Contains("not checked"));
            Assert.Equal(!isApproved, text.Contains("not signed"));
            Assert.Equal(hasWarnings, text.Contains("warnings"));
        }
    }
}
