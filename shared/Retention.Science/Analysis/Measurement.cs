using System.Text.Json.Serialization;
using Retention.Science.Electrophoresis;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Peaks.Measures;
using Retention.Science.Signals;

namespace Retention.Science.Analysis;

/// <summary>All that evaluation needs of one channel of one injection, so that it never needs the trace.</summary>
public sealed record Measurement
{
    /// <summary>The peaks, in order of time.</summary>
    public required IReadOnlyList<Peak> Peaks { get; init; }

    /// <summary>What is known besides the peaks.</summary>
    public RunFacts Facts { get; init; } = new();

    /// <summary>What was doubtful in reading and integrating.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The manual changes that did not fit this trace. Each also has a warning.</summary>
    public IReadOnlyList<PeakEdit> UnappliedEdits { get; init; } = [];

    /// <summary>
    /// What the instrument's other runs say of this one. It is attached for an evaluation, and not stored here.
    /// </summary>
    [JsonIgnore]
    public InstrumentHistory? History { get; init; }

    /// <summary>Integrates a trace, less a blank run where one is given, and finds its flow marker.</summary>
    /// <exception cref="InputException">A setting is impossible.</exception>
    public static Measurement Of(Trace trace, Method method, Trace? blank = null, VoltageProgramme? voltage = null)
    {
        var integration =
            method.Electrophoresis.Mode == ElectrophoresisMode.Isotachophoresis
                ? Zones.Integrate(trace, method.Integration, blank)
                : PeakIntegrator.Integrate(trace, method.Technique, method.Integration, blank);
        var flow = method.Electrophoresis.FlowWindow is { } window ? FlowMarkerChoice.In(trace, window) : null;
        return new Measurement
        {
            Peaks = integration.Peaks,
            Facts = new RunFacts
            {
                FirstTimeMin = trace.Count > 0 ? trace.TimesMin.Span[0] : null,
                LastTimeMin = trace.Count > 0 ? trace.TimesMin.Span[^1] : null,
                Noise = integration.Noise,
                VoltageKV = voltage?.VoltageKV,
                VoltageStartMin = voltage?.StartMin,
                VoltageRampMin = voltage?.RampMin,
                FlowMarkerMin = flow?.Marker.TimeMin,
                FlowMarkerUncertaintyMin = flow?.UncertaintyMin,
                IsFlowMarkerAmbiguous = flow?.Rivals.Count > 0,
            },
            Warnings = [.. integration.Warnings, .. FlowWarnings(method, flow)],
            UnappliedEdits = integration.UnappliedEdits,
        };
    }

    /// <summary>Takes a table's rows as the peaks, less those that the method leaves out.</summary>
    public static Measurement Of(IReadOnlyList<Peak> table, Method method)
    {
        var settings = method.Integration;
        var flow = method.Electrophoresis.FlowWindow is { } window ? FlowMarkerChoice.In(table, window) : null;
        var byLeftOut = table
            .Select((peak, i) => WithShape(peak, i > 0 ? table[i - 1] : null))
            .ToLookup(settings.LeavesOut);
        return new Measurement
        {
            Peaks = HiddenPeaks.Note([.. byLeftOut[false]], [.. byLeftOut[true]]),
            Facts = new RunFacts
            {
                FlowMarkerMin = flow?.Marker.TimeMin,
                FlowMarkerUncertaintyMin = flow?.UncertaintyMin,
                IsFlowMarkerAmbiguous = flow?.Rivals.Count > 0,
            },
            Warnings =
            [
                .. FlowWarnings(method, flow),
                .. settings.Edits.Select(edit => edit.NotApplied("a table has no trace")),
            ],
            UnappliedEdits = settings.Edits,
        };
    }

    /// <summary>The warning of a run in which the method's window holds no flow marker.</summary>
    internal static string NoFlowMarker(TimeWindow window) =>
        $"No peak or dip marks the flow between {window.FromMin:0.###} and {window.ToMin:0.###} min.";

    private static IEnumerable<string> FlowWarnings(Method method, FlowMarkerChoice? flow)
    {
        if (flow is not null)
            return flow.Warnings();
        return method.Electrophoresis.FlowWindow is { } window ? [NoFlowMarker(window)] : [];
    }

    private static Peak WithShape(Peak peak, Peak? before) =>
        peak.WidthHalfMin is not (> 1e-9 and var width)
            ? peak
            : peak with
            {
                Plates = peak.Plates ?? HalfHeight.Plates(peak.TimeMin, width),
                Resolution = peak.Resolution ?? (before?.WidthHalfMin > 0 ? HalfHeight.Resolution(before, peak) : null),
            };
}
