using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Formats;
using Retention.Formats.Studies;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Sites;
using Retention.Processing.Studies;
using Retention.Science.Studies;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Studies;

/// <summary>What people do to studies. The Thermodynamics service makes the fit that follows each change.</summary>
internal sealed class StudyChanges(EventStore eventStore, StudyReader reader, StudyInputs inputs, SiteRegister sites)
{
    public async Task<OperationResult<Study>> CreateAsync(
        Caller caller,
        CreateStudy request,
        CancellationToken cancellationToken
    )
    {
        if (Names.Check(request.Name, "A study") is { } unusable)
            return unusable;
        var named = request.Site
            ?? request.Runs?.Site
            ?? (await InstrumentAsync(caller, request.Runs?.Instrument, cancellationToken))?.Site;
        var site = await sites.ChooseAsync(caller, Permission.Change, named, cancellationToken);
        if (site.IsRefused)
            return site.Refusal;
        var unitOfWork = eventStore.Begin(caller.Actor);
        var definition = new StudyDefinition(
            StudyKind.Named(request.Kind).Name,
            request.Runs,
            null,
            request.Options ?? new()
        );
        var checkedDefinition = await CheckAsync(
            caller,
            site.Value,
            definition,
            request.Table,
            unitOfWork,
            cancellationToken
        );
        if (checkedDefinition.IsRefused)
            return checkedDefinition.Refusal;
        var study = unitOfWork.Start<Study>(
            Names.IdOf(request.Name),
            new StudyCreated(request.Name.Trim(), site.Value, checkedDefinition.Value)
        );
        return await unitOfWork.TrySaveAsync(cancellationToken)
            ? study
            : Refusal.Conflict($"There is a study named '{study.Name}' already.");
    }

    public Task<OperationResult<Study>> RedefineAsync(
        Caller caller,
        string name,
        RedefineStudy change,
        CancellationToken cancellationToken
    ) =>
        ChangeAsync(
            caller,
            name,
            change.Reason,
            async (study, unitOfWork) =>
            {
                if (change.Edition != study.Edition)
                    return Refusal.Overtaken;
                // Points left out by line number do not carry over to another table.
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
                var definition = await CheckAsync(
                    caller,
                    study.Site!,
                    asked,
                    change.Table,
                    unitOfWork,
                    cancellationToken
                );
                if (definition.IsRefused)
                    return definition.Refusal;
                if (StoredJson.Same(definition.Value, study.Definition))
                    return Refusal.Invalid("That would change nothing.");
                return new StudyRedefined(definition.Value);
            },
            cancellationToken
        );

    public Task<OperationResult<Study>> LeaveOutAsync(
        Caller caller,
        string name,
        ChoosePoint change,
        CancellationToken cancellationToken
    ) =>
        ChangeAsync(
            caller,
            name,
            change.Reason,
            async (study, _) =>
            {
                if (study.LeftOut.Any(left => left.Point.Is(change.Point)))
                    return Refusal.Conflict($"The study already leaves out {change.Point}.");
                var runs = (await inputs.SelectAsync(study, cancellationToken)).Runs.Where(run =>
                    run.Id == Names.IdOf(change.Point.Source)
                );
                var gathered = await inputs.GatherAsync(
                    study,
                    StudyKind.Named(study.Definition.Kind),
                    [.. runs],
                    cancellationToken
                );
                return gathered.Observations.Any(change.Point.Covers)
                    ? new PointLeftOut(change.Point)
                    : Refusal.NotFound(
                        "The study has no point "
                            + $"{(change.Point.Compound is { } compound ? $"of {compound} " : "")}from "
                            + $"'{change.Point.Source}'. "
                            + "Name a run by its id, or a table's row as in 'line 12'."
                    );
            },
            cancellationToken
        );

    public Task<OperationResult<Study>> RestoreAsync(
        Caller caller,
        string name,
        ChoosePoint change,
        CancellationToken cancellationToken
    ) =>
        ChangeAsync(
            caller,
            name,
            change.Reason,
            (study, _) =>
                Task.FromResult<OperationResult<DomainEvent>>(
                    study.LeftOut.Any(left => left.Point.Is(change.Point))
                        ? new PointRestored(change.Point)
                        : Refusal.NotFound($"The study leaves out {DescribeLeftOut(study)}.")
                ),
            cancellationToken
        );

    public Task<OperationResult<Study>> CloseAsync(
        Caller caller,
        string name,
        string? reason,
        CancellationToken cancellationToken
    ) =>
        ChangeAsync(
            caller,
            name,
            reason,
            (study, _) =>
                Task.FromResult<OperationResult<DomainEvent>>(
                    study.AwaitsFit
                        ? Refusal.Conflict("The last change is still being fitted. Try again shortly.")
                        : new StudyClosed()
                ),
            cancellationToken
        );

    public Task<OperationResult<Study>> ReopenAsync(
        Caller caller,
        string name,
        string? reason,
        CancellationToken cancellationToken
    ) =>
        ChangeAsync(
            caller,
            name,
            reason,
            (_, _) => Task.FromResult<OperationResult<DomainEvent>>(new StudyReopened()),
            cancellationToken,
            whileClosed: true
        );

    // A refit may come between reading and saving. That is no conflict with the person, so the change is decided again.
    private async Task<OperationResult<Study>> ChangeAsync(
        Caller caller,
        string name,
        string? reason,
        Func<Study, UnitOfWork, Task<OperationResult<DomainEvent>>> decide,
        CancellationToken cancellationToken,
        bool whileClosed = false
    )
    {
        while (true)
        {
            var found = await reader.FindAsync(caller, name, Permission.Change, cancellationToken);
            if (found.IsRefused)
                return found;
            if (Refusal.UnlessExplained(reason) is { } unexplained)
                return unexplained;
            if (found.Value.IsClosed != whileClosed)
                return Refusal.Conflict(
                    whileClosed ? "The study is open." : "The study is closed. Reopen it to change it."
                );
            var unitOfWork = eventStore.Begin(caller.Actor, reason);
            var decided = await decide(found.Value, unitOfWork);
            if (decided.IsRefused)
                return decided.Refusal;
            var study = unitOfWork.Append(found.Value, decided.Value);
            if (await unitOfWork.TrySaveAsync(cancellationToken))
                return study;
        }
    }

    private async Task<OperationResult<StudyDefinition>> CheckAsync(
        Caller caller,
        string site,
        StudyDefinition definition,
        TableUpload? upload,
        UnitOfWork unitOfWork,
        CancellationToken cancellationToken
    )
    {
        var kind = StudyKind.Named(definition.Kind);
        if (
            definition.Options.Constants.Keys.FirstOrDefault(key => kind.Reads.All(quantity => quantity.Name != key)) is
            { } unread
        )
            return Refusal.Invalid(
                $"A {kind.Name} study uses only {string.Join(", ", kind.Reads.Select(quantity => quantity.Name))}, "
                    + $"and not {unread}."
            );
        if (upload is not null)
        {
            var file = new SourceFile(Path.GetFileName(upload.Name), upload.Content);
            _ = StudyTable.Read(file, kind, definition.Options);
            definition = definition with { Table = unitOfWork.StoreFile(file) };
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
        string?[] places = [rule.Site, (await InstrumentAsync(caller, rule.Instrument, cancellationToken))?.Site];
        return places.OfType<string>().FirstOrDefault(place => Names.IdOf(place) != Names.IdOf(site)) is { } elsewhere
            ? Refusal.Invalid($"A study at {site} cannot take the runs of {elsewhere}.")
            : definition;
    }

    // A study may name an instrument that has yet to send its first run.
    private async Task<Instrument?> InstrumentAsync(Caller caller, string? name, CancellationToken cancellationToken) =>
        name is null
            ? null
            : caller
                .Admit(
                    await eventStore.LoadAsync<Instrument>(Names.IdOf(name), cancellationToken),
                    Permission.Read,
                    name
                )
                .Value;

    private static string DescribeLeftOut(Study study) =>
        study.LeftOut.Count == 0 ? "nothing" : $"only {string.Join(", ", study.LeftOut.Select(left => left.Point))}";
}
