using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Instruments;

namespace Retention.Cli.Remote.Instruments;

internal sealed class InstrumentVerb : Command
{
    private readonly Argument<string> name = new("INSTRUMENT") { Description = "The instrument's name." };
    private readonly Moment at = new("--at", "When it was done; now if not given.", isAtSite: true);

    public InstrumentVerb()
        : base(
            "instrument",
            "See how instruments are doing, and record their columns and maintenance.\n"
                + "Example: retention instrument show GC-1"
        )
    {
        var site = new Option<string>("--site") { Description = "Only those at this site.", HelpName = "NAME" };
        Add(
            new SimpleVerb<InstrumentList>(
                "list",
                "List the instruments at your sites.",
                "retention instrument list --site Basel",
                (call, api, cancellationToken) =>
                    api.GetAsync<InstrumentList>(
                        ApiClient.Query("instruments", ("site", call.GetValue(site))),
                        cancellationToken
                    ),
                InstrumentText.List
            )
            {
                site,
            }
        );
        var home = new Option<string>("--site") { Description = "Its site. Default: local.", HelpName = "NAME" };
        Add(
            new SimpleVerb<RegisterInstrument>(
                "add",
                "Register an instrument.",
                "retention instrument add GC-1 --site Basel",
                (call, api, cancellationToken) =>
                    api.PostAsync<RegisterInstrument>(
                        "instruments",
                        new RegisterInstrument(call.GetRequiredValue(name), call.GetValue(home)),
                        cancellationToken
                    ),
                added => Print.Line($"{added.Name} is registered at {added.Site}.")
            )
            {
                name,
                home,
            }
        );
        Add(
            new SimpleVerb<InstrumentDetail>(
                "show",
                "Show an instrument's column, ladders, maintenance and alerts.",
                "retention instrument show GC-1",
                (call, api, cancellationToken) => api.GetAsync<InstrumentDetail>(PathOf(call), cancellationToken),
                InstrumentText.Detail
            )
            {
                name,
            }
        );
        Add(
            new SimpleVerb<ChartList>(
                "charts",
                "Sum up an instrument's control charts. --json has every point.",
                "retention instrument charts GC-1",
                (call, api, cancellationToken) => api.GetAsync<ChartList>($"{PathOf(call)}/charts", cancellationToken),
                InstrumentText.Charts
            )
            {
                name,
            }
        );
        Add(Column());
        Add(
            Work(
                MaintenanceKind.Rinse,
                "rinse",
                "Record a rinse or conditioning.",
                "retention instrument rinse CE-1 '0.1 M NaOH, 10 min'"
            )
        );
        Add(
            Work(
                MaintenanceKind.Service,
                "service",
                "Record other maintenance.",
                "retention instrument service GC-1 'Trimmed 30 cm' --restart-charts"
            )
        );
        Add(Monitor());
    }

    private SimpleVerb<InstrumentDetail> Column()
    {
        var column = new Argument<string>("COLUMN") { Description = "Its name or serial number." };
        var reason = ApiVerb.Reason(required: false);
        var earlier = new Option<int>("--earlier-injections")
        {
            Description = "Those that it has had already.",
            HelpName = "N",
        };
        return Change(
            "column",
            "Record a new column or capillary. The count of injections and the charts start again.",
            "retention instrument column GC-1 'DB-5 no. 4711'",
            "column",
            call => new InstallColumn(
                call.GetRequiredValue(column),
                call.GetValue(at),
                call.GetValue(earlier),
                call.GetValue(reason)
            )
            {
                IsClockTime = at.IsClockTime(call) == true,
            },
            column,
            at,
            earlier,
            reason
        );
    }

    private SimpleVerb<InstrumentDetail> Work(MaintenanceKind kind, string verb, string description, string example)
    {
        var note = new Argument<string>("NOTE") { Description = "What was done." };
        var restart = new Option<bool>("--restart-charts")
        {
            Description = "Gather a new baseline for the control charts from then on.",
        };
        return Change(
            verb,
            description,
            example,
            "maintenance",
            call => new RecordMaintenance(kind, call.GetRequiredValue(note), call.GetValue(at), call.GetValue(restart))
            {
                IsClockTime = at.IsClockTime(call) == true,
            },
            note,
            at,
            restart
        );
    }

    private SimpleVerb<InstrumentDetail> Monitor()
    {
        var sample = new Option<string>("--check-sample")
        {
            Description = "The check sample's name; * stands for any text.",
            HelpName = "NAME",
        };
        var days = new Number("--calibration-days", "DAYS", "How long a ladder lasts; 0 for ever.");
        var hours = new Number("--silence-hours", "HOURS", "How long it may send nothing; 0 for ever.");
        var most = new Option<int?>("--most-injections")
        {
            Description = "How many injections a column may take; 0 for any number.",
            HelpName = "N",
        };
        var reason = ApiVerb.Reason();
        return Change(
            "monitor",
            "Change the check sample, or the limits for alerts.",
            "retention instrument monitor GC-1 --check-sample 'QC*' --calibration-days 7 --reason 'SOP 12'",
            "monitoring",
            call => new ChangeMonitoring(
                call.GetValue(reason),
                call.GetValue(sample),
                call.GetValue(days),
                call.GetValue(hours),
                call.GetValue(most)
            ),
            null,
            sample,
            days,
            hours,
            most,
            reason
        );
    }

    private SimpleVerb<InstrumentDetail> Change(
        string verb,
        string description,
        string example,
        string route,
        Func<ParseResult, object> body,
        Argument? argument,
        params Option[] options
    )
    {
        var command = new SimpleVerb<InstrumentDetail>(
            verb,
            description,
            example,
            (call, api, cancellationToken) =>
                api.PostAsync<InstrumentDetail>($"{PathOf(call)}/{route}", body(call), cancellationToken),
            InstrumentText.Detail
        )
        {
            name,
        };
        if (argument is not null)
            command.Add(argument);
        command.AddAll(options);
        return command;
    }

    private string PathOf(ParseResult call) => $"instruments/{ApiClient.Segment(call.GetRequiredValue(name))}";
}
