using Retention.Contracts.Runs;
using Retention.Science.Analysis;
using Retention.Science.Instruments;

namespace Retention.ReadModels.Instruments;

/// <summary>What one settled run says about its instrument: a row of <c>observations</c>.</summary>
/// <param name="Injection">The same for all channels of one file.</param>
/// <param name="Failures">Null where suitability was not judged.</param>
public sealed record Observation(
    string Run,
    int Version,
    string Instrument,
    DateTimeOffset Acquired,
    DateTimeOffset Received,
    string Injection,
    string Sample,
    string? Method,
    string Setup,
    bool Ladder,
    Readings? Readings,
    IReadOnlyList<string>? Failures
)
{
    private const int WindowDecimals = 3;

    /// <summary>
    /// Whether it measured a marker. In a column of its own, so that charts need not unpack every run's readings.
    /// </summary>
    public bool Marked => (Readings?.HoldUpTimeMin ?? Readings?.FlowMobility) is not null;

    /// <param name="currentResult">That of the run's current revision; null if there is none to be had.</param>
    public static Observation Of(Run run, RunResult? currentResult)
    {
        var current = run.Current;
        var result = run.IsVoid ? null : currentResult;
        var setup = Contracts.Instruments.Setup.Of(current?.Order.Recipe ?? run.Recipe, run.Channel);
        var readings = result is null ? null : Readings.Of(result, current!.Order.Recipe.Method, run.Offer is not null);
        // A run in which a method's compounds were sought and none was found is a reading too.
        readings ??=
            result?.Calibration is not null
            && current!.Order.Recipe is { Libraries: [_, ..] } or { Method.Identification.Compounds: [_, ..] }
                ? new()
                : null;
        return new Observation(
            run.Id,
            run.StreamVersion,
            run.InstrumentId!,
            run.AcquiredAt,
            run.CreatedAt,
            run.File.Hash[..16],
            run.Labels.Sample ?? Path.GetFileNameWithoutExtension(run.File.Name),
            setup.Method,
            setup.Describe(),
            run.IsLadder,
            readings is null ? null : readings with { Compounds = [.. readings.Compounds.Select(WithShortWindow)] },
            result is null ? null : run.Suitability?.Failures ?? result.Suitability?.Failures
        );
    }

    // A window's further digits are rounding errors, and would be half of the row's bytes.
    private static CompoundReading WithShortWindow(CompoundReading compound) =>
        compound.Window is { } window
            ? compound with
            {
                Window = new(Math.Round(window.Lower, WindowDecimals), Math.Round(window.Upper, WindowDecimals)),
            }
            : compound;
}
