using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Science.Peaks;

namespace Retention.Platform.Tests.Rules;

/// <summary>States folded from events, for testing rules without a database.</summary>
internal static class Given
{
    public static readonly DateTimeOffset Noon = new(2026, 3, 2, 12, 0, 0, TimeSpan.Zero);

    public static readonly PeaksIntegrated Peaks = new("measurement", 3, PeakIntegrator.Version);

    public static T Stream<T>(string id, params DomainEvent[] events)
        where T : StreamState, IStream<T> => Fold<T>(null, id, "ana", events);

    public static T Then<T>(this T state, params DomainEvent[] events)
        where T : StreamState, IStream<T> => Fold(state, state.Id, "ana", events);

    public static T ThenBy<T>(this T state, string actor, params DomainEvent[] events)
        where T : StreamState, IStream<T> => Fold(state, state.Id, actor, events);

    public static Run Received(string id = "sample", Recipe? recipe = null, int hour = 0) =>
        Stream<Run>(
            id,
            new FileReceived("GC-1", "local", new($"{id}.csv", id, 10), "0", recipe ?? new())
            {
                Labels = new(id, AcquiredAt: Noon.AddHours(hour)),
            }
        );

    public static Run Integrated(this Run run, PeaksIntegrated? peaks = null) =>
        run.Then(new RunAcquired("csv", "FID", "pA", 1000, new(), null), peaks ?? Peaks);

    public static Run Indexed(this Run run, LadderVersion? ladder = null) =>
        run.Then(
            new RunIndexed(
                run.Revisions.Count + 1,
                $"result {run.Revisions.Count + 1}",
                2,
                3,
                0,
                ladder,
                run.IsLadder ? $"members of {run.Id}" : null
            )
        );

    public static Run Finished(LadderVersion? ladder = null) => Received().Integrated().Indexed(ladder);

    public static Run Ladder(string id, int hour) =>
        Received(id, new() { Role = RunRole.Ladder }, hour).Integrated().Indexed();

    public static Run Approved(this Run run) =>
        run.ThenBy(
            "rita",
            new RevisionSigned(run.Revisions.Count, run.Latest!.Outcome.Result, SignatureMeaning.Approved, "Reviewer")
        );

    public static InstrumentLadders Known(params Run[] ladders) =>
        new([.. ladders.Select(ladder => ladder.Offer!)], [], "check*");

    private static T Fold<T>(T? state, string id, string actor, DomainEvent[] events)
        where T : StreamState, IStream<T>
    {
        foreach (var domainEvent in events)
        {
            var entry = new Entry(
                StreamKind.StreamOf<T>(id),
                (state?.StreamVersion ?? 0) + 1,
                Noon,
                actor,
                null,
                domainEvent
            );
            state = (T)StreamKind.Fold(state, entry, "hash");
        }
        return state!;
    }
}
