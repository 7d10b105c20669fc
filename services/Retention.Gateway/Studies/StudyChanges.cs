using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Formats;
using Retention.Formats.Studies;
using Retention.Gateway.Access;
using Retention.Gateway.Sites;
using Retention.Science.Studies;
using Retention.Store.Journaling;
using Retention.Store.Studies;

namespace Retention.Gateway.Studies;

/// <summary>What people do to studies. The Thermodynamics service makes the fit that follows each change.</summary>
internal sealed class StudyChanges(Journal journal, StudyReader reader, StudyInputs inputs, SiteRegister sites)
{
    public async Task<Answer<Study>> CreateAsync(Caller caller, CreateStudy request, CancellationToken cancellation)
    {
        if (Names.Check(request.Name, "A study") is { } unusable)
            return unusable;
        var named = request.Site
            ?? request.Runs?.Site
            ?? (await InstrumentAsync(caller, request.Runs?.Instrument, cancellation))?.Site;
        var site = await sites.ChooseAsync(caller, Permission.Change, named, cancellation);
        if (site.IsRefused)
            return site.Refusal;
        var commit = journal.Begin(caller.Actor);
        var definition = new StudyDefinition(
            StudyKind.Named(request.Kind).Name,
            request.Runs,
            null,
            request.Options ?? new()
        );
        var checkedDefinition = await CheckAsync(caller, site.Value, definition, request.Table, commit, cancellation);
        if (checkedDefinition.IsRefused)
            return checkedDefinition.Refusal;
        var study = commit.Start<Study>(
            Names.IdOf(request.Name),
            new StudyCreated(request.Name.Trim(), site.Value, checkedDefinition.Value)
        );
        return await commit.TrySaveAsync(cancellation)
            ? study
            : Refusal.Conflict($"There is a study named '{study.Name}' already.");
    }

    public Task<Answer<Study>> RedefineAsync(
        Caller caller,
        string name,
        RedefineStudy change,
        CancellationToken cancellation
    ) =>
        ChangeAsync(
            caller,
            name,
            change.Reason,
            async (study, commit) =>
            {
                if (change.Edition != study.Edition)
                    return Refusal.Overtaken;
                // A line's number means nothing in another table.
                if (
                    change.Table is not null
                    && study.LeftOut.FirstOrDefault(left => left.Point.Source.Contains(' ')) is { } line
                )
                    return Refusal.Conflict($"Restore {line.Point} before replacing the table.");
                var asked = study.Definition with
                {
                    Runs = change.Runs ?? study.Definition.Runs,
                    Options = change.Options ?? study.Definition.Options,
                };
                var definition = await CheckAsync(caller, study.Site!, asked, change.Table, commit, cancellation);
                return definition.IsRefused ? definition.Refusal
                    : StoredJson.Same(definition.Value, study.Definition)
                        ? Refusal.Invalid("That would change nothing.")
                    : new StudyRedefined(definition.Value);
            },
            cancellation
        );

    public Task<Answer<Study>> LeaveOutAsync(
        Caller caller,
        string name,
        ChoosePoint change,
        CancellationToken cancellation
    ) =>
        ChangeAsync(
            caller,
            name,
            change.Reason,
            async (study, _) =>
            {
                if (study.LeftOut.Any(left => left.Point.Is(change.Point)))
                    return Refusal.Conflict($"The study already leaves out {change.Point}.");
                var runs = (await inputs.SelectAsync(study, cancellation)).Runs.Where(run =>
                    run.Id == Names.IdOf(change.Point.Source)
                );
                var gathered = await inputs.GatherAsync(
                    study,
                    StudyKind.Named(study.Definition.Kind),
                    [.. runs],
                    cancellation
                );
                return gathered.Observations.Any(change.Point.Covers)
                    ? new PointLeftOut(change.Point)
                    : Refusal.NotFound(
                        $"The study has no point {(change.Point.Compound is { } compound ? $"of {compound} " : "")}from '{change.Point.Source}'. "
                            + "Name a run by its id, or a table's row as in 'line 12'."
                    );
            },
            cancellation
        );

    public Task<Answer<Study>> RestoreAsync(
        Caller caller,
        string name,
        ChoosePoint change,
        CancellationToken cancellation
    ) =>
        ChangeAsync(
            caller,
            name,
            change.Reason,
            (study, _) =>
                Task.FromResult<Answer<DomainEvent>>(
                    study.LeftOut.Any(left => left.Point.Is(change.Point))
                        ? new PointRestored(change.Point)
                        : Refusal.NotFound(
                            $"The study leaves out {(study.LeftOut.Count == 0 ? "nothing" : $"only {string.Join(", ", study.LeftOut.Select(left => left.Point))}")}."
                        )
                ),
            cancellation
        );

    public Task<Answer<Study>> CloseAsync(Caller caller, string name, string? reason, CancellationToken cancellation) =>
        ChangeAsync(
            caller,
            name,
            reason,
            (study, _) =>
                Task.FromResult<Answer<DomainEvent>>(
                    study.AwaitsFit
                        ? Refusal.Conflict("The last change is still being fitted. Try again shortly.")
                        : new StudyClosed()
                ),
            cancellation
        );

    public Task<Answer<Study>> ReopenAsync(
        Caller caller,
        string name,
        string? reason,
        CancellationToken cancellation
    ) =>
        ChangeAsync(
            caller,
            name,
            reason,
            (_, _) => Task.FromResult<Answer<DomainEvent>>(new StudyReopened()),
            cancellation,
            whileClosed: true
        );

    // A refit may come between reading and saving. That is no conflict with the person, so the change is decided again.
    private async Task<Answer<Study>> ChangeAsync(
        Caller caller,
        string name,
        string? reason,
        Func<Study, Commit, Task<Answer<DomainEvent>>> decide,
        CancellationToken cancellation,
        bool whileClosed = false
    )
    {
        while (true)
        {
            var found = await reader.FindAsync(caller, name, Permission.Change, cancellation);
            if (found.IsRefused)
                return found;
            if (Refusal.UnlessExplained(reason) is { } unexplained)
                return unexplained;
            if (found.Value.IsClosed != whileClosed)
                return Refusal.Conflict(
                    whileClosed ? "The study is open." : "The study is closed. Reopen it to change it."
                );
            var commit = journal.Begin(caller.Actor, reason);
            var decided = await decide(found.Value, commit);
            if (decided.IsRefused)
                return decided.Refusal;
            var study = commit.Append(found.Value, decided.Value);
            if (await commit.TrySaveAsync(cancellation))
                return study;
        }
    }

    private async Task<Answer<StudyDefinition>> CheckAsync(
        Caller caller,
        string site,
        StudyDefinition definition,
        TableUpload? upload,
        Commit commit,
        CancellationToken cancellation
    )
    {
        var kind = StudyKind.Named(definition.Kind);
        if (
            definition.Options.Constants.Keys.FirstOrDefault(key => kind.Reads.All(quantity => quantity.Name != key)) is
            { } unread
        )
            return Refusal.Invalid(
                $"A {kind.Name} study uses only {string.Join(", ", kind.Reads.Select(quantity => quantity.Name))}, and not {unread}."
            );
        if (upload is not null)
        {
            var file = new SourceFile(Path.GetFileName(upload.Name), upload.Content);
            _ = StudyTable.Read(file, kind, definition.Options);
            definition = definition with { Table = commit.KeepFile(file) };
        }
        if (definition.Runs is not { } rule)
            return definition.Table is null
                ? Refusal.Invalid("A study needs a rule that selects runs, such as their instrument, or a table.")
                : definition;
        if (!RunObservations.Serve(kind))
            return Refusal.Invalid(
                $"Runs do not give what a {kind.Name} study needs. Give it a table with {kind.Columns}."
            );
        if (rule.Status is not null)
            return Refusal.Invalid(
                "A study takes the current result of every run that is not void, so its rule cannot ask for a status."
            );
        string?[] places = [rule.Site, (await InstrumentAsync(caller, rule.Instrument, cancellation))?.Site];
        return places.OfType<string>().FirstOrDefault(place => Names.IdOf(place) != Names.IdOf(site)) is { } elsewhere
            ? Refusal.Invalid($"A study at {site} cannot take the runs of {elsewhere}.")
            : definition;
    }

    // A study may name an instrument that has yet to send its first run.
    private async Task<Instrument?> InstrumentAsync(Caller caller, string? name, CancellationToken cancellation) =>
        name is null
            ? null
            : caller
                .Admit(await journal.LoadAsync<Instrument>(Names.IdOf(name), cancellation), Permission.Read, name)
                .Value;
}
