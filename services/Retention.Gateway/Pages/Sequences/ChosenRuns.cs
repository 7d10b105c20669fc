using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Science.Sequences;
using Retention.Store.Events;

namespace Retention.Gateway.Pages.Sequences;

/// <summary>The runs that a person ticked in a list.</summary>
internal static class ChosenRuns
{
    /// <summary>The runs of the field <c>run</c>, in the order of injection. They must be of one instrument.</summary>
    public static async Task<OperationResult<List<Run>>> ChosenRunsAsync(this PageBase page, FormValues values)
    {
        var ids = values.List("run").Select(Names.IdOf).Distinct().ToList();
        var runs = (await page.Service<EventStore>().LoadAsync<Run>(ids, page.CancellationToken)).ToDictionary(run =>
            run.Id
        );
        foreach (var id in ids)
        {
            if (page.Caller.Admit(runs.GetValueOrDefault(id), Permission.Submit, $"run {id}").Refusal is { } refusal)
                return refusal;
        }
        if (runs.Values.Select(run => run.Instrument).Distinct().ToList() is [var one, var other, ..])
            return Refusal.Invalid(
                $"The runs of a sequence must be of one instrument, and these are of {one} and {other}."
            );
        return runs.Values.OrderBy(run => run.AcquiredAt).ThenBy(run => run.File.Name, StringComparer.Ordinal).ToList();
    }

    /// <summary>The row that says of a run only what the run itself knows.</summary>
    public static SequenceRow RowOf(Run run) =>
        new()
        {
            File = run.File.Name,
            Sample = run.Labels.Sample,
            Role = run.IsLadder ? InjectionRole.Ladder : InjectionRole.Sample,
            Channel = run.Channel == "0" ? null : run.Channel,
        };
}
