namespace Retention.Science.Spectra.Deconvolution;

/// <summary>
/// Groups the ions' maxima by time, and keeps the groups whose shapes their neighbours' cannot explain.
/// </summary>
internal static class ComponentFinder
{
    /// <summary>Ions that peak within this share of the usual width belong together.</summary>
    public const double SameTime = 0.18;

    // A quadrupole passes through its masses during a scan, so one compound's ions peak up to a scan apart.
    private const double MinReachScans = 0.6;
    private const double MinSeparationScans = 1;

    private const int MinIons = 5;

    // A faint ion belongs to a component if it peaks within so many of its own uncertainties of it.
    private const double ClaimUncertainties = 2;

    // Among hundreds of masses, a few maxima of noise can coincide. Their shape is under this share of the usual width,
    // which a compound's is only when a neighbour cuts it short, so a narrow shape must be strong.
    private const double NoiseWidth = 0.7;
    private const double MinNarrowSignificance = 30;

    // A shape is its neighbours' if they leave less than this share of its height, beside so many standard
    // deviations of its noise.
    private const double RedundantResidual = 0.03;
    private const double RedundantDeviations = 2;

    /// <summary>The components' shapes, in order of time.</summary>
    public static List<ModelShape> Find(SmoothedIons ions)
    {
        var reach = Math.Max(SameTime * ions.Width, MinReachScans);
        List<IonMaximum> free = [.. IonMaximum.FindAll(ions).OrderBy(maximum => maximum.Apex)];
        List<ModelShape> shapes = [];
        while (Densest(free, reach) is { } group)
        {
            var shape = ModelShape.Of(group, ions);
            var apex = shape?.Apex ?? group[0].Apex;
            var members = group.ToHashSet();
            free.RemoveAll(maximum =>
                members.Contains(maximum)
                || Math.Abs(maximum.Apex - apex)
                    <= Math.Max(reach, Math.Min(ClaimUncertainties * maximum.ApexUncertainty, 2 * reach))
            );
            if (
                shape is not null
                && !shapes.Exists(other => Math.Abs(other.Apex - apex) <= Math.Max(reach, MinSeparationScans))
            )
                shapes.Add(shape);
        }

        shapes.RemoveAll(shape => shape.Width < NoiseWidth * ions.Width && shape.Significance < MinNarrowSignificance);

        // The ions that two compounds share peak between them, in a shape that is the sum of theirs.
        foreach (var shape in shapes.OrderBy(shape => shape.Significance).ToList())
        {
            if (
                ComponentFit.ResidualOnNeighbours(shape, shapes)
                < double.Hypot(RedundantResidual, RedundantDeviations / shape.Significance)
            )
                shapes.Remove(shape);
        }
        return [.. shapes.OrderBy(shape => shape.Apex)];
    }

    /// <summary>
    /// The maxima about the time at which most of them peak, the clearer counting more; null if too few do anywhere.
    /// </summary>
    private static List<IonMaximum>? Densest(List<IonMaximum> maxima, double reach)
    {
        var best = (Density: 0.0, From: 0, To: 0);
        var from = 0;
        var to = 0;
        foreach (var centre in maxima)
        {
            while (maxima[from].Apex < centre.Apex - reach)
                from++;
            while (to < maxima.Count && maxima[to].Apex <= centre.Apex + reach)
                to++;
            if (to - from < MinIons)
                continue;
            var density = 0.0;
            for (var i = from; i < to; i++)
            {
                var offset = (maxima[i].Apex - centre.Apex) / reach;
                density += Math.Sqrt(maxima[i].Significance) * (1 - offset * offset);
            }
            if (density > best.Density)
                best = (density, from, to);
        }
        return best.Density > 0 ? maxima[best.From..best.To] : null;
    }
}
