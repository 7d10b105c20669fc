using Retention.Contracts.Streams;

namespace Retention.Contracts.Instruments;

public sealed record InstrumentRegistered(string Name, string Site) : DomainEvent
{
    public override string Describe() => $"Registered {Name} at {Site}.";
}

/// <summary>A ladder was added, or replaced by a later revision of its run.</summary>
public sealed record CalibrationRecorded(LadderVersion Calibration) : DomainEvent
{
    public override string Describe() => $"Recorded {Calibration.File} (revision {Calibration.Revision}) as a ladder.";
}

public sealed record CalibrationWithdrawn(string RunId, string File) : DomainEvent
{
    public override string Describe() => $"Withdrew the ladder {File}.";
}

/// <summary>An instrument. Only its grain writes its stream.</summary>
public sealed record Instrument : StreamState, IStream<Instrument>
{
    public static string Kind => "instrument";

    public required string Name { get; init; }

    public IReadOnlyList<LadderVersion> Calibrations { get; init; } = [];

    public static Instrument Evolve(Instrument? state, Entry entry) => (state, entry.Event) switch
    {
        (null, InstrumentRegistered registered) => new Instrument { Name = registered.Name, Site = registered.Site, InstrumentId = entry.Id },
        ({ } instrument, CalibrationRecorded { Calibration: var added }) =>
            instrument with { Calibrations = [.. instrument.Calibrations.Where(c => c.RunId != added.RunId), added] },
        ({ } instrument, CalibrationWithdrawn withdrawn) =>
            instrument with { Calibrations = [.. instrument.Calibrations.Where(c => c.RunId != withdrawn.RunId)] },
        _ => throw new InvalidOperationException($"{entry.Type} does not belong in {entry.Stream}."),
    };
}
