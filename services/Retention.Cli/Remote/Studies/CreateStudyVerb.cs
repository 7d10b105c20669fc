using System.CommandLine;
using Retention.Cli.Local.Studies;
using Retention.Contracts.Studies;

namespace Retention.Cli.Remote.Studies;

internal sealed class CreateStudyVerb : ApiVerb
{
    private readonly StudyArgument study;
    private readonly Argument<string> kindName = StudyFlags.Kind(Science.Studies.StudyKind.OnServer);
    private readonly SourceFlags sources;
    private readonly StudyFlags flags;

    public CreateStudyVerb(StudyArgument study)
        : base(
            "create",
            "Start a study of the runs that the options select, past and to come.",
            "retention studies create enthalpies vant-hoff --instrument ce-1"
        )
    {
        Add(this.study = study);
        Add(kindName);
        sources = new(this);
        flags = new(this);
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var kind = StudyFlags.KindOf(call.GetRequiredValue(kindName));
        var request = new CreateStudy(
            call.GetRequiredValue(study),
            kind.Name,
            sources.Runs(call),
            sources.Table(call),
            flags.Read(call, kind.Reads),
            sources.Site(call)
        );
        return Show(
            call,
            await api.PostAsync<StudySummary>("studies", request, cancellationToken),
            StudiesVerb.PrintChanged
        );
    }
}
