using Retention.Contracts.Audit;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.ReadModels.Audit;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Audit;

/// <summary>Turns a choice of records into the scope that a caller may verify or export.</summary>
internal sealed class AuditScopes(EventStore eventStore, StreamSelector selector)
{
    public async Task<OperationResult<AuditScope>> ResolveAsync(
        Caller caller,
        RecordChoice choice,
        CancellationToken cancellationToken
    )
    {
        var hasInstrument = !string.IsNullOrWhiteSpace(choice.Instrument);
        var hasRun = !string.IsNullOrWhiteSpace(choice.Run);
        var hasSequence = !string.IsNullOrWhiteSpace(choice.Sequence);
        var hasPeriod = (choice.From ?? choice.To) is not null;
        if ((hasRun && hasSequence) || ((hasRun || hasSequence) && (hasInstrument || hasPeriod)))
            return Refusal.Invalid("Choose one run, or one sequence, or else an instrument and a period.");
        if (choice.From >= choice.To)
            return Refusal.Invalid("The period must start before it ends.");

        var scope = new AuditScope(caller.Sites(Permission.Audit), null, caller.May(Permission.Audit, null));
        if (hasRun)
            return await OfOneAsync<Run>(caller, scope, choice.Run!, run => run.File.Name, cancellationToken);
        if (hasSequence)
            return await OfOneAsync<Sequence>(
                caller,
                scope,
                choice.Sequence!,
                sequence => sequence.Name,
                cancellationToken
            );
        if (hasInstrument)
        {
            var found = await eventStore.LoadAsync<Instrument>(Names.IdOf(choice.Instrument!), cancellationToken);
            var instrument = caller.Admit(found, Permission.Audit, $"instrument named '{choice.Instrument}'");
            if (instrument.IsRefused)
                return instrument.Refusal;
            scope = scope with { Instrument = instrument.Value.Id };
        }
        if (!hasPeriod)
            return scope;
        var period = new AuditPeriod(choice.From, choice.To);
        var active = await selector.ActiveAsync(scope, period, cancellationToken);
        var streams = await selector.WithDependenciesAsync(active, cancellationToken);
        return scope with { Selection = new($"{scope}, {period}", streams, period) };
    }

    /// <summary>The sites whose trail must show that a scope was read; null for all.</summary>
    public async Task<IReadOnlyList<string>?> SitesOfAsync(AuditScope scope, CancellationToken cancellationToken) =>
        scope.Instrument is { } id
        && await eventStore.LoadAsync<Instrument>(id, cancellationToken) is { Site: { } site }
            ? [site]
            : scope.Sites;

    private async Task<OperationResult<AuditScope>> OfOneAsync<T>(
        Caller caller,
        AuditScope scope,
        string id,
        Func<T, string> name,
        CancellationToken cancellationToken
    )
        where T : StreamState, IStream<T>
    {
        var found = caller.Admit(
            await eventStore.LoadAsync<T>(Names.IdOf(id), cancellationToken),
            Permission.Audit,
            $"{T.Kind} {id}"
        );
        if (found.IsRefused)
            return found.Refusal;
        var streams = await selector.WithDependenciesAsync([StreamKind.StreamOf<T>(found.Value.Id)], cancellationToken);
        return scope with
        {
            Instrument = found.Value.InstrumentId,
            Selection = new($"the {T.Kind} {found.Value.Id} ({name(found.Value)})", streams),
        };
    }
}
