using Retention.Science.Peaks;
using Retention.Science.Peaks.Measures;

namespace Retention.Science.Spectra.Deconvolution;

/// <summary>Shares the area of the total ion current's peaks among the components in them.</summary>
/// <remarks>
/// A peak that holds one component, and overlaps no other, keeps its figures and only takes the clean spectrum.
/// </remarks>
internal sealed class ComponentPeaks
{
    // Two components of one peak whose spectra match this well are one compound, split by an overloaded detector.
    public const double SameCompound = 0.9;

    // Components that add up to less than this share of a peak ride on something else, which keeps the rest.
    private const double MinExplained = 0.5;

    // A peak whose area would change by less than this share keeps the integrator's figures.
    private const double MinChange = 0.02;

    // A component under this share of a compound that it overlaps cannot be told from a flaw in that compound's shape.
    private const double MinShare = 0.005;

    // A component under no peak is reported from the limit of quantitation on, since its area rests on the fit alone.
    private const double MinFaintSignalToNoise = 10;

    // A component's limits lie where it falls below this share of its height.
    private const double LimitHeight = 0.005;

    private readonly IReadOnlyList<Peak> peaks;
    private readonly List<IonComponent>[] owned;
    private readonly List<IonComponent> outside = [];

    private ComponentPeaks(IReadOnlyList<Peak> peaks, List<IonComponent> components)
    {
        this.peaks = peaks;
        owned = [.. peaks.Select(_ => new List<IonComponent>())];
        foreach (var component in components.OrderByDescending(component => component.Area))
        {
            if (OwnerOf(component) is not { } owner)
                outside.Add(component);
            else if (!owned[owner].Exists(larger => IsPartOf(component, larger)))
                owned[owner].Add(component);
        }
    }

    /// <summary>The peaks after deconvolution, in order of time.</summary>
    /// <param name="addsFaint">Whether components under no peak become peaks too.</param>
    public static List<Peak> Divide(
        IReadOnlyList<Peak> peaks,
        List<IonComponent> components,
        IntegrationSettings settings,
        bool addsFaint
    )
    {
        var division = new ComponentPeaks(peaks, components);
        var areas = division.ShareAreas();
        var faint = division
            .outside.Where(component => addsFaint && component.SignalToNoise >= MinFaintSignalToNoise)
            .Where(component => !settings.Edits.Any(edit => Touches(edit, component)))
            .Select(component => PeakOf(component, component.Area, null));
        List<Peak> divided =
        [
            .. Enumerable
                .Range(0, peaks.Count)
                .SelectMany(i => division.PeaksOf(i, areas))
                .Concat(faint)
                .Where(peak => peak.Flags.Contains(PeakFlags.Manual) || !settings.LeavesOut(peak))
                .OrderBy(peak => peak.TimeMin),
        ];
        return [.. divided.Select((peak, i) => WithResolution(peak, i > 0 ? divided[i - 1] : null))];
    }

    private static bool IsPartOf(IonComponent component, IonComponent larger)
    {
        var overlaps = component.TimeMin > larger.TimesMin[0] && component.TimeMin < larger.TimesMin[^1];
        if (overlaps && component.Area < MinShare * larger.Area)
            return true;
        return SpectrumMatcher.Match(component.Spectrum, larger.Spectrum) >= SameCompound;
    }

    // What a person removed or cut away must not come back as a faint component.
    private static bool Touches(PeakEdit edit, IonComponent component) =>
        edit.TimeMin >= component.TimesMin[0] && edit.TimeMin <= component.TimesMin[^1];

    private static Peak WithResolution(Peak peak, Peak? before)
    {
        if (!peak.Flags.Contains(PeakFlags.IonDeconvolved) && before?.Flags.Contains(PeakFlags.IonDeconvolved) != true)
            return peak;
        var hasWidths = peak.WidthHalfMin > 0 && before?.WidthHalfMin > 0;
        return peak with
        {
            Resolution = hasWidths ? HalfHeight.Resolution(before!, peak) : null,
            ResolutionTangent = null,
            PeakToValley = null,
        };
    }

    private static Peak PeakOf(IonComponent component, double area, Peak? parent)
    {
        var height = component.Height;
        var first = Math.Max(0, Array.FindIndex(component.Profile, value => value >= LimitHeight * height) - 1);
        var last = Array.FindLastIndex(component.Profile, value => value >= LimitHeight * height) + 1;
        var startMin = component.TimesMin[first];
        var endMin = component.TimesMin[Math.Min(last, component.TimesMin.Length - 1)];
        var floor = Math.Min(component.Background.Start, component.Background.End);
        var inherited = parent?.Flags.Where(flag =>
            flag is not (PeakFlags.Fused or PeakFlags.Skimmed or PeakFlags.MixedSpectrum)
        ) ?? [];
        return new Peak
        {
            TimeMin = component.TimeMin,
            TimeUncertaintyMin =
                component.WidthHalfMin * Math.Max(ComponentFinder.SameTime / 2, 1 / (3 * component.SignalToNoise)),
            StartMin = startMin,
            EndMin = endMin,
            Area = area,
            Height = height * area / component.Area,
            WidthHalfMin = component.WidthHalfMin,
            Plates = HalfHeight.Plates(component.TimeMin, component.WidthHalfMin),
            SignalToNoise = parent?.SignalToNoise * height / parent?.Height ?? component.SignalToNoise,
            Baseline =
            [
                new(startMin, LevelAt(parent, startMin) ?? floor),
                new(endMin, LevelAt(parent, endMin) ?? floor),
            ],
            Spectrum = component.Spectrum,
            Flags = [.. inherited, PeakFlags.IonDeconvolved],
        };
    }

    private static double? LevelAt(Peak? peak, double timeMin)
    {
        if (peak?.Baseline is not [var first, .., var last] || !(last.TimeMin > first.TimeMin))
            return null;
        var share = Math.Clamp((timeMin - first.TimeMin) / (last.TimeMin - first.TimeMin), 0, 1);
        return double.Lerp(first.Signal, last.Signal, share);
    }

    // A skimmed peak lies within the limits of the one that it rides on, so the narrowest peak about a time is the
    // owner.
    private int? OwnerOf(IonComponent component) =>
        Enumerable
            .Range(0, peaks.Count)
            .Where(i => component.TimeMin >= peaks[i].StartMin && component.TimeMin <= peaks[i].EndMin)
            .OrderBy(i => peaks[i].EndMin - peaks[i].StartMin)
            .Select(i => (int?)i)
            .FirstOrDefault();

    /// <summary>Whether a peak's area goes to components: they explain it, and no person has set it.</summary>
    private bool IsShared(int peak) =>
        owned[peak].Count > 0
        && !peaks[peak].Flags.Contains(PeakFlags.Manual)
        && owned[peak].Sum(component => component.Area) >= MinExplained * peaks[peak].Area;

    /// <summary>
    /// Divides each peak's area by what each component adds between its limits, so that the total is kept.
    /// </summary>
    private Dictionary<IonComponent, double> ShareAreas()
    {
        int[] shared = [.. Enumerable.Range(0, peaks.Count).Where(IsShared)];
        var areas = shared.SelectMany(i => owned[i]).ToDictionary(component => component, _ => 0.0);
        bool IsSkimmed(int i) => peaks[i].Flags.Contains(PeakFlags.Skimmed);
        foreach (var i in shared)
        {
            var parts = shared
                .Where(other => other == i || !(IsSkimmed(i) || IsSkimmed(other)))
                .SelectMany(other => owned[other])
                .Where(component =>
                    component.TimesMin[0] < peaks[i].EndMin && component.TimesMin[^1] > peaks[i].StartMin
                )
                .Select(component =>
                    (component, Area: component.AreaBetween(peaks[i].StartMin!.Value, peaks[i].EndMin!.Value))
                )
                .ToList();
            var total = parts.Sum(part => part.Area);
            foreach (var (component, area) in parts.Where(part => part.Area > 0))
                areas[component] += peaks[i].Area!.Value * area / total;
        }
        return areas;
    }

    private IEnumerable<Peak> PeaksOf(int i, Dictionary<IonComponent, double> areas)
    {
        var peak = peaks[i];
        if (IsShared(i))
        {
            if (owned[i] is [var only] && Math.Abs(areas[only] - peak.Area!.Value) <= MinChange * peak.Area)
                return [peak with { Spectrum = only.Spectrum }];
            return owned[i].Select(component => PeakOf(component, areas[component], peak));
        }
        if (peak.Flags.Contains(PeakFlags.Manual))
            return [peak];

        var riders = owned[i].FindAll(component => !component.IsAt(peak.TimeMin));
        if (riders.Count == 0)
            return [peak];
        var rest = peak with
        {
            Area = peak.Area - riders.Sum(rider => rider.Area),
            Flags = [.. peak.Flags, PeakFlags.IonDeconvolved],
        };
        return [rest, .. riders.Select(rider => PeakOf(rider, rider.Area, peak))];
    }
}
