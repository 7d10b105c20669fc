using System.CommandLine;
using System.Text.Json;
using Retention.Cli.Local.Output;
using Retention.Cli.Local.Studies;
using Retention.Cli.Terminal;
using Retention.Contracts.Studies;
using Retention.Formats.OvenModels;
using Retention.Formats.Studies;
using Retention.Science;

namespace Retention.Cli.Remote.Studies;

internal sealed class ShowStudyVerb : ApiVerb
{
    private readonly StudyArgument study;
    private readonly Option<int?> number = new("--fit")
    {
        Description = "An earlier fit. Default: the latest, once pending runs are in it.",
        HelpName = "N",
    };
    private readonly OutputOption model = new(
        "--model",
        "Save an oven-model study's model, for 'retention model' and --library.",
        ".json"
    );
    private readonly StudyOutput output;

    public ShowStudyVerb(StudyArgument study)
        : base(
            "show",
            "Print a study's fit, as 'retention study' does.",
            "retention studies show enthalpies --points --plot fit.png"
        )
    {
        Add(this.study = study);
        Add(number);
        Add(model);
        output = new(this);
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var problem = call.GetValue(number) is null
            ? (await study.SettledAsync(call, api, cancellationToken)).Study.Problem
            : null;
        var fit = await api.GetAsync<FitView>(
            ApiClient.Query($"{study.PathIn(call)}/result", ("fit", call.GetValue(number))),
            cancellationToken
        );
        if (WantsJson(call))
        {
            var document = StudyJson.Of(fit.Result);
            foreach (
                var field in JsonSerializer
                    .SerializeToNode(
                        new
                        {
                            fit.Study,
                            fit.Fit,
                            fit.At,
                            fit.Runs,
                            fit.Warnings,
                        },
                        ResultJson.Options
                    )!
                    .AsObject()
            )
                document[field.Key] = field.Value?.DeepClone();
            Print.Json(document);
        }
        else
        {
            string?[] sources =
            [
                fit.Definition.Table?.Name,
                fit.Definition.Runs is null ? null : Figures.Count(fit.Runs.Count, "run"),
            ];
            Print.Line(
                $"{fit.Study}: fit {fit.Fit} of {Moment.Format(fit.At)} UTC, "
                    + $"from {string.Join(" and ", sources.OfType<string>())}"
            );
            StudyPrinter.Tables(fit.Result, output.WantsPoints(call));
        }
        foreach (var warning in fit.Warnings.Concat(fit.Result.Model?.Warnings ?? []))
            Print.Warning(warning);
        StudyPrinter.WarningsAndRefusals(fit.Result, fit.Study);
        if (problem is not null)
            Print.Error($"{fit.Study}: later changes could not be fitted: {problem}");
        output.Save(call, fit.Result);
        if (call.GetValue(model) is { } path)
            OutputFile.Write(
                path,
                OvenModelFile.Write(
                    fit.Result.Model ?? throw new InputException("the fit holds no oven model.", fit.Study)
                )
            );
        return problem is null && fit.Result.Refusals.Count == 0 ? Exit.Success : Exit.Refused;
    }
}
