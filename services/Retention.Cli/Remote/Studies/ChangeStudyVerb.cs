using System.CommandLine;
using Retention.Cli.Local.Studies;
using Retention.Contracts.Studies;
using Retention.Science.Studies;

namespace Retention.Cli.Remote.Studies;

internal sealed class ChangeStudyVerb : ApiVerb
{
    private readonly StudyArgument study;
    private readonly Option<string> reason = Reason();
    private readonly SourceFlags sources;
    private readonly StudyFlags flags;

    public ChangeStudyVerb(StudyArgument study)
        : base(
            "change",
            "Replace a study's whole rule, its table or its constants. What is not given stays.",
            "retention studies change enthalpies --set cmc_mM=4.9 --reason \"measured in our buffer\""
        )
    {
        Add(this.study = study);
        Add(reason);
        sources = new(this);
        flags = new(this);
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var known = await api.GetAsync<StudyDetail>(study.PathIn(call), cancellationToken);
        var options = flags.Read(call, StudyKind.Named(known.Study.Kind).Reads, known.Definition.Options);
        var change = new RedefineStudy(
            known.Study.Edition,
            call.GetValue(reason),
            sources.Runs(call),
            sources.Table(call),
            options
        );
        return Show(
            call,
            await api.PostAsync<StudySummary>($"{study.PathIn(call)}/definition", change, cancellationToken),
            StudiesVerb.PrintChanged
        );
    }
}
