using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Science.Peaks;

namespace Retention.Cli.Remote.Runs;

internal sealed class ChangeVerb : Command
{
    private readonly RunArgument run = new();
    private readonly Option<string> reason = ApiVerb.Reason();

    public ChangeVerb()
        : base(
            "change",
            "Change one run, with a reason. Nothing is overwritten.\n"
                + $"Example: retention change void {RunArgument.Example} --reason \"Wrong vial\""
        )
    {
        var kind = new Choice<PeakEditKind>("--edit", "What to do.") { Required = true };
        var at = Minutes("--at", "A time inside the peak.");
        var start = Minutes("--start", "The new start.");
        var end = Minutes("--end", "The new end.");
        Add(
            Change(
                "integration",
                "integration",
                "Integrate by hand.",
                "--edit split --at 7.31",
                [kind, at, start, end],
                (call, seen) =>
                    new EditPeaks(
                        seen.Version,
                        call.GetValue(reason),
                        [
                            new PeakEdit
                            {
                                Kind = call.GetValue(kind)!.Value,
                                TimeMin = call.GetValue(at),
                                StartMin = call.GetValue(start),
                                EndMin = call.GetValue(end),
                            },
                        ]
                    )
            )
        );

        var peak = Minutes("--at", "A time inside the peak.", required: true);
        var name = new Option<string>("--name")
        {
            Description = "The compound. Without it, a name given before is taken back.",
            HelpName = "TEXT",
        };
        Add(
            Change("name", "peak-name", "Name a peak.", "--at 7.31 --name limonene", [peak, name], (call, seen) =>
                new NamePeak(seen.Version, call.GetValue(reason), call.GetValue(peak)!.Value, call.GetValue(name))
            )
        );

        var labels = new LabelOptions();
        var correct = Change(
            "labels",
            "labels",
            "Correct the sample's name, operator or time of acquisition.",
            "--sample \"Lot 12\"",
            [],
            (call, seen) =>
                new CorrectLabels(seen.Version, call.GetValue(reason), labels.Read(call).Or(seen.Labels))
                {
                    IsClockTime = labels.IsClockTime(call),
                }
        );
        labels.AddTo(correct);
        Add(correct);

        var revision = new Option<int>("--revision")
        {
            Description = "The approved revision, or the latest.",
            HelpName = "N",
            Required = true,
        };
        Add(
            Change(
                "current",
                "current-revision",
                "As a reviewer, choose between an approved revision and a later one.",
                "--revision 2",
                [revision],
                (call, seen) => new ChooseRevision(seen.Version, call.GetValue(reason), call.GetValue(revision))
            )
        );
        Add(
            Change("void", "void", "Void a run. It is kept, but nothing uses it.", "", [], (call, seen) =>
                new RunChange(seen.Version, call.GetValue(reason))
            )
        );
        Add(
            Change("retry", "retry", "Try a parked or failed run again.", "", [], (call, seen) =>
                new RunChange(seen.Version, call.GetValue(reason))
            )
        );
    }

    private static Number Minutes(string name, string description, bool required = false) =>
        new(name, "MIN", description) { Required = required };

    private SimpleVerb<RunDetail> Change(
        string verb,
        string route,
        string description,
        string example,
        Option[] options,
        Func<ParseResult, RunSummary, RunChange> body
    )
    {
        var command = new SimpleVerb<RunDetail>(
            verb,
            description,
            $"retention change {verb} {RunArgument.Example} {example}".TrimEnd()
                + " --reason \"See notebook, page 12\"",
            async (call, api, cancellationToken) =>
            {
                // A run that is stuck in processing can be voided, so that does not wait.
                var reading =
                    route == "void"
                        ? api.GetAsync<RunDetail>(run.PathIn(call), cancellationToken)
                        : RunArgument.SettledAsync(api, call.GetRequiredValue(run), cancellationToken);
                var seen = (await reading).Run;
                await api.PostAsync<RunDetail>($"{run.PathIn(call)}/{route}", body(call, seen), cancellationToken);
                return await RunArgument.SettledAsync(api, seen.Id, cancellationToken);
            },
            changed => RunsVerb.PrintAll([changed.Run])
        )
        {
            run,
            reason,
        };
        command.AddAll(options);
        return command;
    }
}
