using System.Text.RegularExpressions;
using Retention.Formats.Methods;
using Retention.Reports.Pdf;
using Retention.Science.Analysis;
using Retention.Science.Methods;

namespace Retention.Formats.Tests.Writers;

public class PdfTests
{
    private static readonly Provenance Local = new(new DateTimeOffset(2026, 3, 1, 12, 0, 0, TimeSpan.FromHours(1)));

    [Fact]
    public async Task A_long_table_loses_no_row_and_every_page_has_headings_and_its_number()
    {
        var run = new RunReport
        {
            File = "oil.csv",
            Peaks =
            [
                .. Enumerable
                    .Range(1, 150)
                    .Select(i => new EvaluatedPeak
                    {
                        TimeMin = i,
                        Name = $"no{i}",
                        Area = 1000 + i,
                    }),
            ],
        };

        var text = await PdfText.OfAsync(RunPdf.Write(run, null, new Method(), Local));

        Assert.All(Enumerable.Range(1, 150), i => Assert.Contains($" {i}.000 no{i} {1000 + i}.00 ", text));
        Assert.Equal(4, Regex.Count(text, @"Time \(min\) Name Area"));
        Assert.All([1, 2, 3, 4], page =>
            Assert.Contains($"Printed 2026-03-01 11:00:00 UTC · oil.csv Page {page} of 4", text)
        );
        Assert.Contains("no audit trail and no electronic signature", text);
    }

    [Fact]
    public async Task Names_of_any_length_and_script_are_kept()
    {
        var run = new RunReport
        {
            File = "a.csv",
            Sample = "α-\u0378\n(b)\\",
            Peaks = [new() { TimeMin = 1, Name = new string('x', 9000) + " end" }],
        };

        var text = await PdfText.OfAsync(RunPdf.Write(run, null, new Method(), Local));

        Assert.StartsWith("Run report α-[U+0378] (b)\\", text);
        Assert.InRange(text.Count(letter => letter == 'x'), 9000, 9050);
        Assert.Contains(" end ", text);
    }

    [Fact]
    public async Task A_Japanese_name_prints_as_typed_and_wraps_where_the_machine_has_a_font()
    {
        Assert.SkipUnless(
            Directory.Exists("/usr/share/fonts/opentype/ipafont-gothic"),
            "No Japanese font is installed: one is in Debian's fonts-ipafont-gothic."
        );
        var run = new RunReport
        {
            File = "a.csv",
            Sample = "山田太郎-7",
            Peaks = [new() { TimeMin = 1, Name = new string('油', 200) }],
        };

        var text = await PdfText.OfAsync(RunPdf.Write(run, null, new Method(), Local));

        Assert.StartsWith("Runreport山田太郎-7", text.Replace(" ", ""));
        Assert.DoesNotContain("[U+", text);
        // Poppler leaves out what lies beyond the page, so a line that did not wrap would lose letters.
        Assert.InRange(text.Count(letter => letter == '油'), 200, 230);
    }

    [Fact]
    public async Task A_trace_amount_is_not_printed_as_zero()
    {
        var run = new RunReport
        {
            File = "a.csv",
            Amounts =
            [
                new()
                {
                    Name = "atrazine",
                    Amount = 5.2e-8,
                    AmountUncertainty = 3e-10,
                    Unit = "mol/l",
                },
            ],
        };

        Assert.Contains(
            "atrazine 5.2E-08 ± 3E-10",
            await PdfText.OfAsync(RunPdf.Write(run, null, new Method(), Local))
        );
    }

    [Fact]
    public async Task Settings_choices_and_flags_are_printed_as_words()
    {
        var run = new RunReport { File = "a.csv", Peaks = [new() { TimeMin = 1, Flags = [ResultFlags.BeforeHoldUp] }] };
        var method = MethodFile.Parse(
            """
            indexing: {holdUpTimeMin: 1.25, anchor: {carbon: 12, timeMin: 3.89}}
            quantitation: {weighting: inverse-square, analytes: [{name: limonene, levels: [10, 25]}]}
            """
        );

        var text = await PdfText.OfAsync(RunPdf.Write(run, null, method, Local));

        Assert.All(
            [
                "Technique GC, programmed",
                "before hold-up: The peak",
                "Hold-up time (min) 1.25",
                "carbon 12, time 3.89 min",
                "Weighting 1/x²",
                "limonene, levels 10 / 25",
            ],
            words => Assert.Contains(words, text)
        );
        Assert.DoesNotMatch("[a-z]{3}[A-Z]|gc-|false|[{}]", text);
    }

    [Fact]
    public async Task A_run_without_peaks_says_so()
    {
        Assert.Contains(
            "No peak was found.",
            await PdfText.OfAsync(RunPdf.Write(new RunReport { File = "blank.csv" }, null, new Method(), Local))
        );
    }
}
