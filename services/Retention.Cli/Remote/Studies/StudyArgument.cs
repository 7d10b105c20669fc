using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Studies;

namespace Retention.Cli.Remote.Studies;

/// <summary>The argument that names one of the platform's studies.</summary>
internal sealed class StudyArgument : Argument<string>
{
    public StudyArgument()
        : base("STUDY") => Description = "The study's name.";

    public string PathIn(ParseResult call) => $"studies/{ApiClient.Segment(call.GetValue(this))}";

    /// <summary>
    /// The study once it is up to date. If runs keep arriving, the study as it stands at the server's timeout.
    /// </summary>
    public async Task<StudyDetail> SettledAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var detail = await api.GetAsync<StudyDetail>($"{PathIn(call)}?wait=true", cancellationToken);
        if (!detail.IsUpToDate)
            Print.Warning("runs or changes are still being processed, so a later fit will follow");
        return detail;
    }
}
