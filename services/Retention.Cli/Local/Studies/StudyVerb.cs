using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Retention.Cli.Local.Inspect;
using Retention.Cli.Local.Output;
using Retention.Cli.Terminal;
using Retention.Formats;
using Retention.Formats.Studies;
using Retention.Science;

namespace Retention.Cli.Local.Studies;

/// <summary>Fits a study to a table, with no server.</summary>
internal sealed class StudyVerb : Verb
{
    private readonly Argument<string> kindName = StudyFlags.Kind(Science.Studies.StudyKind.All);
    private readonly Argument<string> path = new("TABLE")
    {
        Description = "A CSV or xlsx file with one measurement in each row. Text columns form groups.",
    };
    private readonly OutputOption report = LocalReports.Option();
    private readonly StudyFlags flags;
    private readonly StudyOutput output;

    public StudyVerb()
        : base(
            "study",
            "Fit enthalpies, a cmc, a van Deemter curve and more to a table.",
            "retention study vant-hoff table.csv --plot fit.png"
        )
    {
        Add(kindName);
        Add(path);
        flags = new(this);
        output = new(this);
        Add(report);
    }

    protected override Task<int> RunAsync(ParseResult call, CancellationToken cancellationToken)
    {
        var kind = StudyFlags.KindOf(call.GetRequiredValue(kindName));
        var options = flags.Read(call, kind.Reads);
        var file = SourceFile.Open(call.GetRequiredValue(path));
        output.Spare(call, file.Name);
        OutputFile.Spare([call.GetValue(report)], [file.Name]);
        var table = StudyTable.Read(file, kind, options);
        var result = kind.Fit(table.Observations, options);

        if (WantsJson(call))
        {
            var document = StudyJson.Of(result);
            document["warnings"] = new JsonArray([.. table.Warnings]);
            document["reading"] = JsonSerializer.SerializeToNode(table.Reading, ResultJson.Options);
            Print.Json(document);
        }
        else
        {
            ReadingText.ShowBriefly(table.Reading!);
            StudyPrinter.Tables(result, output.WantsPoints(call));
        }
        foreach (var warning in table.Warnings)
            Print.Warning($"{file.Name}: {warning}");
        StudyPrinter.WarningsAndRefusals(result, file.Name);
        output.Save(call, result);
        if (call.GetValue(report) is { } pdf)
            OutputFile.Write(pdf, LocalReports.Study(file, result, options, table.Warnings));
        return Task.FromResult(result.Refusals.Count == 0 ? Exit.Success : Exit.Refused);
    }
}
