using System.Xml.Linq;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Signals;

namespace Retention.Formats.Gaml;

/// <summary>
/// The Generalized Analytical Markup Language: the chromatograms of each experiment, with the vendor's peaks.
/// </summary>
internal sealed class GamlReader(TimeUnit? givenUnit)
{
    public const string Root = "GAML";

    // Each converter has its own names for parameters. These are compared by their letters alone, in lower case.
    private static readonly string[] AreaNames = ["pkarea", "peakarea", "area"];
    private static readonly string[] HeightNames = ["pkheight", "peakheight", "height"];
    private static readonly string[] SampleNames = ["sdsampname", "samplename"];
    private static readonly string[] OperatorNames = ["adoperator", "operator", "operatorname"];

    private readonly List<Channel> channels = [];
    private readonly List<string> warnings = [];
    private bool isTimeUnitAssumed;
    private long points;

    public Recording Read(ReadOnlyMemory<byte> content)
    {
        foreach (var experiment in XmlTree.Load(content).Children("experiment"))
        {
            var injection = Injection.Of(
                Parameter(experiment.Within("parameter"), SampleNames) ?? experiment.AttributeText("name"),
                Parameter(experiment.Within("parameter"), OperatorNames),
                experiment.Text("collectdate")
            );
            foreach (
                var trace in experiment.Children("trace").Where(trace => trace.AttributeText("technique") == "CHROM")
            )
            {
                foreach (var axis in trace.Children("Xdata"))
                    AddSignals(trace, axis, injection);
            }
        }
        if (channels.Count == 0)
            throw new InputException("this GAML file holds no chromatogram (a trace whose technique is CHROM).");
        return new Recording
        {
            Format = "gaml",
            Channels = channels,
            TimeUnitAssumed = isTimeUnitAssumed,
            Warnings = warnings,
        };
    }

    private static string? Parameter(IEnumerable<XElement> parameters, string[] names) =>
        parameters
            .Select(parameter =>
                (Rank: Array.IndexOf(names, Spelling.Key(parameter.AttributeText("name") ?? "")), parameter)
            )
            .Where(found => found.Rank >= 0)
            .OrderBy(found => found.Rank)
            .Select(found => found.parameter.Value.Tidy())
            .FirstOrDefault(value => value is not null);

    private static string? UnitOf(XElement data) =>
        data.AttributeText("units") is not "UNKNOWN" and var unit ? unit : null;

    private static double[] ReadValues(XElement data)
    {
        var values = data.Require("values");
        var size = (values.AttributeText("format"), values.AttributeText("byteorder")) switch
        {
            ("FLOAT32", null or "INTEL") => sizeof(float),
            ("FLOAT64", null or "INTEL") => sizeof(double),
            _ => throw new InputException(
                "the format or byte order of these numbers is not known.",
                place: values.Place()
            ),
        };
        var numbers = values.Base64Numbers(size);
        Traces.CheckCount(Numbers.Printed(values.AttributeText("numvalues")), numbers.Length, place: values.Place());
        return numbers;
    }

    private void AddSignals(XElement trace, XElement axis, Injection injection)
    {
        var perMinute = PerMinute(axis);
        var times = Array.ConvertAll(ReadValues(axis), time => time / perMinute);
        foreach (var signal in axis.Children("Ydata"))
        {
            var name = trace.AttributeText("name") ?? signal.AttributeText("label") ?? $"Signal {channels.Count + 1}";
            var values = ReadValues(signal);
            if (times.Length == 0 && values.Length == 0)
            {
                warnings.Add($"The signal {name} has no points and was left out.");
                continue;
            }
            Limits.Check(points += values.Length, Limits.Points, "points");
            channels.Add(
                new Channel(
                    name,
                    UnitOf(signal),
                    Refusals.Within(signal.Place(), () => Traces.Checked(times, values, warnings))
                )
                {
                    Description = signal.AttributeText("label"),
                    Injection = injection,
                    VendorPeaks = ReadPeaks(signal, perMinute),
                }
            );
        }
    }

    private double PerMinute(XElement axis)
    {
        if (UnitOf(axis) is { } stated)
            return TimeUnits.Parse(stated)?.PerMinute()
                ?? throw new InputException(
                    $"its axis is in '{stated}', which is no unit of time.",
                    place: axis.Place()
                );
        var unit = TimeUnits.Parse(axis.AttributeText("label") ?? "") ?? givenUnit;
        isTimeUnitAssumed |= unit is null;
        return (unit ?? TimeUnit.Min).PerMinute();
    }

    // Areas have no stated unit, and vendors differ by a factor of a thousand or more.
    private static List<VendorPeak> ReadPeaks(XElement signal, double perMinute)
    {
        var peaks = new List<VendorPeak>();
        foreach (var peak in signal.Within("peak"))
        {
            string? Stated(params string[] names) => Parameter(peak.Children("parameter"), names);
            if (Stated("peaktype") is not (null or "Peak record") || peak.Number("peakXvalue") is not { } time)
                continue;
            var area = Numbers.Printed(Stated(AreaNames));
            var height = Numbers.Printed(Stated(HeightNames));
            peaks.Add(new VendorPeak(time / perMinute, area, height, null) { Name = peak.AttributeText("name") });
        }
        return peaks;
    }
}
