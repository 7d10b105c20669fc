using System.CommandLine;
using Retention.Cli.Local.Output;
using Retention.Cli.Terminal;

namespace Retention.Cli.Remote.Reports;

/// <summary>Saves a stored result as a report, a table, an ANDI file or a plot.</summary>
internal sealed class ReportVerb : ApiVerb
{
    private readonly Argument<string> id = new("ID") { Description = "A run's or a sequence's id, or a study's name." };
    private readonly Choice<Subject> subject = new(
        "--of",
        "What ID names; certificates are those of a sequence. Default: run."
    );
    private readonly Option<int?> revision = new("--revision")
    {
        Description = "This revision, or a study's fit, in place of the current one.",
        HelpName = "N",
    };
    private readonly OutputOption file = new(
        "--out",
        "The file to write.",
        ".pdf",
        ".csv",
        ".xlsx",
        ".cdf",
        ".msp",
        ".png",
        ".svg"
    )
    {
        Required = true,
    };

    private readonly Option<bool> spectra = new("--spectra")
    {
        Description = "In a run's PDF, draw the mass spectra of the named peaks.",
    };
    private readonly Option<bool> confirmed = new("--confirmed")
    {
        Description = "As .msp, write only the peaks whose names a person has confirmed.",
    };

    private readonly Option<int?> injection = new("--injection")
    {
        Description = "Of a sequence's certificates, only that of the sample with this place in the table.",
        HelpName = "N",
    };

    public ReportVerb()
        : base(
            "report",
            "Save a stored run, sequence or study as a PDF report, a table, an ANDI file, mass spectra or a plot.",
            $"retention report {Runs.RunArgument.Example} --out run.pdf"
        )
    {
        Add(id);
        Add(subject);
        Add(revision);
        Add(file);
        Add(spectra);
        Add(confirmed);
        Add(injection);
    }

    private enum Subject
    {
        Run,
        Sequence,
        Study,
        Certificates,
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var kind = call.GetValue(subject) ?? Subject.Run;
        var path = call.GetRequiredValue(file)!;
        var number = call.GetValue(revision);
        var route = kind switch
        {
            Subject.Run => "runs",
            Subject.Sequence or Subject.Certificates => "sequences",
            _ => "studies",
        };
        var extension = Path.GetExtension(path).ToLowerInvariant();
        if (kind == Subject.Certificates && extension != ".pdf")
            throw new WrongCallException("Certificates are written as .pdf.");
        if (kind != Subject.Certificates && call.GetValue(injection) is not null)
            throw new WrongCallException("--injection needs --of certificates.");
        var owner = $"{route}/{ApiClient.Segment(call.GetValue(id))}";
        // What has only just been submitted has no result yet.
        if (number is null)
            (await api.SendAsync($"{owner}?wait=true", null, cancellationToken)).Dispose();
        var part = kind == Subject.Certificates ? "certificates.pdf" : $"result{extension}";
        var bytes = await api.DownloadAsync(
            ApiClient.Query(
                $"{owner}/{part}",
                (kind == Subject.Study ? "fit" : "revision", number),
                ("injection", call.GetValue(injection)),
                ("spectra", call.GetValue(spectra) ? "true" : null),
                ("confirmed", call.GetValue(confirmed) ? "true" : null)
            ),
            path,
            cancellationToken
        );
        return Show(call, new { File = path, Bytes = bytes }, saved => Print.Line($"Wrote {saved.File}"));
    }
}
