using Retention.Science.Analysis;
using Retention.Science.Electrophoresis;
using Retention.Science.Identification;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Signals;
using Retention.Science.Simulation;
using Retention.Science.Tests.Indices;

namespace Retention.Science.Tests.Electrophoresis;

public class MobilityTests
{
    // l L/V is 0.12 cm²/V, so a mobility is 200 over the time in minutes.
    private static readonly Method Zone = new()
    {
        Technique = Technique.Cze,
        Conditions = new() { VoltageKV = 25 },
        Indexing = new() { HoldUpTimeMin = 4 },
        Electrophoresis = new() { DetectorLengthCm = 50, TotalLengthCm = 60 },
    };

    private static readonly Method Steps = new()
    {
        Technique = Technique.Cze,
        Electrophoresis = new() { Mode = ElectrophoresisMode.Isotachophoresis },
    };

    [Fact]
    public void Muijselaars_times_give_his_mobilities()
    {
        var migration = Runs.Evaluate(
            Runs.At(5.7),
            new Method
            {
                Technique = Technique.Mekc,
                Conditions = new() { VoltageKV = 20 },
                Indexing = new() { HoldUpTimeMin = 3.55, MicelleTimeMin = 13.00 },
                Electrophoresis = new() { DetectorLengthCm = 45.45, TotalLengthCm = 50.05 },
            }
        ).Migration!;

        Assert.Equal(53.40, migration.FlowMobility!.Value, 0.005);
        Assert.Equal(-38.82, migration.MicelleMobility!.Value, 0.005);
    }

    [Theory]
    [InlineData(25, 30, -25)]
    [InlineData(-25, -30, 25)]
    public void Polarity_sets_the_sign(double voltage, double early, double late)
    {
        var peaks = Runs.Evaluate(Runs.At(2.5, 8), Zone with { Conditions = new() { VoltageKV = voltage } }).Peaks;

        Assert.Equal([early, late], peaks.Select(peak => Math.Round(peak.Mobility!.Value, 9)));
    }

    [Fact]
    public void Time_counts_from_the_middle_of_the_voltage_channels_ramp_and_a_dip_marks_the_flow()
    {
        var method = new Method
        {
            Technique = Technique.Cze,
            Electrophoresis = Zone.Electrophoresis with { FlowWindow = new(4.8, 5.6) },
        };
        var trace = new SimulatedDetector { Minutes = 10 }.Record(
            [new(3.7, 0.02, 150), new(5.2, 0.03, -60), new(9.2, 0.04, 480)],
            seed: 1
        );
        var kilovolts = new Trace(
            trace.TimesMin,
            trace.TimesMin.ToArray().Select(time => 25 * Math.Clamp((time - 1) / 0.4, 0, 1)).ToArray()
        );

        var result = Runs.Evaluate(Measurement.Of(trace, method, voltage: VoltageProgramme.Read(kilovolts)), method);

        Assert.Equal(1.2, result.Migration!.OriginMin, 1e-6);
        Assert.Equal([30, -25], result.Peaks.Select(peak => Math.Round(peak.Mobility!.Value, 1)));
        // 150 over 150 s, and 480 over 480 s.
        Assert.All(result.Peaks, peak => Assert.Equal(50, peak.AreaPercent!.Value, 0.5));
    }

    [Fact]
    public void Radius_and_plates_follow_Stokes_and_Einstein()
    {
        var run = Runs.Of(new Peak { TimeMin = 2.5, PlatesTangent = 120_000 });

        var peak = Runs.Evaluate(run, Zone with { Electrophoresis = Zone.Electrophoresis with { Charge = 1 } }).Peaks[
            0
        ];

        // e/(6 pi x 0.890 mPa s x 3e-8 m²/(V s)); and (80/30) x 25 kV x (50/60)/(2 x 25.693 mV).
        Assert.Equal(0.3183, peak.HydratedRadiusNm!.Value, 0.001);
        Assert.Equal(1.0811e6, peak.DiffusionLimitPlates!.Value, 200.0);
        Assert.Equal(200_000, peak.PlatesPerMetre!.Value, 1e-6);
    }

    [Fact]
    public void Mobility_names_a_peak_whatever_the_flow()
    {
        var library = new Library
        {
            Name = "anions",
            Entries = [new() { Name = "benzoate", Mobility = -25 }, new() { Name = "salicylate", Mobility = -30 }],
        };

        Assert.Equal("benzoate", Runs.Evaluate(Runs.At(8), Zone, null, library).Peaks[0].Name);
        Assert.Equal(
            "salicylate",
            Runs.Evaluate(Runs.At(20), Zone with { Indexing = new() { HoldUpTimeMin = 5 } }, null, library)
                .Peaks[0]
                .Name
        );
    }

    [Fact]
    public void Markers_give_sizes_in_a_gel_and_isoelectric_points_in_focusing()
    {
        static IReadOnlyList<EvaluatedPeak> Between(ElectrophoresisMode mode, double first, double second) =>
            Runs.Evaluate(
                Runs.At(10, 12, 15, 16),
                new Method
                {
                    Technique = Technique.Cze,
                    Electrophoresis = new() { Mode = mode, Markers = [new(first, 10.1), new(second, 14.9)] },
                }
            ).Peaks;

        // 1/12 lies half way from 1/10 to 1/15.
        Assert.Equal(40, Between(ElectrophoresisMode.Gel, 16, 100)[1].Size!.Value, 1e-9);
        Assert.Equal(7, Between(ElectrophoresisMode.Focusing, 9, 4)[1].IsoelectricPoint!.Value, 1e-9);
        Assert.Contains(ResultFlags.Extrapolated, Between(ElectrophoresisMode.Focusing, 9, 4)[3].Flags);
    }

    [Theory]
    [InlineData(ElectrophoresisMode.Gel, 10, 100, 50, "100 at 12 min is followed by 50 at 14 min")]
    [InlineData(ElectrophoresisMode.Focusing, 9, 9, 4, "9 at 10 min is followed by 9 at 12 min")]
    public void Markers_that_do_not_rise_or_fall_throughout_are_refused(
        ElectrophoresisMode mode,
        double first,
        double second,
        double third,
        string cause
    )
    {
        var method = new Method
        {
            Technique = Technique.Cze,
            Electrophoresis = new() { Mode = mode, Markers = [new(first, 10), new(second, 12), new(third, 14)] },
        };

        Assert.Contains(cause, Assert.Throws<InputException>(() => Runs.Evaluate(Runs.At(10, 12, 14), method)).Message);
    }

    [Fact]
    public void Isotachophoresis_gives_the_lengths_and_levels_of_its_steps()
    {
        var zones = Runs.Evaluate(Measurement.Of(Staircase(20, 15, 40), Steps), Steps).Peaks;

        Assert.Equal(
            [(30, 20), (12, 35)],
            zones.Select(zone => (Math.Round(zone.ZoneLengthS!.Value, 1), Math.Round(zone.Height!.Value)))
        );
    }

    [Fact]
    public void Isotachophoresis_subtracts_a_blank_and_says_that_it_takes_no_manual_change()
    {
        PeakEdit[] edits = [new() { Kind = PeakEditKind.Remove, TimeMin = 2.25 }];

        var run = Measurement.Of(
            Staircase(20, 15, 40),
            Steps with
            {
                Integration = new() { Edits = edits },
            },
            blank: Staircase(5, 0, 0)
        );

        Assert.Equal([15, 30], run.Peaks.Select(zone => Math.Round(zone.Height!.Value)));
        Assert.Equal(edits, run.UnappliedEdits);
        Assert.Contains("was not applied", Assert.Single(run.Warnings));
    }

    private static Trace Staircase(double first, double second, double third)
    {
        static double Step(double time, double at) => 1 / (1 + Math.Exp((at - time) / 0.003));
        double Level(double time) => first * Step(time, 2) + second * Step(time, 2.5) + third * Step(time, 2.7);
        return new SimulatedDetector
        {
            Minutes = 5,
            Noise = 0.1,
            Baseline = Level,
        }.Record([], 2);
    }
}
