using System.Diagnostics;
using System.Text.RegularExpressions;
using Xunit;

namespace Retention.Testing;

/// <summary>Reads a PDF with Poppler, which shares nothing with our writer.</summary>
public static partial class PdfText
{
    private const string Tool = "/usr/bin/pdftotext";

    /// <summary>The text in the order of the page, with one blank between words and cells.</summary>
    public static async Task<string> OfAsync(byte[] pdf)
    {
        Assert.SkipUnless(File.Exists(Tool), "pdftotext is not installed: it is in Debian's poppler-utils.");
        using var folder = new TempFolder();
        var outcome = await Executable.RunAsync(
            new ProcessStartInfo(Tool, ["-layout", folder.Write("report.pdf", pdf), "-"])
        );
        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));
        return Blanks().Replace(outcome.Output, " ");
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Blanks();
}
