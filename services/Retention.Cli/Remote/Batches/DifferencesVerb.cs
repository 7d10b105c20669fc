using System.CommandLine;
using Retention.Cli.Local.Output;
using Retention.Cli.Terminal;
using Retention.Contracts.Batches;
using Retention.Science.Batches;

namespace Retention.Cli.Remote.Batches;

internal sealed class DifferencesVerb : ApiVerb
{
    private readonly BatchArgument id = new();
    private readonly Choice<DifferenceKind> kind = new("--kind", "Only differences of this kind.");
    private readonly LimitOption limit = new("runs", screenful: 10);
    private readonly OutputOption output = new("--out", "Write every difference to a file.", ".csv", ".xlsx");

    public DifferencesVerb()
        : base(
            "differences",
            "Show how results differ from those before, the largest first.",
            $"retention batch differences {BatchArgument.Example} --out differences.xlsx"
        )
    {
        Add(id);
        this.AddAll(kind, limit, output);
    }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken)
    {
        var most = limit.Read(call, WantsJson(call));
        var batch = await api.GetAsync<BatchView>(id.PathIn(call), cancellationToken);
        if (batch.Handled < batch.Total)
            Print.Warning($"The batch has dealt with only {batch.Handled:N0} of its {batch.Total:N0} runs.");
        if (call.GetValue(output) is { } path)
        {
            var format = Path.GetExtension(path)[1..].ToLowerInvariant();
            await api.DownloadAsync(
                ApiClient.Query($"batches/{batch.Id}/differences.{format}", ("kind", call.GetValue(kind))),
                path,
                cancellationToken
            );
            return Show(call, new { File = path }, _ => Print.Line($"Wrote {path}"));
        }
        if (WantsJson(call))
            Print.Json(
                new
                {
                    Runs = (
                        await BatchArgument.DifferencesAsync(
                            api,
                            batch.Id,
                            call.GetValue(kind),
                            most,
                            cancellationToken
                        )
                    ).Items,
                }
            );
        else
            await BatchText.DifferencesAsync(api, batch.Id, call.GetValue(kind), most, cancellationToken);
        return Exit.Success;
    }
}
