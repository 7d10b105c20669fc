using System.IO.Compression;
using System.Net;
using System.Xml.Linq;
using Retention.Contracts.Accounts;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Science.Specifications;

namespace Retention.Platform.Tests.Reports;

public sealed class CertificateTests(SharedServer shared)
{
    [Fact]
    public async Task A_certificate_passes_only_once_suitable_and_approved_and_keeps_to_its_revision()
    {
        var server = await shared.GetAsync();
        var admin = server.Admin;
        var reviewer = await admin.AddPersonAsync(new Grant(Role.Reviewer, null));
        var day = await AssayDay.SubmitAsync(admin, admin);
        var path = $"{day.Path}/certificates.pdf";
        async Task ReviseAsync(DeclareSequence request, double most)
        {
            SpecificationLimit limit = new()
            {
                Name = "caffeine",
                Measure = SpecifiedMeasure.Amount,
                Most = most,
                Decimals = 0,
            };
            var method = request.Method! with
            {
                Specification = new() { Name = $"Tea up to {most}", Limits = [limit] },
            };
            await admin.PostAsync<SequenceSummary>("sequences", request with { Method = method });
            await day.SettledAsync(admin);
        }
        Assert.Contains(
            "no specification",
            (await admin.SendAsync(HttpMethod.Get, path)).Refused(HttpStatusCode.NotFound)
        );

        await ReviseAsync(day.Again(), most: 30);
        AssertHas(await admin.PdfTextAsync(path), "NOT VALID", "NOT SUITABLE", "not signed");
        await ReviseAsync(day.Again(passes: true), most: 30);
        AssertHas(await admin.PdfTextAsync(path), "DRAFT", "not signed");
        Assert.Equal(HttpStatusCode.OK, (await day.SignAsync(reviewer, SignatureMeaning.Approved)).Status);
        await ReviseAsync(day.Again(dilution: 2, passes: true), most: 40);

        using var folder = new TempFolder();
        var file = folder.PathOf("assam.pdf");
        (
            await server.RunAsync("report", day.Id, "--of", "certificates", "--injection", "5", "--out", file, "--json")
        ).Json();
        AssertHas(
            await PdfText.OfAsync(File.ReadAllBytes(file)),
            "Certificate of analysis assam PASSES the specification. The saved method was changed for this sequence.",
            "Later: Revision 4 is later",
            $"{day.MethodName}, version 1, with changes",
            $"The method differs from {day.MethodName}, version 1.",
            (await admin.SettledAsync(day.RunAt(AssayDay.Sample))).Raw.Hash,
            "Tea up to 30",
            "caffeine, amount at most 30 25 within limits",
            $"approved Test {reviewer.Name}",
            "Chromatogram of injection 5",
            "Page 1 of 1"
        );
        AssertHas(
            await admin.PdfTextAsync($"{path}?revision=4"),
            "FAILS",
            "at most 40 50",
            "Not signed.",
            "Injection 5: Corrected the table. Dilution: (none)"
        );
        AssertHas(
            await admin.PdfTextAsync($"{day.Path}/result.pdf"),
            "Specification: Tea up to 30",
            "Chromatogram of injection 6"
        );
        Assert.Contains(
            "not a sample",
            (await admin.SendAsync(HttpMethod.Get, $"{path}?injection=6")).Refused(HttpStatusCode.NotFound)
        );
        var detail = await day.SettledAsync(admin);
        Assert.Equal(new SampleTally(1, 0, 0), detail.Sequence.Samples);
        Assert.All(detail.Injections, injection => Assert.Equal(1, injection.Run.Revision));

        using var book = new ZipArchive(new MemoryStream(await admin.BytesAsync($"{day.Path}/result.xlsx")));
        XDocument Part(string name) => XDocument.Load(book.GetEntry($"xl/{name}.xml")!.Open());
        var sheets = Part("workbook").Descendants().Attributes("name").Select(name => name.Value).ToList();
        string Sheet(string name) => Part($"worksheets/sheet{sheets.IndexOf(name) + 1}").Root!.Value;
        Assert.Equal("amounts", sheets[0]);
        AssertHas(Sheet("amounts"), "role", "control", "dilution", "revision", "approved");
        AssertHas(Sheet("method"), "Tea up to 30");
        AssertHas(Sheet("signatures"), reviewer.Name);
    }

    private static void AssertHas(string text, params string[] parts) =>
        Assert.All(parts, part => Assert.Contains(part, text));
}
