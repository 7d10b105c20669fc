using System.CommandLine;
using Retention.Cli.Remote.Runs;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Studies;

namespace Retention.Cli.Remote.Studies;

/// <summary>The platform's studies, which follow their runs.</summary>
internal sealed class StudiesVerb : Command
{
    public StudiesVerb()
        : base(
            "studies",
            "Keep studies that refit themselves as runs arrive.\n"
                + "Example: retention studies create enthalpies vant-hoff --instrument ce-1"
        )
    {
        var study = new StudyArgument();
        var reason = ApiVerb.Reason();
        Add(new CreateStudyVerb(study));
        Add(
            new SimpleVerb<StudyList>(
                "list",
                "List the studies of your sites.",
                "retention studies list",
                (_, api, cancellationToken) => api.GetAsync<StudyList>("studies", cancellationToken),
                PrintAll
            )
        );
        Add(new ShowStudyVerb(study));
        Add(new PredictStudyVerb(study));
        Add(new ChangeStudyVerb(study));
        Add(PointVerb("leave-out", "Leave a point out of a study, or all those of a run.", "air bubble"));
        Add(PointVerb("restore", "Take back in what was left out.", "the bubble was in another run"));
        Add(Publish());
        foreach (
            var (verb, description) in new[]
            {
                ("close", "Keep a study's last fit, and stop following its runs."),
                ("reopen", "Follow the runs again."),
            }
        )
        {
            Add(
                new SimpleVerb<StudySummary>(
                    verb,
                    description,
                    $"retention studies {verb} enthalpies --reason \"agreed in review\"",
                    (call, api, cancellationToken) =>
                        api.PostAsync<StudySummary>(
                            $"{study.PathIn(call)}/{verb}",
                            new Explanation(call.GetValue(reason)),
                            cancellationToken
                        ),
                    summary =>
                        Print.Line(
                            summary.IsClosed
                                ? $"{summary.Name} is closed at fit {summary.Fit}."
                                : $"{summary.Name} follows its runs again."
                        )
                )
                {
                    study,
                    reason,
                }
            );
        }
        Add(
            new SimpleVerb<HistoryPage>(
                "history",
                "Print a study's fits, and who changed it and why.",
                "retention studies history enthalpies",
                (call, api, cancellationToken) =>
                    api.GetAsync<HistoryPage>($"{study.PathIn(call)}/history", cancellationToken),
                HistoryVerb.PrintAll
            )
            {
                study,
            }
        );
    }

    private static SimpleVerb<StudySummary> PointVerb(string verb, string description, string exampleReason)
    {
        var study = new StudyArgument();
        var reason = ApiVerb.Reason();
        var source = new Argument<string>("SOURCE")
        {
            Description = "A run's id, or a row of the study's table such as \"line 12\"; see show --points.",
        };
        var compound = new Option<string>("--compound")
        {
            Description = "Only this compound's point.",
            HelpName = "NAME",
        };
        return new(
            verb,
            description,
            $"retention studies {verb} enthalpies {RunArgument.Example} --compound phenol --reason \"{exampleReason}\"",
            (call, api, cancellationToken) =>
                api.PostAsync<StudySummary>(
                    $"{study.PathIn(call)}/{verb}",
                    new ChoosePoint(new(call.GetRequiredValue(source), call.GetValue(compound)), call.GetValue(reason)),
                    cancellationToken
                ),
            PrintChanged
        )
        {
            study,
            source,
            compound,
            reason,
        };
    }

    private static SimpleVerb<StudyPublished> Publish()
    {
        var study = new StudyArgument();
        var reason = ApiVerb.Reason();
        var library = new Option<string>("--library")
        {
            Description = "The library that gets a new version, or a new one.",
            HelpName = "NAME",
            Required = true,
        };
        var fit = new Option<int?>("--fit")
        {
            Description = "The fit to publish. Default: the latest.",
            HelpName = "N",
        };
        return new(
            "publish",
            "Put an index-temperature or oven-model study's models into a library, where identification uses them.",
            "retention studies publish ketones --library db-1 --reason \"measured from 40 to 150 °C\"",
            async (call, api, cancellationToken) =>
                await api.PostAsync<StudyPublished>(
                    $"{study.PathIn(call)}/publications",
                    new PublishStudy(
                        call.GetValue(fit) ?? (await study.SettledAsync(call, api, cancellationToken)).Study.Fit ?? 0,
                        call.GetRequiredValue(library),
                        call.GetValue(reason)
                    ),
                    cancellationToken
                ),
            published => Print.Line(published.Describe())
        )
        {
            study,
            library,
            fit,
            reason,
        };
    }

    public static void PrintChanged(StudySummary study) =>
        Print.Line($"{study.Name} is being fitted. To see it: retention studies show \"{study.Name}\"");

    private static void PrintAll(StudyList list)
    {
        Print.Table<StudySummary>(
            list.Studies,
            new("Name", study => study.Name),
            new("Kind", study => study.Kind),
            new("Site", study => study.Site),
            new("Fit", study => study.Fit, "0"),
            new("Runs", study => study.Runs, "0"),
            new("Groups", study => study.Fitted, "0"),
            new("Refused", study => study.Refused, "0"),
            new("Fitted (UTC)", study => Moment.Format(study.FittedAt)),
            new("Note", study => study.IsClosed ? "closed" : study.Problem)
        );
        if (list.Studies.Count == 0)
            Print.Line("There is no study yet. 'retention studies create --help' tells how to start one.");
    }
}
