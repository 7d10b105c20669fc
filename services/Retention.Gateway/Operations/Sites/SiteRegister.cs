using Marten;
using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Sites;

/// <summary>The sites, and which instrument stands at which.</summary>
internal sealed class SiteRegister(EventStore eventStore, IGrainFactory grains)
{
    /// <summary>The names of the sites at which the caller has a permission.</summary>
    public async Task<IReadOnlyList<string>> ListAsync(
        Caller caller,
        Permission anyOf,
        CancellationToken cancellationToken
    )
    {
        await using var query = eventStore.Query();
        var sites = await query.Query<Laboratory>().OrderBy(site => site.Id).ToListAsync(cancellationToken);
        return [.. sites.Select(site => site.Site!).Where(name => caller.May(anyOf, name))];
    }

    /// <summary>A site's name as it was first spelt.</summary>
    public async Task<OperationResult<string>> FindAsync(string name, CancellationToken cancellationToken) =>
        (await eventStore.LoadAsync<Laboratory>(Names.IdOf(name), cancellationToken))?.Site is { } site
            ? site
            : Refusal.NotFound(
                $"There is no site named '{name}'. An administrator can add it: retention site add NAME"
            );

    /// <summary>The site for something new: the one named, else the caller's only one, else <c>local</c>.</summary>
    public async Task<OperationResult<string>> ChooseAsync(
        Caller caller,
        Permission anyOf,
        string? named,
        CancellationToken cancellationToken
    )
    {
        var usualSite = caller.Sites(anyOf) is [var only] ? only : Laboratory.Local;
        var name = string.IsNullOrWhiteSpace(named) ? usualSite : named;
        var site = await FindAsync(name, cancellationToken);
        return site.IsRefused || caller.Check(anyOf, site.Value) is not { } refusal ? site : refusal;
    }

    /// <summary>The site of that name, if the caller administers it.</summary>
    public async Task<OperationResult<Laboratory>> AdministeredAsync(
        Caller caller,
        string name,
        CancellationToken cancellationToken
    ) =>
        caller.Admit(
            await eventStore.LoadAsync<Laboratory>(Names.IdOf(name), cancellationToken),
            Permission.Administer,
            $"site named '{name}'"
        );

    /// <summary>Adds a site. If it is there already, nothing changes.</summary>
    public async Task<OperationResult<Laboratory>> AddAsync(
        Caller caller,
        AddSite request,
        CancellationToken cancellationToken
    )
    {
        if ((caller.Check(Permission.Administer, null) ?? Names.Check(request.Name, "A site")) is { } refusal)
            return refusal;
        var zone = request.TimeZone is null ? null : SiteClock.FindZone(request.TimeZone);
        if (zone is { IsRefused: true })
            return zone.Refusal;
        List<DomainEvent> events = [new SiteAdded(request.Name.Trim())];
        if (zone?.Value is { } timeZone)
            events.Add(new SiteTimeZoneSet(timeZone));
        var site = await eventStore.UpdateAsync<Laboratory>(
            Names.IdOf(request.Name),
            caller.Actor,
            known => known is null ? events : [],
            null,
            cancellationToken
        );
        if (zone is not null && zone.Value != site!.TimeZone)
            return Refusal.Conflict($"{site.Site} is a site already. Change its time zone in its settings.");
        return site!;
    }

    /// <summary>The instrument of that name, which an administrator's request registers if it is new.</summary>
    public async Task<OperationResult<Instrument>> InstrumentAsync(
        Caller caller,
        RegisterInstrument request,
        Permission anyOf,
        CancellationToken cancellationToken
    )
    {
        if (Names.Check(request.Name, "An instrument") is { } unusable)
            return unusable;
        var id = Names.IdOf(request.Name);
        if (caller.OnlyInstrument is { } only && Names.IdOf(only) != id)
            return Refusal.Forbidden($"This token can only submit for {only}.");
        var instrument = await eventStore.LoadAsync<Instrument>(id, cancellationToken);
        if (instrument is null && caller.MaySomewhere(Permission.Administer))
        {
            var site = await ChooseAsync(caller, Permission.Administer, request.Site, cancellationToken);
            if (site.IsRefused)
                return site.Refusal;
            instrument = await grains.Instrument(id).RegisterAsync(request.Name.Trim(), site.Value, caller.Actor);
        }
        var admitted = caller.Admit(instrument, anyOf, $"instrument named '{request.Name}'");
        return
            admitted.IsRefused
            || string.IsNullOrWhiteSpace(request.Site)
            || Names.IdOf(request.Site) == Names.IdOf(admitted.Value.Site!)
            ? admitted
            : Refusal.Conflict(
                $"{admitted.Value.Name} stands at {admitted.Value.Site}, not at {request.Site}. "
                    + "Another instrument, or one that has moved, needs another name."
            );
    }
}
