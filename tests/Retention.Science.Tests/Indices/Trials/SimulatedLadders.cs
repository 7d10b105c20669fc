using MathNet.Numerics.Distributions;
using Retention.Science.Methods;
using Retention.Science.Peaks;

namespace Retention.Science.Tests.Indices.Trials;

/// <summary>
/// Simulated alkanes under one ramp, two ramps or none, with a solvent, small impurities and sizes that fade.
/// </summary>
internal static class SimulatedLadders
{
    private const double FinalKelvin = 590;

    public static KnownLadder Draw(Random random)
    {
        var shape = random.GetItems(["ramp", "two ramps", "even carbons", "isothermal"], 1)[0];
        var isIsothermal = shape == "isothermal";
        var step = shape == "even carbons" ? 2 : 1;
        var count = isIsothermal ? random.Next(6, 9) : random.Next(12, step == 2 ? 15 : 28);
        var oven = isIsothermal ? _ => 370 : Programme(random, hasTwoRamps: shape == "two ramps");
        var fading = Math.Pow(0.2, random.NextDouble());
        List<(Peak Peak, int Carbon)> members = [];
        for (var i = 0; i < count; i++)
        {
            var carbon = 8 + step * i;
            var time = Elution(carbon, oven) + Normal.Sample(random, 0, 0.002);
            var area = 1000 * Math.Pow(fading, i / (count - 1.0)) * LogNormal.Sample(random, 0, 0.15);
            var width = (isIsothermal ? time / 75 : 0.04) * Normal.Sample(random, 1, 0.05);
            members.Add((Peak(time, area, width), carbon));
        }
        var first = members[0].Peak.TimeMin;
        var last = members[^1].Peak.TimeMin;
        Peak[] others =
        [
            Peak(1.05, 1e5, 0.1),
            Peak(1.1 + 0.5 * random.NextDouble() * (first - 1.1), 300 * Math.Pow(0.01, random.NextDouble()), 0.04),
            .. Enumerable
                .Range(0, count / 2)
                .Select(_ => Peak(1.1 + random.NextDouble() * 1.05 * last, 10 * fading * random.NextDouble(), 0.04)),
        ];
        var method = new Method
        {
            Technique = isIsothermal ? Technique.GcIsothermal : Technique.GcProgrammed,
            Indexing = new() { CarbonStep = step == 2 ? 2 : null },
        };
        return new(shape, new() { Peaks = [.. others, .. members.Select(member => member.Peak)] }, members, method);
    }

    public static Peak Peak(double time, double area, double width = 0.04) =>
        new()
        {
            TimeMin = time,
            Area = area,
            Height = area / width / 64,
            WidthHalfMin = width,
        };

    // An alkane moves at 1/(1 + k) of the gas's speed, with a hold-up time of 1 min. ln k is linear in 1/T, and 0 at a
    // temperature that rises with the carbon number as it does on a thin apolar film.
    public static double Elution(int carbon, Func<double, double> oven)
    {
        const double stepMin = 0.01;
        var characteristic = 130.5 * Math.Pow(carbon, 0.46);
        var steepness = characteristic / (22 * Math.Pow(characteristic / 273, 0.7));
        for (var (time, travelled) = (0.0, 0.0); ; time += stepMin)
        {
            var speed = 1 / (1 + Math.Exp(steepness * (characteristic / oven(time) - 1)));
            if ((travelled += speed * stepMin) >= 1)
                return time + stepMin - (travelled - 1) / speed;
        }
    }

    // A hold, a ramp whose rate may change by a factor of up to three either way, and a final hold.
    private static Func<double, double> Programme(Random random, bool hasTwoRamps)
    {
        var holdMin = 4 * random.NextDouble();
        var rate = 4 + 16 * random.NextDouble();
        var change = hasTwoRamps ? Math.Pow(3, 2 * random.NextDouble() - 1) : 1;
        var start = 313 + 25 * random.NextDouble();
        var middle = 400 + 80 * random.NextDouble();
        return time =>
        {
            var kelvin = start + rate * Math.Max(0, time - holdMin);
            return Math.Min(FinalKelvin, kelvin < middle ? kelvin : middle + change * (kelvin - middle));
        };
    }
}
