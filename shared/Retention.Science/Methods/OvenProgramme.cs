using System.ComponentModel;

namespace Retention.Science.Methods;

#pragma warning disable CS1591 // A setting's description is its documentation, here and in method files.

/// <summary>The temperature programme of a GC oven. Two programmes with the same steps are equal.</summary>
public sealed record OvenProgramme
{
    /// <summary>Ovens with cryogenic cooling reach about this temperature.</summary>
    public const double MinCelsius = -100;

    /// <summary>Metal columns stand a little less than this.</summary>
    public const double MaxCelsius = 500;

    private const int MaxRamps = 50;

    // A day: a longer hold was typed in another unit.
    internal const double MaxHoldMin = 1440;

    [Description("The temperature at injection.")]
    public required double StartC { get; init; }

    [Description("How long it is held.")]
    public double HoldMin { get; init; }

    [Description("The ramps that follow, in order; none for an isothermal run.")]
    public IReadOnlyList<OvenRamp> Ramps { get; init; } = [];

    /// <summary>The last and highest temperature, in °C.</summary>
    public double FinalCelsius() => Ramps.Count == 0 ? StartC : Ramps[^1].ToC;

    /// <summary>The time at which the last hold ends.</summary>
    public double DurationMin() => Corners()[^1].TimeMin;

    /// <summary>
    /// The moments at which each hold begins and ends. Between them the temperature is linear in time.
    /// </summary>
    public IReadOnlyList<(double TimeMin, double Celsius)> Corners()
    {
        List<(double TimeMin, double Celsius)> corners = [(0, StartC), (HoldMin, StartC)];
        foreach (var ramp in Ramps)
        {
            var reachedMin = corners[^1].TimeMin + (ramp.ToC - corners[^1].Celsius) / ramp.RateKPerMin;
            corners.Add((reachedMin, ramp.ToC));
            corners.Add((reachedMin + ramp.HoldMin, ramp.ToC));
        }
        return corners;
    }

    public bool Equals(OvenProgramme? other) =>
        other is not null && StartC == other.StartC && HoldMin == other.HoldMin && Ramps.SequenceEqual(other.Ramps);

    public override int GetHashCode() => Ramps.Aggregate(HashCode.Combine(StartC, HoldMin), HashCode.Combine);

    /// <summary>Such as "40 °C for 2 min, 5 K/min to 180 °C for 1 min".</summary>
    public override string ToString()
    {
        static string Held(double celsius, double minutes) =>
            minutes > 0
                ? FormattableString.Invariant($"{celsius} °C for {minutes} min")
                : FormattableString.Invariant($"{celsius} °C");

        var ramps = Ramps.Select(ramp =>
            FormattableString.Invariant($"{ramp.RateKPerMin} K/min to {Held(ramp.ToC, ramp.HoldMin)}")
        );
        return string.Join(", ", ramps.Prepend(Held(StartC, HoldMin)));
    }

    internal void Validate()
    {
        Require.Between(StartC, MinCelsius, MaxCelsius, "startC");
        Require.Between(HoldMin, 0, MaxHoldMin, "holdMin");
        Require.That(Ramps?.Count is null or <= MaxRamps, "ramps", $"can be at most {MaxRamps}");
        var before = StartC;
        Require.Each(Ramps, "ramps", ramp =>
        {
            Require.Between(ramp.RateKPerMin, OvenRamp.MinRateKPerMin, OvenRamp.MaxRateKPerMin, "rateKPerMin");
            Require.Between(ramp.ToC, MinCelsius, MaxCelsius, "toC");
            Require.That(
                ramp.ToC >= before,
                "toC",
                $"is {ramp.ToC}, below the {before} °C before it; a ramp can only heat"
            );
            Require.Between(ramp.HoldMin, 0, MaxHoldMin, "holdMin");
            before = ramp.ToC;
        });
    }
}

/// <summary>A rise of the oven's temperature at a constant rate, and the hold after it.</summary>
public sealed record OvenRamp
{
    // From below any oven's slowest setting to beyond a directly heated column's fastest.
    internal const double MinRateKPerMin = 0.01;
    internal const double MaxRateKPerMin = 10_000;

    [Description("The heating rate.")]
    public required double RateKPerMin { get; init; }

    [Description("The temperature at which it ends.")]
    public required double ToC { get; init; }

    [Description("How long that is held.")]
    public double HoldMin { get; init; }
}
