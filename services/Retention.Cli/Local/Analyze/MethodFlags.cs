using Retention.Cli.Terminal;
using Retention.Science;
using Retention.Science.Electrophoresis;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Signals;

namespace Retention.Cli.Local.Analyze;

/// <summary>The settings of a method that have a flag of their own.</summary>
internal static class MethodFlags
{
    public static Flag[] General() =>
        [
            Flag.Choice<Technique>(
                "--technique",
                "technique",
                "How the mixture was separated. Default: gc-programmed.",
                (m, v) => m with { Technique = v }
            ),
            Flag.Text(
                "--channel",
                "N|NAME",
                "channel",
                "The channel's position, from 0, its name, or an ion such as 'm/z 93'. Default: the first.",
                (m, v) => m with { Channel = v }
            ),
            Flag.Choice<TimeUnit>(
                "--time-unit",
                "timeUnit",
                "The unit of time in files that state none, the ladder too. Default: min.",
                (m, v) => m with { TimeUnit = v }
            ),
            Flag.List(
                ReadAsOption.Flag,
                ReadAsOption.Shape,
                "readAs",
                ReadAsOption.Help,
                ColumnMeaning.Parse,
                (m, v) =>
                    m with
                    {
                        ReadAs = [.. m.ReadAs.ExceptBy(v.Select(one => one.Heading), one => one.Heading), .. v],
                    },
                ReadAsOption.Example
            ),
            Flag.Text(
                "--phase",
                "NAME",
                "conditions.phase",
                "The stationary phase, surfactant or buffer. Library entries must match it.",
                (m, v) => m with { Conditions = m.Conditions with { Phase = v } }
            ),
            Flag.Real(
                "--temperature",
                "°C",
                "conditions.temperatureC",
                "The column's temperature. Library entries are corrected to it.",
                (m, v) => m with { Conditions = m.Conditions with { TemperatureC = v } }
            ),
            Flag.Real(
                "--least-match",
                "M",
                "identification.leastMatch",
                "In GC-MS, the match of spectra that a name needs, from 0.5 to 1. Default: 0.8.",
                (m, v) => m with { Identification = m.Identification with { LeastMatch = v } }
            ),
            Flag.Choice<HomologousSeries>(
                "--library-scale",
                "identification.libraryScale",
                "The index scale of library entries that state none.",
                (m, v) => m with { Identification = m.Identification with { LibraryScale = v } }
            ),
        ];

    public static Flag[] Indexing() =>
        [
            Flag.Whole(
                "--first-carbon",
                "indexing.firstCarbon",
                "The carbon number of the ladder's first member.",
                (m, v) => m with { Indexing = m.Indexing with { FirstCarbon = v } }
            ),
            Flag.Text(
                "--anchor",
                "N@MIN",
                "indexing.anchor",
                "In place of --first-carbon: the member with N carbons is the one near this time.",
                (m, v) =>
                    v.Split('@') is [var n, var t] && Flag.Carbon(n) is { } carbon && Number.Parse(t) is { } time
                        ? m with
                        {
                            Indexing = m.Indexing with { Anchor = new(carbon, time) },
                        }
                        : null,
                "a carbon number and a time in minutes, such as 13@2.74"
            ),
            Flag.Whole(
                "--last-carbon",
                "indexing.lastCarbon",
                "The carbon number of the ladder's last member.",
                (m, v) => m with { Indexing = m.Indexing with { LastCarbon = v } }
            ),
            Flag.Whole(
                "--carbon-step",
                "indexing.carbonStep",
                "Carbons from one member to the next: 2 for even carbons only.",
                (m, v) => m with { Indexing = m.Indexing with { CarbonStep = v } }
            ),
            Flag.Choice<HomologousSeries>(
                "--series",
                "indexing.series",
                "The ladder's series, which sets the index scale. Default in GC: alkanes.",
                (m, v) => m with { Indexing = m.Indexing with { Series = v } }
            ),
            Flag.Switch(
                "--spiked",
                "indexing.spiked",
                "The homologues are in each sample; --ladder only shows where to look.",
                (m, v) => m with { Indexing = m.Indexing with { Spiked = v } }
            ),
            Flag.Real(
                "--hold-up",
                "MIN",
                "indexing.holdUpTimeMin",
                "The hold-up or flow marker's time. Default in GC and LC: from the homologues.",
                (m, v) =>
                    m with
                    {
                        Indexing = m.Indexing with { HoldUpTimeMin = v },
                        Electrophoresis = m.Electrophoresis with { FlowWindow = null },
                    }
            ),
            Flag.Real(
                "--micelle-time",
                "MIN",
                "indexing.micelleTimeMin",
                "The micelles' time in MEKC. Default: iterated from the homologues.",
                (m, v) => m with { Indexing = m.Indexing with { MicelleTimeMin = v } }
            ),
            Flag.Real(
                "--micelle-marker",
                "MIN",
                "indexing.micelleMarkerMin",
                "Where a micelle marker comes out, to report it beside the iterated time.",
                (m, v) => m with { Indexing = m.Indexing with { MicelleMarkerMin = v } }
            ),
            Flag.Choice<IndexModel>(
                "--index-model",
                "indexing.model",
                "How times become indices. Default: line in MEKC, else bracket.",
                (m, v) => m with { Indexing = m.Indexing with { Model = v } }
            ),
            Flag.Real(
                "--repeatability",
                "PERCENT",
                "indexing.repeatabilityPercent",
                "The run-to-run RSD of times, for the uncertainties.",
                (m, v) => m with { Indexing = m.Indexing with { RepeatabilityPercent = v } }
            ),
        ];

    public static Flag[] Electrophoresis() =>
        [
            Flag.Text(
                "--capillary",
                "CM/CM",
                "electrophoresis.detectorLengthCm",
                "The capillary's length to the detector, and its whole length.",
                (m, v) =>
                    Flag.Pair(v, '/') is var (detector, total)
                        ? m with
                        {
                            Electrophoresis = m.Electrophoresis with
                            {
                                DetectorLengthCm = detector,
                                TotalLengthCm = total,
                            },
                        }
                        : null,
                "two lengths in centimetres, such as 45.45/50.05"
            ),
            Flag.Real(
                "--voltage",
                "KV",
                "conditions.voltageKV",
                "The voltage, negative for reversed polarity. Default: the file's.",
                (m, v) => m with { Conditions = m.Conditions with { VoltageKV = v } }
            ),
            Flag.Text(
                "--flow-window",
                "FROM-TO",
                "electrophoresis.flowWindow",
                "Where to look for the flow marker, a peak or a dip.",
                (m, v) =>
                    Flag.Pair(v, '-') is var (from, to)
                        ? m with
                        {
                            Electrophoresis = m.Electrophoresis with { FlowWindow = new(from, to) },
                        }
                        : null,
                "two times in minutes, such as 3-4"
            ),
            Flag.Real(
                "--charge",
                "Z",
                "electrophoresis.charge",
                "The analytes' charge number, for hydrated radii and the diffusion limit.",
                (m, v) => m with { Electrophoresis = m.Electrophoresis with { Charge = Math.Abs(v) } }
            ),
            Flag.Choice<ElectrophoresisMode>(
                "--mode",
                "electrophoresis.mode",
                "What the technique cze separates. Default: zone.",
                (m, v) => m with { Electrophoresis = m.Electrophoresis with { Mode = v } }
            ),
            Flag.List(
                "--marker",
                "VALUE@MIN",
                "electrophoresis.markers",
                "In a gel or in focusing, a marker's size or isoelectric point and its time. Give two or more.",
                text => Flag.Pair(text, '@') is var (value, time) ? new ScaleMarker(value, time) : null,
                (m, v) => m with { Electrophoresis = m.Electrophoresis with { Markers = v } },
                "a value and a time in minutes, such as 50@14.2"
            ),
        ];

    public static Flag[] Integration() =>
        [
            Flag.Switch(
                "--deconvolve",
                "integration.deconvolve",
                "Fit shapes to fused peaks and shoulders, in place of dropping perpendiculars. "
                    + "In GC-MS, separate compounds by their ions' traces.",
                (m, v) => m with { Integration = m.Integration with { Deconvolve = v } }
            ),
            Flag.Switch(
                "--negative-peaks",
                "integration.negativePeaks",
                "Peaks point down, as in indirect detection.",
                (m, v) => m with { Integration = m.Integration with { NegativePeaks = v } }
            ),
            Flag.Real(
                "--least-height",
                "N",
                "integration.leastHeight",
                "Leave out lower peaks (in the signal's unit).",
                (m, v) => m with { Integration = m.Integration with { LeastHeight = v } }
            ),
            Flag.Real(
                "--least-area",
                "N",
                "integration.leastArea",
                "Leave out smaller peaks (in the signal's unit times seconds).",
                (m, v) => m with { Integration = m.Integration with { LeastArea = v } }
            ),
            Flag.Real(
                "--least-signal-to-noise",
                "N",
                "integration.leastSignalToNoise",
                "Leave out fainter peaks.",
                (m, v) => m with { Integration = m.Integration with { LeastSignalToNoise = v } }
            ),
            Flag.List(
                "--ignore",
                "FROM-TO",
                "integration.ignore",
                "Leave out the peaks between two times in minutes, such as 0-2.5. May be repeated.",
                text => Flag.Pair(text, '-') is var (start, end) && start < end ? new TimeWindow(start, end) : null,
                (m, v) => m with { Integration = m.Integration with { Ignore = v } },
                "two rising times in minutes, such as 0-2.5"
            ),
        ];
}
