using System.CommandLine;
using Retention.Cli.Local.Studies;
using Retention.Science.Studies.Prediction;

namespace Retention.Cli.Remote.Studies;

internal sealed class PredictStudyVerb : ApiVerb
{
    private readonly StudyArgument study;
    private readonly PredictionFlags prediction;

    public PredictStudyVerb(StudyArgument study)
        : base(
            "predict",
            "Predict from a study's points, as 'retention predict' does.",
            "retention studies predict enthalpies --temperature 32"
        )
    {
        Add(this.study = study);
        prediction = new(this);
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var request = prediction.Read(call);
        var name = (await study.SettledAsync(call, api, cancellationToken)).Study.Name;
        var result = await api.PostAsync<PredictionResult>(
            $"{study.PathIn(call)}/prediction",
            request,
            cancellationToken
        );
        return prediction.Show(call, result, name, WantsJson(call));
    }
}
