namespace Retention.Science.Signals;

/// <summary>The noise of a trace at every scale, in counts, measured in the trace's own quiet stretches.</summary>
internal sealed class NoiseModel
{
    // Stretches sampled at each scale, and bulges in each: enough for a standard deviation to about 4%.
    private const int Stretches = 64;
    private const int Samples = 12;

    // Filtered noise grows with the lag until the filter's memory is spent; less growth than this an octave is the plateau.
    private const double PlateauGrowth = 1.15;
    private const int LongestMemory = 128;

    // At long lags the baseline's wander joins in, so the plateau is less level.
    private const int LongMemory = 16;
    private const double LatePlateauGrowth = 1.25;

    // Noise is the same from point to point wherever it is measured. Stretches this much rougher hold peaks, whose own plateau
    // must not count.
    private const double MostGrain = 2.5;

    // A filter's effect only slackens. Where growth picks up again and goes this far, peaks have entered.
    private const double MostLateGrowth = 4;

    // A smooth curve grows by 4 an octave.
    private const double SmoothGrowth = 3.5;

    // Noise is as often below as above, whereas a crowd of peaks is skewed upward.
    private const double MostSkew = 0.45;

    // A random walk grows by 1.41 an octave. What grows faster is peaks, not baseline.
    private const double WanderGrowth = 1.6;

    // Points far apart also zigzag through a crowd of narrow peaks, which must not pass for noise.
    private const double MostGrowth = 6;

    // A hundred-millionth of the range, for traces that have no noise at all.
    private const double LeastNoise = Series.FullScale * 1e-8;

    // A bulge has 1 + 1/4 + 1/4 times the variance of the three means that make it.
    private const double BulgeVariance = 1.5;

    private readonly double[] ofMean;
    private readonly double[] wander;
    private readonly double[] roughness;
    private readonly double[] growth;
    private readonly int stride;

    public NoiseModel(Series series)
    {
        var floor = Math.Max(LeastNoise, Graininess.Resolution(series.Values));
        (Sigma, var memory) = PointNoise(series, floor);
        roughness = Graininess.Roughness(series.Values, Sigma);
        stride = Math.Max(1, memory / 2);
        growth = stride > 1 ? Growth(series) : [];
        var octaves = int.Log2(series.Count) + 2;
        (ofMean, wander) = (new double[octaves], new double[octaves]);
        ofMean[0] = wander[0] = Sigma;
        var spoilt = false;
        for (int octave = 1, points = 2; octave < octaves; octave++, points *= 2)
        {
            var (lag, white) = (Math.Max(2 * points, memory), ofMean[octave - 1] / Math.Sqrt(2));
            var measured =
                3 * lag < series.Count
                    ? Math.Max(white, Spread(series, lag, points, Stretches / 4).Sigma)
                    : double.MaxValue;
            // Averaging cannot add noise: once it seems to, peaks or drift have entered every stretch.
            spoilt |= measured > PlateauGrowth * ofMean[octave - 1];
            ofMean[octave] = spoilt ? white : Math.Min(measured, ofMean[octave - 1]);
            wander[octave] = Math.Max(floor / 2, Math.Min(measured, WanderGrowth * wander[octave - 1]));
        }
    }

    /// <summary>The standard deviation of one point, where the trace is quietest.</summary>
    public double Sigma { get; }

    /// <summary>The standard deviation of one point here. It is higher where the noise grows with the signal, as in counting.</summary>
    public double At(int point) => Math.Max(roughness[point / Graininess.Block], Sigma * GrowthAt(point));

    /// <summary>The standard deviation of the mean of so many points, near a point.</summary>
    public double OfMean(double points, int near) => AtLeastLocal(Interpolate(ofMean, points), points, near);

    /// <summary>The same with the baseline's slow movements, from which a peak of that scale must stand out.</summary>
    public double Wander(double points, int near) => AtLeastLocal(Interpolate(wander, points), points, near);

    /// <summary>The standard deviation of a bulge among means of so many points.</summary>
    public double OfBulge(double points, int near) => Math.Sqrt(BulgeVariance) * OfMean(points, near);

    /// <summary>The same with the baseline's slow movements.</summary>
    public double WanderOfBulge(double points, int near) => Math.Sqrt(BulgeVariance) * Wander(points, near);

    private double AtLeastLocal(double sigma, double points, int near) =>
        Math.Max(sigma * GrowthAt(near), roughness[near / Graininess.Block] / Math.Sqrt(Math.Max(1, points)));

    private double GrowthAt(int point) => stride > 1 ? growth[point / stride / Graininess.Block] : 1;

    /// <summary>By what factor filtered noise exceeds that of the quietest stretches, seen in points far enough apart to be independent.</summary>
    private double[] Growth(Series series)
    {
        var sparse = new double[(series.Count - 1) / stride + 1];
        for (var i = 0; i < sparse.Length; i++)
            sparse[i] = series.Values[i * stride];
        var levels = Graininess.Roughness(sparse, Sigma);
        return Array.ConvertAll(levels, level => Math.Min(level / Sigma, MostGrowth));
    }

    private static double Interpolate(double[] byOctave, double points)
    {
        var octave = Math.Min(int.Log2(Math.Max(1, (int)points)), byOctave.Length - 2);
        return Linear.Between(byOctave[octave], byOctave[octave + 1], Math.Clamp(points / (1 << octave) - 1, 0, 1));
    }

    /// <summary>The noise at the lag where it stops growing, or failing that where it grows least, and that lag.</summary>
    private static (double Sigma, int Lag) PointNoise(Series series, double floor)
    {
        const int quietest = 3;
        var shorter = Math.Max(floor, Spread(series, 1, 1, quietest).Sigma);
        var (best, leastGrowth, quietGrain, smooth) = ((Sigma: shorter, Lag: 1), WanderGrowth, shorter, true);
        for (var lag = 2; lag <= Math.Min(LongestMemory, series.Count / 16); lag *= 2)
        {
            var (sigma, skew, grain) = Spread(series, lag, 1, quietest);
            var growth = Math.Max(sigma, floor) / shorter;
            // A few points in a row understate the grain of noise that is filtered very smooth.
            smooth &= growth > SmoothGrowth;
            quietGrain = smooth ? Math.Max(quietGrain, grain) : quietGrain;
            if (
                grain > MostGrain * quietGrain
                || (leastGrowth < WanderGrowth && sigma > MostLateGrowth * best.Sigma && growth > WanderGrowth)
                || (skew > MostSkew && sigma > Series.FullScale / 200)
            )
            {
                break;
            }
            if (growth < (lag < LongMemory ? PlateauGrowth : LatePlateauGrowth) && sigma > floor)
                return ((sigma + shorter) / 2, lag);
            if (growth < leastGrowth)
                (best, leastGrowth) = ((shorter, lag / 2), growth);
            shorter = Math.Max(sigma, floor);
        }
        return best;
    }

    /// <summary>
    /// The standard deviation of means of <paramref name="points"/>, from their bulges over a lag, which no slope affects.
    /// It pools the stretches that are about as quiet as the one of the given rank. The grain is the same at a lag of 1, in those stretches.
    /// </summary>
    private static (double Sigma, double Skew, double Grain) Spread(Series series, int lag, int points, int rank)
    {
        var room = series.Count - 2 * lag - points;
        var stride = Math.Max(1, Math.Min(lag / 2, room / 100));
        var samples = Math.Min(Samples, room);
        var (squares, cubes, grains) = (new double[Stretches], new double[Stretches], new double[Stretches]);
        for (var stretch = 0; stretch < Stretches; stretch++)
        {
            // Steps of the golden ratio cover the run evenly and cannot fall into step with a ladder of peaks.
            var place = stretch * 0.6180339887;
            var at = (int)((place - Math.Floor(place)) * (room - (samples - 1) * stride));
            for (var sample = 0; sample < samples; sample++, at += stride)
            {
                var bulge =
                    series.Sum(at + lag, points) - (series.Sum(at, points) + series.Sum(at + 2 * lag, points)) / 2;
                var grain = series.Sum(at + lag, 1) - (series.Sum(at + lag - 1, 1) + series.Sum(at + lag + 1, 1)) / 2;
                squares[stretch] += bulge * bulge;
                cubes[stretch] += bulge * bulge * bulge;
                grains[stretch] += grain * grain;
            }
        }
        double[] ranked = [.. squares];
        Array.Sort(ranked);
        // A detector that is switched off, or holds its value, says nothing of the noise, unless the run keeps returning to that.
        var first =
            ranked[Stretches / 2] > 0 && ranked[0] == 0 && !Graininess.RestsOften(series.Values)
                ? ranked.AsSpan().IndexOfAnyExcept(0.0)
                : 0;
        var (last, sum, limit) = (first, 0.0, 4 * ranked[first + rank - 1]);
        for (var pass = 0; pass < 4; pass++)
        {
            for (; last < Stretches && ranked[last] <= limit; last++)
                sum += ranked[last];
            limit = 3.2 * sum / (last - first);
        }
        var (cubed, grained, count) = (0.0, 0.0, (last - first) * samples);
        for (var stretch = 0; stretch < Stretches; stretch++)
        {
            if (squares[stretch] >= ranked[first] && squares[stretch] <= ranked[last - 1])
                (cubed, grained) = (cubed + cubes[stretch], grained + grains[stretch]);
        }
        var deviation = Math.Sqrt(sum / count);
        return (
            deviation / points / Math.Sqrt(BulgeVariance),
            sum > 0 ? cubed / sum / deviation : 0,
            Math.Sqrt(grained / count / BulgeVariance)
        );
    }
}
