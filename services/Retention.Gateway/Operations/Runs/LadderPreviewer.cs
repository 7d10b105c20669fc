using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Formats.Methods;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Sites;
using Retention.Processing.Runs;
using Retention.ReadModels.Instruments;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Runs;

/// <summary>A ladder's file as it would be read and numbered.</summary>
/// <param name="Method">The method for the ladder's own run.</param>
/// <param name="Channel">Null for a table of peaks.</param>
/// <param name="Ladder">Null where it cannot be numbered; the problem then says why.</param>
/// <param name="Problem">Null too where nothing yet says which homologues these are.</param>
public sealed record LadderPreview(
    Method Method,
    Channel? Channel,
    Measurement Measurement,
    Ladder? Ladder,
    string? Problem
);

/// <summary>Numbers a ladder as the platform would, and stores nothing.</summary>
internal sealed class LadderPreviewer(
    EventStore eventStore,
    ContentStore contents,
    LadderTable ladders,
    InstrumentEvidenceFinder evidenceFinder,
    TimeProvider clock
)
{
    /// <exception cref="InputException">The file cannot be read, or the method is impossible.</exception>
    public async Task<LadderPreview> PreviewAsync(
        Caller caller,
        SourceFile file,
        string? instrumentName,
        RecipeRequest recipe,
        CancellationToken cancellationToken
    )
    {
        var method = recipe.Method!.ForLadder();
        var recording = Recording.ReadWith(file, method);
        method = method with { Channel = ChannelChoice.ForLadder(recording, method.Channel) };
        var channel = ChannelChoice.Select(recording, method.Channel);
        var setup = new Setup(
            method.Technique,
            ChannelChoice.Key(recording, method.Channel),
            recipe.BasedOn is { } saved ? Names.IdOf(saved.Name) : null,
            method.Conditions
        );
        var earlier = await EarlierAsync(caller, instrumentName, setup, channel?.Injection, method, cancellationToken);
        var measurement = Measurer.Measure(recording, method) with { History = new() { EarlierLadder = earlier } };
        try
        {
            return new(method, channel, measurement, Ladder.Assign(measurement, method), null);
        }
        catch (InputException refusal)
        {
            return new(method, channel, measurement, null, refusal.Cause == Ladder.Unnumbered ? null : refusal.Cause);
        }
    }

    private async Task<Ladder?> EarlierAsync(
        Caller caller,
        string? instrumentName,
        Setup setup,
        Injection? injection,
        Method method,
        CancellationToken cancellationToken
    )
    {
        if (instrumentName is null)
            return null;
        var instrument = await eventStore.LoadAsync<Instrument>(Names.IdOf(instrumentName), cancellationToken);
        if (instrument is null || !caller.May(Permission.Submit, instrument.Site))
            return null;
        var labels = new RunLabels(AcquiredAt: injection?.AcquiredAt).InZone(
            await eventStore.TimeZoneAsync(instrument, cancellationToken),
            isClockTime: injection?.TimeBasis != TimeBasis.Instant
        );
        var acquiredAt = labels.AcquiredAt ?? clock.GetUtcNow();
        var evidence = await evidenceFinder.ForLadderAsync(
            null,
            setup,
            acquiredAt,
            method.Indexing.Series,
            await ladders.AroundAsync(instrument, LadderWindow.At(acquiredAt), cancellationToken),
            cancellationToken
        );
        return evidence?.EarlierLadder is { } version
            ? await contents.SharedAsync<Ladder>(version.Ladder, cancellationToken)
            : null;
    }
}
